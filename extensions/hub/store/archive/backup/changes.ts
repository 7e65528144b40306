import type { Database } from '../database.ts';
import type { Queries } from '../queries.ts';
import { insertRowSql, type StoredEntry } from '../rows.ts';
import { appendOnlyTables, type BackupFile, backedUpNotes, entryColumns } from './backup-file.ts';

// The archive numbers each change to an entry, and the backup stores the number of the last change it has
// copied.

const batchRows = 500;
const batchCharacters = 1_000_000;

export function lastChange(database: Queries): number {
  return database.one<{ last: number | null }>('SELECT max(number) AS last FROM changes')?.last ?? 0;
}

/** Copies one batch of changes to the backup, and returns whether none remain. */
export function copyChanges(database: Database, backup: BackupFile): boolean {
  const through = backup.note('through') ?? 0;
  const changes = database.all<{ number: number; seq: number }>(
    'SELECT number, seq FROM changes WHERE number > ? ORDER BY number LIMIT ?',
    through,
    batchRows,
  );
  const entries = new Map<number, StoredEntry | undefined>();
  let [reached, characters] = [through, 0];
  for (const { number, seq } of changes) {
    if (characters > batchCharacters && !entries.has(seq)) break;
    reached = number;
    if (entries.has(seq)) continue;
    // Found files are left out, since the next scan of the spaces finds them again.
    const sql = `SELECT ${entryColumns} FROM entries JOIN contents USING (seq)
                 WHERE seq = ? AND (kind != 'saved' OR salt IS NOT NULL)`;
    const entry = database.one<StoredEntry>(sql, seq);
    entries.set(seq, entry);
    characters += (entry?.text.length ?? 0) + (entry?.html?.length ?? 0);
  }
  // The hash chain is copied after the entries, so that it never refers to a save that the backup lacks.
  const hasAllEntries = changes.length < batchRows && reached === (changes.at(-1)?.number ?? through);
  const additions = Object.entries(hasAllEntries ? appendOnlyTables : {}).map(([table, columns]) => {
    const last = backup.one<{ last: number | null }>(`SELECT max(rowid) AS last FROM ${table}`)?.last ?? 0;
    const sql = `SELECT ${columns} FROM ${table} WHERE rowid > ? ORDER BY rowid LIMIT ?`;
    return { table, rows: database.all<object>(sql, last, batchRows) };
  });
  if (reached === through && additions.every(({ rows }) => rows.length === 0)) return true;

  // The archive was rebuilt during the reads above, so this batch is stale.
  if (reached > lastChange(database) || database.note('owedBelow')) return false;
  // A backup that is ahead of the archive is taken as a sign of damage. Syncing first stops a power cut from
  // causing that.
  database.sync();
  const notes = backedUpNotes.map((name) => [name, database.note(name)] as const);
  backup.transaction(() => {
    const insert = (table: string, row: object): number =>
      backup.run(insertRowSql(table, row), ...Object.values(row));
    for (const [seq, entry] of entries) {
      backup.run('DELETE FROM entries WHERE seq = ?', seq);
      if (entry) insert('entries', entry);
    }
    for (const { table, rows } of additions) for (const row of rows) insert(table, row);
    backup.setNote('through', reached);
    for (const [name, value] of notes) if (value !== undefined) backup.setNote(name, value);
  });
  // The latest batch of changes is kept, in case a power cut loses the backup's last commit.
  if (Math.floor(reached / batchRows) > Math.floor(through / batchRows))
    database.transaction('quick', () => database.run('DELETE FROM changes WHERE number < ?', through));
  return hasAllEntries && additions.every(({ rows }) => rows.length < batchRows);
}
