import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { HistoryLimit } from '#core/settings/history.ts';
import { dayMs } from '#core/text/time.ts';
import type { Paths } from '../../base/paths.ts';
import type { Clock } from './clock.ts';
import type { Database } from './database.ts';
import { removeMigrationBackups } from './database-file.ts';
import { deleteEntry, setExpiry } from './entries.ts';
import { legalHoldTest } from './held-entries.ts';
import { type HistoryFiles, measureHistory, noteGrowth, sizeOfEntry } from './history-size.ts';
import type { EntryRow } from './rows.ts';

export interface Limit {
  key: HistoryLimit;
  value: number;
}

export interface Expiry {
  /** Counts the entries that `remove` would remove. */
  count(limit: Limit): Promise<number>;
  /** Removes the history that is past a limit, except pinned and held entries. Returns the number removed. */
  remove(limit: Limit): Promise<number>;
}

const batchSize = 50;

// History that has passed its size is cut to this share of it, so that not every copy starts another round.
const shareAfterCut = 0.99;

export function historyExpiry(database: Database, paths: Paths, clock: Clock, files: HistoryFiles): Expiry {
  /** The bytes that must go for history to fit its size. */
  async function excessOver(maxBytes: number): Promise<number> {
    if ((database.note('historyBytes') ?? Number.POSITIVE_INFINITY) <= maxBytes) return 0;
    const bytes = await measureHistory(database, files);
    database.setNote('historyBytes', bytes);
    return bytes > maxBytes ? bytes - maxBytes * shareAfterCut : 0;
  }

  async function visitDue(
    { key, value }: Limit,
    visit: (rows: EntryRow[], bytes: number) => void,
  ): Promise<number> {
    const byAge = key === 'history.days';
    let excess = byAge ? Number.POSITIVE_INFINITY : await excessOver(value);
    let count = 0;
    if (excess <= 0) return 0;
    // However full of pinned entries history is, the latest copy stays.
    const latest = byAge
      ? undefined
      : database.one<EntryRow>('SELECT seq FROM entries ORDER BY seq DESC LIMIT 1');
    const until = byAge ? clock.now() - value * dayMs : Number.MAX_SAFE_INTEGER;
    await inBatches(database, [Number.MIN_SAFE_INTEGER, until], (rows) => {
      const isHeld = legalHoldTest(paths, database);
      const due: EntryRow[] = [];
      let bytes = 0;
      for (const row of rows) {
        if (bytes >= excess || row.seq === latest?.seq || isHeld(row)) continue;
        due.push(row);
        bytes += sizeOfEntry(database, files, row);
      }
      if (due.length > 0) visit(due, bytes);
      count += due.length;
      excess -= bytes;
      return excess > 0;
    });
    return count;
  }

  return {
    count: (limit) => visitDue(limit, () => {}),
    async remove(limit) {
      const removed = await visitDue(limit, (rows, bytes) =>
        database.transaction('quick', () => {
          for (const row of rows) deleteEntry(database, row);
          noteGrowth(database, -bytes);
        }),
      );
      if (limit.key !== 'history.days') return removed;
      // Entries copied while the clock was set ahead would otherwise stay for years.
      const start = clock.expiryStart();
      await inBatches(database, [start + dayMs, Number.MAX_SAFE_INTEGER], (rows) =>
        database.transaction('quick', () => {
          for (const row of rows) setExpiry(database, row, start);
          return true;
        }),
      );
      removeMigrationBackups(paths.archive, clock.now() - limit.value * dayMs);
      return removed;
    },
  };
}

/** Visits the unpinned history whose age counts from within a period, oldest first, for as long as `visit` returns true. */
async function inBatches(
  database: Database,
  [from, until]: [number, number],
  visit: (rows: EntryRow[]) => boolean,
): Promise<void> {
  for (let after = [from, 0]; ; await yieldToEventLoop()) {
    const rows = database.all<EntryRow>(
      'SELECT * FROM entries WHERE expiresFrom < ? AND (expiresFrom, seq) > (?, ?) ORDER BY expiresFrom, seq LIMIT ?',
      until,
      ...after,
      batchSize,
    );
    const last = rows.at(-1);
    if (!last) return;
    after = [last.expiresFrom ?? 0, last.seq];
    if (!visit(rows)) return;
  }
}
