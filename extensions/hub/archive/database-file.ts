import { chmodSync, copyFileSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { HubError } from '#core/errors.ts';
import { sqliteCode } from '../system/failure.ts';
import { makePrivateFolder } from '../system/paths.ts';
import { migrations } from './migrations.ts';

const fileName = 'archive.db';
const damagedPrefix = 'damaged-';
const backupPrefix = 'before-format-';

/**
 * Opens the archive in the current format. An older one is backed up first, and a newer one is left untouched.
 * A damaged one is set aside, and the result is then undefined.
 */
export function openDatabaseFile(
  folder: string,
  steps: readonly string[] = migrations,
): DatabaseSync | undefined {
  makePrivateFolder(folder);
  const path = join(folder, fileName);
  // SQLite would take an empty file for a new database, and delete the log beside it.
  if (statSync(path, { throwIfNoEntry: false })?.size === 0) return void setAside(folder, () => {});
  const database = new DatabaseSync(path);
  try {
    const version = Number(database.prepare('PRAGMA user_version').get()?.user_version);
    if (version > steps.length) {
      throw new HubError(
        'newer_format',
        `The archive has format ${version}, from a newer SmrtHub. Update SmrtHub to open it.`,
      );
    }
    if (version === 0) chmodSync(path, 0o600);
    database.exec(`
      PRAGMA busy_timeout = 2000;
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = FULL;
      PRAGMA secure_delete = ON;
      PRAGMA wal_autocheckpoint = 8000;`);
    if (version < steps.length) migrate(database, folder, version, steps);
    return database;
  } catch (error) {
    if (sqliteCode(error) === 'corrupt') return void setAside(folder, () => database.close());
    database.close();
    throw error;
  }
}

function migrate(database: DatabaseSync, folder: string, version: number, steps: readonly string[]): void {
  if (version > 0) {
    const backup = join(folder, `${backupPrefix}${steps.length}.db`);
    rmSync(backup, { force: true });
    database.prepare('VACUUM INTO ?').run(backup);
    chmodSync(backup, 0o600);
  }
  database.exec(`BEGIN; ${steps.slice(version).join(';')}; PRAGMA user_version = ${steps.length}; COMMIT`);
}

/** Copies the files before `close`, because closing folds the log into the damaged file. */
export function setAside(folder: string, close: () => void): void {
  const target = join(folder, `${damagedPrefix}${new Date().toISOString().replaceAll(':', '.')}`);
  const names = [fileName, `${fileName}-wal`, `${fileName}-shm`].filter((name) =>
    existsSync(join(folder, name)),
  );
  makePrivateFolder(target);
  for (const name of names) copyFileSync(join(folder, name), join(target, name));
  close();
  for (const name of names) rmSync(join(folder, name), { force: true });
}

export function damagedCopies(folder: string): string[] {
  return readdirSync(folder).filter((name) => name.startsWith(damagedPrefix));
}

export function removeMigrationBackups(folder: string): void {
  for (const name of readdirSync(folder)) if (name.startsWith(backupPrefix)) rmSync(join(folder, name));
}
