import { instanceWith } from './archives.ts';
import { queryKinds } from './history.ts';
import { misspell } from './prose.ts';
import { formatPercentiles, percentile, report, timed } from './report.ts';

const queriesOfEachKind = 100;

export default async function search() {
  const { instance, history } = await instanceWith(100_000);
  const hub = await instance.serve();
  await timeSearches(hub, history, 100_000, 20);
  await timeBestFirst(hub, history, 100_000);
}

/** Times searches over the socket, each for twenty hits with snippets. */
export async function timeSearches(hub, history, entries, targetMs) {
  const all = [];
  for (const [kind, makeQuery] of Object.entries(queryKinds(history))) {
    const times = [];
    for (const query of Array.from({ length: queriesOfEachKind }, makeQuery))
      times.push(await timed(() => hub.call('entry.search', { query })));
    report(
      `    ${kind}`,
      formatPercentiles(times),
      `p95 ≤ ${targetMs} ms`,
      percentile(times, 0.95) <= targetMs,
    );
    all.push(...times);
  }
  report(
    `  Search, ${entries} entries`,
    `${formatPercentiles(all)}, slowest ${Math.max(...all).toFixed(0)} ms`,
    `p95 ≤ ${targetMs} ms`,
    percentile(all, 0.95) <= targetMs,
  );
}

/** The same for best-first search, with misspelt words among the queries. */
export async function timeBestFirst(hub, history, entries) {
  const { word, rareWord, random } = history;
  const kinds = {
    ...queryKinds(history),
    misspelt: () => misspell(rareWord(), random),
    'two words, one misspelt': () => `${word()} ${misspell(word(), random)}`,
  };
  const times = [];
  for (const makeQuery of Object.values(kinds))
    for (const query of Array.from({ length: queriesOfEachKind }, makeQuery))
      times.push(await timed(() => hub.call('entry.search', { query, sort: 'best' })));
  report(
    `  Best-first search, ${entries} entries`,
    formatPercentiles(times),
    'p95 ≤ 50 ms',
    percentile(times, 0.95) <= 50,
  );
}
