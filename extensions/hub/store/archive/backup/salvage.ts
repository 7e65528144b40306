import { sqliteCode } from '../../../base/failure.ts';
import { findEntry, storeInOldPlace } from '../entries.ts';
import type { Queries } from '../queries.ts';
import type { StoredEntry } from '../rows.ts';
import { entryColumns } from './backup-file.ts';

/** Reads what it can of a backup that may be damaged. */
export interface Salvage {
  /** Undefined when the task meets damage. */
  read<Value>(task: (backup: Queries) => Value): Value | undefined;
  /**
   * Copies the entries below a number that the archive lacks, until `isEnough`. Returns the number to go on from,
   * which is 0 at the end.
   */
  copy(below: number, options?: { where?: string; isEnough?(entry?: StoredEntry): boolean }): number;
  /** So far, the archive has got all that was asked for, in the same places. */
  isWhole(): boolean;
}

// After a damaged page, reading goes on from this many entries further.
const skippedEntries = 4;

export function salvageInto(database: Queries, backup: Queries): Salvage {
  let isWhole = true;

  const read: Salvage['read'] = (task) => {
    try {
      return task(backup);
    } catch (error) {
      if (sqliteCode(error) !== 'corrupt') throw error;
      isWhole = false;
      return undefined;
    }
  };

  /** A row that damage has garbled is left out, and the spaces stand in for it. */
  function store(entry: StoredEntry): number | undefined {
    try {
      return (findEntry(database, entry.id) ?? storeInOldPlace(database, entry)).seq;
    } catch (error) {
      if (sqliteCode(error)) throw error;
      database.run('DELETE FROM contents WHERE seq = (SELECT seq FROM entries WHERE id = ?)', entry.id);
      database.run('DELETE FROM entries WHERE id = ?', entry.id);
      return undefined;
    }
  }

  return {
    read,
    isWhole: () => isWhole,
    copy(from, { where = 'true', isEnough } = {}) {
      // Newest first, because a backup that was catching up can hold an entry in both its old place and its new.
      const sql = `SELECT ${entryColumns} FROM entries WHERE seq < ? AND (${where}) ORDER BY seq DESC LIMIT 1`;
      for (let below = from; below > 1; ) {
        const entry = read(() => backup.one<StoredEntry>(sql, below) ?? null);
        if (entry === null) break;
        below = entry && entry.seq < below ? entry.seq : below - skippedEntries;
        if (entry && store(entry) !== entry.seq) isWhole = false;
        if (isEnough?.(entry)) return Math.max(below, 0);
      }
      return 0;
    },
  };
}
