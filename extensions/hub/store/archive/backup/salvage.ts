import { sqliteCode } from '../../../base/failure.ts';
import { unlistFiles } from '../disk-files.ts';
import { findEntry, storeInOldPlace } from '../entries.ts';
import type { Queries } from '../queries.ts';
import type { StoredEntry } from '../rows.ts';
import { entryColumns } from './backup-file.ts';

/** Reads as much as possible from a backup that may be damaged. */
export interface Salvage {
  /** Runs a query on the backup. Returns undefined if the query meets corruption. */
  read<Value>(task: (backup: Queries) => Value): Value | undefined;
  /**
   * Copies the missing entries with a `seq` under `below`, newest first, until `isEnough` returns true.
   * Returns the `seq` to resume from, or 0 when none remain.
   */
  copy(below: number, options?: { where?: string; isEnough?(entry?: StoredEntry): boolean }): number;
  /** True if every entry so far was read and stored under its original `seq`. */
  isComplete(): boolean;
}

// After a damaged page, reading skips this many entries and tries again.
const skippedEntries = 4;

export function salvageInto(database: Queries, backup: Queries): Salvage {
  let isComplete = true;

  const read: Salvage['read'] = (task) => {
    try {
      return task(backup);
    } catch (error) {
      if (sqliteCode(error) !== 'corrupt') throw error;
      isComplete = false;
      return undefined;
    }
  };

  /** A garbled row is left out. If it was a save, reindexing the spaces finds its files again. */
  function store(entry: StoredEntry): number | undefined {
    try {
      return (findEntry(database, entry.id) ?? storeInOldPlace(database, entry)).seq;
    } catch (error) {
      if (sqliteCode(error)) throw error;
      database.run('DELETE FROM contents WHERE seq = (SELECT seq FROM entries WHERE id = ?)', entry.id);
      database.run('DELETE FROM entries WHERE id = ?', entry.id);
      unlistFiles(database, entry.id);
      return undefined;
    }
  }

  return {
    read,
    isComplete: () => isComplete,
    copy(from, { where = 'true', isEnough } = {}) {
      // Newest first, because a backup that was catching up can hold an entry under both its old and its new
      // `seq`.
      const sql = `SELECT ${entryColumns} FROM entries WHERE seq < ? AND (${where}) ORDER BY seq DESC LIMIT 1`;
      for (let below = from; below > 1; ) {
        const entry = read(() => backup.one<StoredEntry>(sql, below) ?? null);
        if (entry === null) break;
        below = entry && entry.seq < below ? entry.seq : below - skippedEntries;
        if (entry && store(entry) !== entry.seq) isComplete = false;
        if (isEnough?.(entry)) return Math.max(below, 0);
      }
      return 0;
    },
  };
}
