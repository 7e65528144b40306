import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { dayMs } from '#core/text/time.ts';
import type { Paths } from '../../base/paths.ts';
import type { Database } from './database.ts';
import { removeMigrationBackups } from './database-file.ts';
import { deleteEntry, setExpiry } from './entries.ts';
import { legalHoldTest } from './held-entries.ts';
import type { EntryRow } from './rows.ts';

const batchSize = 50;

/** Removes history older than `days`, except pinned and held entries. Returns the number removed. */
export async function expireHistory(
  database: Database,
  paths: Paths,
  now: number,
  days: number,
): Promise<number> {
  const before = now - days * dayMs;
  let removed = 0;
  await inBatches(database, [Number.MIN_SAFE_INTEGER, before], (rows) => {
    const isHeld = legalHoldTest(paths, database);
    for (const row of rows.filter((candidate) => !isHeld(candidate))) {
      deleteEntry(database, row);
      removed++;
    }
  });
  // Entries copied while the clock was set ahead would otherwise stay for years.
  await inBatches(database, [now + dayMs, Number.MAX_SAFE_INTEGER], (rows) => {
    for (const row of rows) setExpiry(database, row, now);
  });
  removeMigrationBackups(paths.archive, before);
  return removed;
}

async function inBatches(
  database: Database,
  [from, until]: [number, number],
  change: (rows: EntryRow[]) => void,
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
    database.transaction('quick', () => change(rows));
  }
}
