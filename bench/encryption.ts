import { setTimeout as sleep } from 'node:timers/promises';
import { instanceWith } from './archives.ts';
import { queryKinds } from './history.ts';
import { misspell } from './prose.ts';
import { formatPercentiles, percentile, report, timed } from './report.ts';

const entries = 100_000;
const [queriesOfEachKind, saves] = [100, 200];
const maxRatio = 1.3;

/** Two hubs with the same archive take each request in turn, so that both meet the same load. */
export default async function encryption() {
  const [plain, encrypted] = [await instanceWith(entries), await instanceWith(entries)];
  const hubs = [await plain.instance.serve(), await encrypted.instance.serve()];
  const onMs = await timed(() => hubs[1].call('encryption.enable', { passphrase: 'for the benchmark' }));
  report(`Turning encryption on, ${entries} entries`, `${(onMs / 1000).toFixed(1)} s`);
  const { history } = plain;

  async function compare(name, count, request) {
    const times = [[], []];
    for (let round = 0; round < count; round++) {
      const [method, params] = await request(round);
      for (const side of round % 2 ? [0, 1] : [1, 0])
        times[side].push(await timed(() => hubs[side].call(method, params)));
    }
    const ratios = [0.5, 0.95].map((share) => percentile(times[1], share) / percentile(times[0], share));
    report(
      name,
      `${formatPercentiles(times[1])} against ${formatPercentiles(times[0])}: ${ratios.map((ratio) => `${ratio.toFixed(2)}×`).join(' and ')}`,
      `≤ ${maxRatio}×`,
      Math.max(...ratios) <= maxRatio,
    );
  }

  const kinds = Object.values(queryKinds(history));
  const searches = (makers, sort) => [
    makers.length * queriesOfEachKind,
    (round) => ['entry.search', { query: makers[round % makers.length](), sort }],
  ];
  await compare('Search with encryption on, against off', ...searches(kinds));
  const misspelt = () => misspell(history.rareWord(), history.random);
  await compare('Best-first search, the same', ...searches([...kinds, misspelt], 'best'));
  await compare('Save, the same', saves, async () => {
    await sleep(30);
    return ['save.file', { path: plain.instance.file('clip', history.text(2000)), unnamed: true }];
  });
}
