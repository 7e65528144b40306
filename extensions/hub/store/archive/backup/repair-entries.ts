import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Keys } from '../../../base/encryption/key.ts';
import { sqliteCode } from '../../../base/failure.ts';
import { matchesDigest } from '../chain.ts';
import type { Database } from '../database.ts';
import { deleteEntry, lastRecordsById, storeInOldPlace } from '../entries.ts';
import type { ContentRow, EntryRow, StoredEntry } from '../rows.ts';
import { foldedOf } from '../search-terms.ts';
import { entryColumns, openIfIntact } from './backup-file.ts';

const sliceMs = 15;

/**
 * Restores corrupted entries from the automatic backup, and returns how many. SQLite cannot detect changed
 * bytes within a row, so each entry is compared with its chain record and with its folded search text.
 */
export async function repairEntries(
  database: Database,
  folder: string,
  signal: AbortSignal,
): Promise<number> {
  const records = lastRecordsById(database);
  const isAsRecorded = (entry: StoredEntry): boolean => {
    const record = records.get(entry.id);
    return (
      !record || entry.kind !== 'saved' || matchesDigest(entry, entry, (digest) => digest === record.digest)
    );
  };
  let repaired = 0;
  for (let [after, pauseAt] = [0, 0]; ; ) {
    if (performance.now() > pauseAt) {
      await yieldToEventLoop(undefined, { signal });
      pauseAt = performance.now() + sliceMs;
    }
    const entry = database.one<EntryRow & ContentRow>(
      'SELECT * FROM entries JOIN contents USING (seq) WHERE seq > ? ORDER BY seq LIMIT 1',
      after,
    );
    if (!entry) return repaired;
    after = entry.seq;
    if (isAsRecorded(entry) && foldedOf(entry, entry) === entry.folded) continue;
    const copy = copyOf(entry, folder, database.keys);
    if (!copy || !isAsRecorded(copy)) continue;
    database.transaction('quick', () => {
      deleteEntry(database, entry);
      storeInOldPlace(database, { ...copy, expiresFrom: entry.expiresFrom });
    });
    repaired++;
  }
}

function copyOf({ seq, id }: EntryRow, folder: string, keys: Keys): StoredEntry | undefined {
  const backup = openIfIntact(folder, keys);
  try {
    return backup?.one<StoredEntry>(`SELECT ${entryColumns} FROM entries WHERE seq = ? AND id = ?`, seq, id);
  } catch (error) {
    if (sqliteCode(error) === 'corrupt') return undefined;
    throw error;
  } finally {
    backup?.close();
  }
}
