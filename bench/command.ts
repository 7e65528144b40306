import { execFileSync } from 'node:child_process';
import { bin, createInstance } from '../tests/support/instance.ts';
import { nodes } from './nodes.ts';
import { proseGenerator } from './prose.ts';
import { percentile, report, timed } from './report.ts';

const [entries, rounds] = [10_000, 41];

export default async function command() {
  // Reading extra certificates would slow the start of Node 20 itself, and flatter the ratio.
  const instance = createInstance({ NODE_EXTRA_CA_CERTS: undefined });
  const { text, word } = proseGenerator(6);
  const lines = Array.from({ length: entries }, () => JSON.stringify({ text: text(80) }));
  await instance.json(['import', instance.file('entries.jsonl', lines.join('\n'))]);
  await instance.serve();

  for (const [label, node] of nodes()) {
    const time = (...args) => timed(() => execFileSync(node, args, { env: instance.env, stdio: 'pipe' }));
    const [searches, starts] = [[], []];
    for (let round = 0; round < rounds; round++) {
      starts.push(await time('-e', '0'));
      searches.push(await time(bin, 'search', word()));
    }
    const [ours, bare] = [percentile(searches, 0.5), percentile(starts, 0.5)];
    report(
      `smrthub search against node -e 0, on ${label}`,
      `${(ours / bare).toFixed(2)}× (${ours.toFixed(0)} ms against ${bare.toFixed(0)} ms)`,
      '≤ 2×',
      ours <= bare * 2,
    );
  }
}
