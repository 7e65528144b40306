import {
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { HubError } from '#core/errors.ts';
import { keyFor } from '../../base/encryption/database-key.ts';
import type { Key, Keys } from '../../base/encryption/key.ts';
import { sqliteCode } from '../../base/failure.ts';
import { renameWithRetrySync } from '../../base/fs/durable.ts';
import { makePrivateFolder } from '../../base/paths.ts';
import { type Connection, openSqlite } from '../../base/sqlite.ts';
import { migrations } from './migrations.ts';
import { queriesOn } from './queries.ts';
import { wipeDraft } from './slack-space.ts';

export const busyTimeoutMs = 2000;

const fileName = 'archive.db';
const fileNames = [fileName, `${fileName}-wal`, `${fileName}-shm`];
const draftName = `${fileName}.new`;
const reserveName = 'reserve';
const reserveBytes = 64 * 1024;
const damagedPrefix = 'damaged-';
const backupPrefix = 'before-format-';

/** Writes a new archive's first contents. `replacesDamaged` is true if a damaged archive was set aside. */
type Fill = (fresh: Connection, replacesDamaged: boolean) => void;

export function databasePath(folder: string): string {
  return join(folder, fileName);
}

/**
 * Opens the archive and migrates it to the current format, after backing it up. A newer format is refused. If
 * the file is damaged, it is set aside and the result is undefined.
 */
export function openDatabaseFile(
  folder: string,
  steps: readonly string[] = migrations,
  keys: Keys = {},
  fill?: Fill,
): Connection | undefined {
  makePrivateFolder(folder);
  const path = databasePath(folder);
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  // SQLite would treat an empty file as a new database, and delete the write-ahead log beside it.
  if (size === 0 || (size === undefined && existsSync(`${path}-wal`))) return void setAside(folder, () => {});
  if (size === undefined) create(folder, steps, keys.write, fill);
  rmSync(join(folder, reserveName), { force: true });
  const database = openSqlite(path, { key: keyFor(path, keys), busyTimeoutMs });
  try {
    const version = Number(database.prepare('PRAGMA user_version').get()?.user_version);
    // A new archive is migrated before it gets its name, so version 0 means damage.
    if (version < 1) return void setAside(folder, () => database.close());
    if (version > steps.length) {
      throw new HubError(
        'newer_format',
        `The archive has format ${version}, from a newer SmrtHub. Update SmrtHub to open it.`,
      );
    }
    database.exec(`
      PRAGMA cache_size = -2000;
      PRAGMA cell_size_check = ON;
      PRAGMA fullfsync = ON;
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = FULL;
      PRAGMA secure_delete = ON;
      PRAGMA wal_autocheckpoint = 0;`);
    if (version < steps.length) migrate(database, folder, version, steps);
    return database;
  } catch (error) {
    // SQLite has no specific error code for a header with a garbled schema format.
    const isDamaged = sqliteCode(error) === 'corrupt' || String(error).endsWith('unsupported file format');
    if (isDamaged) return void setAside(folder, () => database.close());
    database.close();
    throw error;
  }
}

/** Builds the archive under a temporary name, so that a crash never leaves a partial one. */
function create(folder: string, steps: readonly string[], key: Key | undefined, fill?: Fill): void {
  const draft = draftIn(folder);
  const fresh = openSqlite(draft, { key });
  try {
    chmodSync(draft, 0o600);
    fresh.exec('PRAGMA journal_mode = MEMORY; PRAGMA secure_delete = ON; PRAGMA cache_size = -32000');
    migrate(fresh, folder, 0, steps);
    fill?.(fresh, damagedCopies(folder).length > 0);
    queriesOn(fresh).setNote('isWiped', 1);
    fresh.close();
    wipeDraft(draft, key);
    renameWithRetrySync(draft, databasePath(folder));
  } finally {
    if (fresh.isOpen) fresh.close();
    rmSync(draft, { force: true });
  }
}

function migrate(database: Connection, folder: string, version: number, steps: readonly string[]): void {
  if (version > 0) {
    const backup = join(folder, `${backupPrefix}${steps.length}.db`);
    rmSync(backup, { force: true });
    database.copyTo(backup, database.key);
    chmodSync(backup, 0o600);
  }
  database.exec(`BEGIN; ${steps.slice(version).join(';')}; PRAGMA user_version = ${steps.length}; COMMIT`);
}

/**
 * Moves a damaged archive into a folder of its own. The files move before `close`, because closing would
 * merge the write-ahead log into the damaged file.
 */
export function setAside(folder: string, close: () => void): void {
  const target = join(folder, `${damagedPrefix}${new Date().toISOString().replaceAll(':', '.')}`);
  const names = fileNames.filter((name) => existsSync(join(folder, name)));
  // A rename takes no time or disk space, but Windows cannot rename an open file.
  const take = process.platform === 'win32' ? copyFileSync : renameSync;
  makePrivateFolder(target);
  for (const name of names) take(join(folder, name), join(target, name));
  close();
  removeFiles(folder);
}

/**
 * Writes an open archive back to its path after its file was deleted or replaced. A file now at that path is
 * set aside.
 */
export function rewriteFromConnection(folder: string, open: Connection, close: () => void): void {
  const draft = draftIn(folder);
  try {
    open.exec('PRAGMA synchronous = FULL');
    open.copyTo(draft, open.key);
    wipeDraft(draft, open.key);
    chmodSync(draft, 0o600);
    if (existsSync(databasePath(folder))) setAside(folder, close);
    else close();
    removeFiles(folder);
    renameWithRetrySync(draft, databasePath(folder));
  } finally {
    rmSync(draft, { force: true });
  }
}

function draftIn(folder: string): string {
  makePrivateFolder(folder);
  removeDraft(folder);
  return join(folder, draftName);
}

export function removeDraft(folder: string): void {
  for (const name of [draftName, `${draftName}-journal`]) rmSync(join(folder, name), { force: true });
}

function removeFiles(folder: string): void {
  for (const name of fileNames) rmSync(join(folder, name), { force: true });
}

/** SQLite needs some free space even to read. A placeholder file reserves it while the archive is closed. */
export function reserveDiskSpace(folder: string): void {
  try {
    writeFileSync(join(folder, reserveName), Buffer.alloc(reserveBytes), { mode: 0o600 });
  } catch {
    // The disk is already full.
  }
}

export function damagedCopies(folder: string): string[] {
  return namesStarting(folder, damagedPrefix);
}

export function migrationBackups(folder: string): string[] {
  return namesStarting(folder, backupPrefix).map((name) => join(folder, name));
}

export function removeMigrationBackups(folder: string, madeBefore = Number.POSITIVE_INFINITY): void {
  for (const path of migrationBackups(folder)) if (statSync(path).mtimeMs < madeBefore) rmSync(path);
}

function namesStarting(folder: string, prefix: string): string[] {
  return existsSync(folder) ? readdirSync(folder).filter((name) => name.startsWith(prefix)) : [];
}
