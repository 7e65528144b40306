import type { Keys } from '../../../base/encryption/key.ts';
import type { Connection } from '../../../base/sqlite.ts';
import { appendRecord, digestOf } from '../chain.ts';
import type { Database } from '../database.ts';
import { inTransaction, type Queries, queriesOn } from '../queries.ts';
import { insertRowSql, type StoredEntry } from '../rows.ts';
import { appendOnlyTables, type BackupFile, backedUpNotes, openIfIntact } from './backup-file.ts';
import { lastChange } from './changes.ts';
import { salvageInto } from './salvage.ts';

const entriesRestoredFirst = 2000;
// A batch is small enough to finish between two quick copies.
const batchCharacters = 150_000;

export function isBehindBackup(database: Queries, folder: string, keys: Keys): boolean {
  const [id, last] = [database.note('backupId'), lastChange(database)];
  let backup: BackupFile | undefined;
  try {
    backup = openIfIntact(folder, keys);
    return backup !== undefined && backup.note('backupId') === id && (backup.note('through') ?? 0) > last;
  } catch {
    // An unreadable backup must not stop the archive from opening.
    return false;
  } finally {
    backup?.close();
  }
}

/**
 * Fills a new archive from the automatic backup. The hash chain, the saves and the newest history are
 * restored in one transaction, before any other write, so that the chain continues where it ended.
 * `restoreHistoryBatch` restores the older history later.
 */
export function restoreFromBackup(
  fresh: Connection,
  folder: string,
  keys: Keys,
  replacesDamaged: boolean,
): void {
  const backup = openIfIntact(folder, keys);
  if (!backup && !replacesDamaged) return;
  const database = queriesOn(fresh);
  try {
    inTransaction(fresh, () => {
      database.run("INSERT INTO flags VALUES ('reindex')");
      if (backup) copyFromBackup(backup, database);
      else database.setNote('chainStartedAt', Date.now());
    });
  } finally {
    backup?.close();
  }
}

function copyFromBackup(backup: BackupFile, database: Queries): void {
  const { read, copy, isComplete } = salvageInto(database, backup);
  for (const [table, columns] of Object.entries(appendOnlyTables)) {
    for (let number = 1; ; number++) {
      const row = read(() => backup.one<object>(`SELECT ${columns} FROM ${table} WHERE rowid = ?`, number));
      if (!row) break;
      database.run(insertRowSql(table, row), ...Object.values(row));
    }
  }
  for (const name of backedUpNotes) {
    const value = name === 'chainStartedAt' && !isComplete() ? Date.now() : read(() => backup.note(name));
    if (value) database.setNote(name, value);
  }

  const through = read(() => backup.note('through')) ?? 0;
  const last = read(() => backup.one<{ seq: number }>('SELECT max(seq) AS seq FROM entries')?.seq) ?? through;
  database.setNote('indexedFrom', last + 1);
  let count = 0;
  const older = copy(last + 1, { isEnough: () => ++count >= entriesRestoredFirst });
  // Saves cannot wait, because the chain refers to them. Nor can pictures, whose files are deleted when no
  // entry uses them.
  copy(older, { where: "kind = 'saved' OR pictureType IS NOT NULL", isEnough: () => !isComplete() });
  if (!isComplete()) copy(older);
  else if (older > 1) database.setNote('owedBelow', older);

  const unrecorded = database.all<StoredEntry>(
    `SELECT entries.*, text, html FROM entries JOIN contents USING (seq)
     WHERE kind = 'saved' AND id NOT IN (SELECT entryId FROM records) ORDER BY seq`,
  );
  for (const entry of unrecorded) appendRecord(database, 'save', entry.id, digestOf(entry, entry));

  // A backup that was read without errors stays in use for the new archive. A damaged one is replaced.
  database.run('DELETE FROM changes');
  const id = read(() => backup.note('backupId'));
  if (!isComplete() || !id) return;
  database.setNote('backupId', id);
  database.run('INSERT INTO changes VALUES (?, 0)', through);
}

/** True while a rebuilt archive's older history is still only in the automatic backup. */
export function hasHistoryToRestore(database: Queries): boolean {
  return Boolean(database.note('owedBelow'));
}

export function restoreHistoryBatch(database: Database, folder: string): void {
  const backup = openIfIntact(folder, database.keys);
  if (!backup) return void database.setNote('owedBelow', 0);
  try {
    database.transaction('quick', () => {
      const { copy, isComplete } = salvageInto(database, backup);
      const known = lastChange(database);
      let characters = 0;
      const isEnough = (entry?: StoredEntry): boolean => {
        characters += 1000 + (entry?.text?.length ?? 0);
        return characters > batchCharacters;
      };
      database.setNote('owedBelow', copy(database.note('owedBelow') ?? 0, { isEnough }));
      // The restored entries came from the backup, so they need not be copied to it again.
      database.run('DELETE FROM changes WHERE number > ?', known);
      if (!isComplete()) database.setNote('backupId', '');
    });
  } finally {
    backup.close();
  }
}
