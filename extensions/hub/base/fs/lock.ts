import { closeSync, existsSync, openSync, statSync, truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HubError } from '#core/errors.ts';
import { sqliteCode } from '../failure.ts';
import { makePrivateFolder } from '../paths.ts';
import { openSqlite } from '../sqlite.ts';

const lockWaitMs = 2000;

/**
 * Takes a file lock that the system releases when its holder dies, so it is never stale. It uses SQLite,
 * because Node has no file locks. Returns the release function, or undefined if the lock is taken.
 */
export function tryLock(path: string): (() => void) | undefined {
  makePrivateFolder(dirname(path));
  // Closing any descriptor of a file drops this process's POSIX locks on it, so open it only to create it.
  if (!existsSync(path)) closeSync(openSync(path, 'a', 0o600));
  const database = openSqlite(path);
  try {
    // Locking an empty database would write its first page, which fails on a full disk.
    if (statSync(path).size === 0) database.exec('PRAGMA journal_mode = MEMORY; PRAGMA user_version = 1');
    database.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return () => database.close();
  } catch (error) {
    database.close();
    if (sqliteCode(error) === 'busy') return undefined;
    if (sqliteCode(error) !== 'corrupt' || statSync(path).size === 0) throw error;
    // The corrupt lock file holds no data. It is truncated, not replaced, so that all processes still lock
    // the same file.
    truncateSync(path);
    return tryLock(path);
  }
}

export async function withLock<Value>(path: string, task: () => Value): Promise<Value> {
  const deadline = performance.now() + lockWaitMs;
  for (;;) {
    const release = tryLock(path);
    if (release) {
      try {
        return task();
      } finally {
        release();
      }
    }
    if (performance.now() > deadline)
      throw new HubError('busy', 'Another process is changing the settings. Try again.');
    await sleep(10 + Math.random() * 20);
  }
}
