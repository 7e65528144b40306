import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { HistoryLimit } from '#core/settings/history.ts';
import { dayMs } from '#core/text/time.ts';
import type { Paths } from '../../base/paths.ts';
import type { Clock } from './clock.ts';
import type { Database } from './database.ts';
import { removeMigrationBackups } from './database-file.ts';
import { deleteEntry, setExpiry } from './entries.ts';
import { legalHoldTest } from './held-entries.ts';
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

export function historyExpiry(database: Database, paths: Paths, clock: Clock): Expiry {
  async function visitDue(limit: Limit, visit: (rows: EntryRow[]) => void): Promise<number> {
    let count = 0;
    await inBatches(database, [Number.MIN_SAFE_INTEGER, clock.now() - limit.value * dayMs], (rows) => {
      const isHeld = legalHoldTest(paths, database);
      const due = rows.filter((row) => !isHeld(row));
      if (due.length > 0) visit(due);
      count += due.length;
    });
    return count;
  }

  const change = (rows: EntryRow[], apply: (row: EntryRow) => void): void =>
    database.transaction('quick', () => rows.forEach(apply));

  return {
    count: (limit) => visitDue(limit, () => {}),
    async remove(limit) {
      const removed = await visitDue(limit, (rows) => change(rows, (row) => deleteEntry(database, row)));
      // Entries copied while the clock was set ahead would otherwise stay for years.
      const start = clock.expiryStart();
      await inBatches(database, [start + dayMs, Number.MAX_SAFE_INTEGER], (rows) =>
        change(rows, (row) => setExpiry(database, row, start)),
      );
      removeMigrationBackups(paths.archive, clock.now() - limit.value * dayMs);
      return removed;
    },
  };
}

/** Visits the unpinned history whose age counts from within a period, oldest first. */
async function inBatches(
  database: Database,
  [from, until]: [number, number],
  visit: (rows: EntryRow[]) => void,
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
    visit(rows);
  }
}
