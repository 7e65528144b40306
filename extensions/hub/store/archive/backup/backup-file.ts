import { closeSync, existsSync, openSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { HubError } from '#core/errors.ts';
import { keyFor } from '../../../base/encryption/database-key.ts';
import type { Key, Keys } from '../../../base/encryption/key.ts';
import { sqliteCode } from '../../../base/failure.ts';
import { makePrivateFolder, type Paths } from '../../../base/paths.ts';
import { type Connection, openSqlite } from '../../../base/sqlite.ts';
import { inTransaction, type Queries, queriesOn } from '../queries.ts';
import type { StoredEntry } from '../rows.ts';
import { manageLog } from '../write-ahead-log.ts';

// A backup is one SQLite file with all the archive's data except what can be recomputed, such as the index.

export interface BackupFile extends Queries {
  transaction<Value>(task: () => Value): Value;
  close(): void;
}

export interface AutomaticBackupFile extends BackupFile {
  /** Overwrites the remains of deleted rows. */
  wipe(): Promise<void>;
}

export const backupExtension = '.smrthub-backup';

const formatVersion = 3;
const pageCharacters = 100_000;
/** "SmHb" in ASCII. It marks a SQLite file as a SmrtHub backup. */
const applicationId = 0x536d4862;

/** The columns are listed here, so that column names from an untrusted file never reach a statement. */
export const entryColumns = `seq, id, kind, type, at, expiresFrom, identity, app, site, labels, space, pictureType,
  fileType, salt, title, source, files, text, recognisedText, html, tags, name, uses, usedAt, longBytes`;

/** The columns that older formats lack, each with the value that their entries get. */
const addedColumns = Object.entries({
  tags: "'[]'",
  name: 'NULL',
  uses: '0',
  usedAt: 'NULL',
  longBytes: 'NULL',
});

/** The append-only tables and their columns. The first column is the row number. */
export const appendOnlyTables = {
  records: 'position, action, entryId, at, digest, hash',
  forgottenFiles: 'number, mark',
};

export const backedUpNotes = [
  'chainStartedAt',
  'clock',
  'clockJumps',
  'home',
  'historyDays',
  'historyMaxBytes',
  'holds',
] as const;

const schema = `
  CREATE TABLE entries (${entryColumns.replace('seq', 'seq INTEGER PRIMARY KEY')});
  ${Object.entries(appendOnlyTables)
    .map(([table, columns]) => `CREATE TABLE ${table} (${columns.replace(',', ' INTEGER PRIMARY KEY,')});`)
    .join('')}
  CREATE TABLE files (name TEXT PRIMARY KEY, bytes BLOB NOT NULL);
  CREATE TABLE notes (name TEXT PRIMARY KEY, value NOT NULL);
  PRAGMA application_id = ${applicationId};
  PRAGMA user_version = ${formatVersion}`;

/** The backup is beside the archive's folder, not in it, so that it survives the loss of that folder. */
export function automaticBackupPath(archiveFolder: string): string {
  return join(dirname(archiveFolder), 'automatic-backup', 'backup.db');
}

export function defaultBackupFolder(paths: Paths): string {
  return join(paths.spaces, 'SmrtHub Backups');
}

export function createAutomaticBackupFile(path: string, key: Key | undefined): AutomaticBackupFile {
  makePrivateFolder(dirname(path));
  closeSync(openSync(path, 'wx', 0o600));
  return withLog(openSqlite(path, { key }), (connection) =>
    inTransaction(connection, () => connection.exec(`${schema}; INSERT INTO notes VALUES ('isWiped', 1)`)),
  );
}

export function openBackupFile(
  path: string,
  { key, readOnly = false }: { key?: Key; readOnly?: boolean },
): BackupFile {
  return prepare(openSqlite(path, { key, readOnly }), (connection) => checkFormat(connection, readOnly));
}

/** The automatic backup has a write-ahead log, which tells the pages to wipe. */
function withLog(connection: Connection, check: (connection: Connection) => void): AutomaticBackupFile {
  const backup = prepare(connection, () => {
    check(connection);
    connection.exec('PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 0');
  });
  const { wipe, close } = manageLog(connection, backup);
  return { ...backup, wipe, close };
}

function checkFormat(connection: Connection, readOnly: boolean): void {
  const pragma = (name: string): unknown => connection.prepare(`PRAGMA ${name}`).get()?.[name];
  if (pragma('application_id') !== applicationId) throw notABackup();
  if (Number(pragma('user_version')) > formatVersion)
    throw new HubError('newer_format', 'That backup is from a newer SmrtHub. Update SmrtHub to use it.');
  if (Number(pragma('user_version')) < formatVersion) upgrade(connection, readOnly);
}

/** Brings a backup to the current format. One that may not be written to is read through a view that hides its table. */
function upgrade(connection: Connection, readOnly: boolean): void {
  const present = connection.prepare("SELECT name FROM pragma_table_info('entries')").all();
  const missing = addedColumns.filter(([column]) => !present.some(({ name }) => name === column));
  const selected = missing.map(([name, value]) => `${value} AS ${name}`);
  if (readOnly) connection.exec(`CREATE TEMP VIEW entries AS SELECT ${['*', ...selected]} FROM main.entries`);
  else
    inTransaction(connection, () => {
      for (const [name, value] of missing)
        connection.exec(`ALTER TABLE entries ADD ${name} DEFAULT ${value}`);
      connection.exec(`PRAGMA user_version = ${formatVersion}`);
    });
}

/** Opens the automatic backup, or returns undefined when it is missing or too damaged to open. */
export function openIfIntact(archiveFolder: string, keys: Keys): AutomaticBackupFile | undefined {
  const path = automaticBackupPath(archiveFolder);
  if (!existsSync(path)) return undefined;
  try {
    return withLog(openSqlite(path, { key: keyFor(path, keys) }), (connection) =>
      checkFormat(connection, false),
    );
  } catch (error) {
    if (error instanceof HubError && error.code === 'damaged') return undefined;
    throw error;
  }
}

/** Yields a backup's entries, oldest first, in pages small enough not to block the event loop. */
export async function* entryPages(backup: BackupFile, signal: AbortSignal): AsyncGenerator<StoredEntry[]> {
  let page: StoredEntry[] = [];
  for (let [after, characters] = [0, 0]; ; ) {
    const entry = backup.one<StoredEntry>(
      `SELECT ${entryColumns} FROM entries WHERE seq > ? ORDER BY seq LIMIT 1`,
      after,
    );
    if (!entry) return yield page;
    if (entry.seq <= after) throw notABackup();
    after = entry.seq;
    page.push(entry);
    characters += 200 + entry.text.length;
    if (characters < pageCharacters) continue;
    yield page;
    [page, characters] = [[], 0];
    await yieldToEventLoop(undefined, { signal });
  }
}

export function attachment(backup: BackupFile, name: string): Uint8Array | undefined {
  return backup.one<{ bytes: Uint8Array }>('SELECT bytes FROM files WHERE name = ?', name)?.bytes;
}

export function notABackup(): HubError {
  return new HubError(
    'damaged',
    'That file is damaged, or is not a backup. Give one that "smrthub backup" wrote.',
  );
}

function prepare(connection: Connection, check: (connection: Connection) => void): BackupFile {
  try {
    connection.exec(`
      PRAGMA busy_timeout = 2000;
      PRAGMA cache_size = -2000;
      PRAGMA fullfsync = ON;
      PRAGMA secure_delete = ON;
      PRAGMA trusted_schema = OFF;`);
    check(connection);
    connection.prepare('SELECT 1 FROM sqlite_schema').get();
  } catch (error) {
    connection.close();
    throw sqliteCode(error) === 'corrupt' ? notABackup() : error;
  }
  return {
    ...queriesOn(connection),
    transaction: (task) => inTransaction(connection, task),
    close: () => connection.close(),
  };
}
