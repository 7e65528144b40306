import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createInstance } from '../tests/support/instance.ts';
import { proseGenerator } from './prose.ts';
import { percentile, report, spread } from './report.ts';

const entries = 100_000;
const queriesOfEachKind = 50;
const yearMs = 365 * 86_400_000;

export default async function search() {
  const instance = createInstance();
  const hub = await instance.serve();
  const { random, pick, word, rareWord, text } = proseGenerator(2);
  const sites = Array.from({ length: 200 }, () => `${rareWord().replaceAll('é', 'e')}.example`);
  const lines = Array.from({ length: entries }, (_, index) => ({
    // From 20 to 2,000 characters, most of them short.
    text: `${text(20 * 100 ** random())}${index}`,
    source: pick(['Firefox', 'Chromium', 'Terminal', 'Code']),
    url: random() < 0.4 ? `https://${pick(sites)}/${word()}` : undefined,
    at: Date.now() - yearMs + (index * yearMs) / entries,
  }));
  const path = instance.file('entries.jsonl', lines.map((line) => JSON.stringify(line)).join('\n'));
  let started = performance.now();
  const { imported } = await hub.call('archive.import', { path });
  const importSeconds = (performance.now() - started) / 1000;
  await sleep(2000);
  const bytesEach = Math.round(statSync(join(instance.paths.archive, 'archive.db')).size / imported);
  report(
    `Import of ${imported} entries`,
    `${importSeconds.toFixed(0)} s, ${bytesEach} bytes of database each`,
  );

  const kinds = {
    'common word': word,
    'rare word': rareWord,
    'part of a word': () => rareWord().slice(1, 5),
    'one or two characters': () => pick([word().slice(0, 1), word().slice(0, 2), 'qz', '語']),
    'three words': () => `${word()} ${word()} ${rareWord()}`,
    'no match': () => rareWord() + rareWord(),
    phrase: () => `"${word()} ${word()}"`,
    filtered: () =>
      `${word()} ${pick([`site:${pick(sites)}`, 'app:code', 'type:picture', 'after:30d', 'before:200d'])}`,
  };
  const all = [];
  for (const [kind, makeQuery] of Object.entries(kinds)) {
    const times = [];
    for (let round = 0; round < queriesOfEachKind; round++) {
      const query = makeQuery();
      started = performance.now();
      await hub.call('entry.search', { query });
      times.push(performance.now() - started);
    }
    report(`  ${kind}`, spread(times));
    all.push(...times);
  }
  report(`Search, ${entries} entries`, spread(all), 'p95 ≤ 20 ms', percentile(all, 0.95) <= 20);

  started = performance.now();
  await hub.call('entry.forget', { id: (await hub.search('5000'))[0].id, confirm: true });
  report('Forgetting one of them', `${((performance.now() - started) / 1000).toFixed(1)} s`);
}
