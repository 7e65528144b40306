import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Database } from './database.ts';
import { findEntry, moveToTop } from './entries.ts';
import type { EntryRow } from './rows.ts';

type Place = Pick<EntryRow, 'id' | 'seq' | 'at'>;

const sliceMs = 15;

export function lastSeq(database: Database): number {
  return database.one<{ seq: number | null }>('SELECT max(seq) AS seq FROM entries')?.seq ?? 0;
}

/**
 * Entries are listed in order of arrival. This gives those that came after `lastBefore`, such as imported ones,
 * their place by date. The others keep their order, even where a wrong clock has dated them.
 */
export async function placeByDate(database: Database, lastBefore: number): Promise<void> {
  const places = (condition: string, ...values: number[]): Place[] =>
    database.all(`SELECT id, seq, at FROM entries WHERE ${condition} ORDER BY seq`, ...values);
  const arrived = places('seq > ?', lastBefore).sort((a, b) => a.at - b.at);
  if (!arrived[0]) return;
  const earlier = places(
    'seq <= ? AND seq >= (SELECT min(seq) FROM entries INDEXED BY entriesByTime WHERE at > ?)',
    lastBefore,
    arrived[0].at,
  );
  for (const [index, place] of earlier.entries())
    place.at = Math.max(place.at, earlier[index - 1]?.at ?? place.at);
  const wanted = [...earlier, ...arrived].sort((a, b) => a.at - b.at);
  // The oldest entries that are in order already stay, and the rest are moved above them one by one.
  const first = wanted.findIndex(({ seq }, index) => seq < (wanted[index - 1]?.seq ?? 0));
  const moving = first < 0 ? [] : wanted.slice(first);
  for (let next = 0; next < moving.length; ) {
    database.transaction('quick', () => {
      for (
        const until = performance.now() + sliceMs;
        next < moving.length && performance.now() < until;
        next++
      ) {
        const row = findEntry(database, moving[next]?.id ?? '');
        if (row) moveToTop(database, row);
      }
    });
    const top = lastSeq(database);
    await yieldToEventLoop();
    // A copy that was made meanwhile belongs above them all.
    if (next < moving.length) moving.push(...places('seq > ?', top));
  }
}
