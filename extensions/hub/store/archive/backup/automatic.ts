import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { createQueue } from '../../../base/async/queue.ts';
import { createSignal, type Signal } from '../../../base/async/signal.ts';
import { sqliteCode } from '../../../base/failure.ts';
import type { Database } from '../database.ts';
import {
  type AutomaticBackupFile,
  automaticBackupPath,
  createAutomaticBackupFile,
  openIfIntact,
} from './backup-file.ts';
import { copyChanges } from './changes.ts';
import { hasHistoryToRestore, restoreHistoryBatch } from './rebuild.ts';

/**
 * A backup that copies each change to the archive. Its cost does not grow with the archive, it is only
 * moments behind, and forgotten or expired entries are removed from it too.
 */
export interface AutomaticBackup {
  /** Brings the backup up to date, starting on a later turn of the event loop. Errors go to `failed`. */
  update(): Promise<void>;
  /** Brings the backup up to date, then runs the task while nothing writes to the backup's file. */
  whileUpToDate<Value>(task: (path: string) => Promise<Value>): Promise<Value>;
  /** Brings the backup up to date, and copies it to a file that needs no write-ahead log. */
  copyTo(path: string): Promise<void>;
  /** Resolves when a rebuilt archive has all its history back from the backup. */
  historyRestored(): Promise<void>;
  /** Overwrites the backup's traces of entries that the archive no longer has. */
  scrub(): Promise<void>;
  /** Deletes the backup's file. The next update creates a new one. */
  discard(): void;
  failed: Signal<unknown>;
}

const maxBlockingMs = 20;

export function createAutomaticBackup(database: Database, folder: string): AutomaticBackup {
  const path = automaticBackupPath(folder);
  const queue = createQueue();
  const failed = createSignal<unknown>();
  let isInUse = false;

  function discard(): void {
    for (const suffix of ['-journal', '-wal', '-shm', '']) rmSync(path + suffix, { force: true });
  }

  function open(): AutomaticBackupFile {
    const id = database.note('backupId');
    const first = database.one<{ number: number }>('SELECT min(number) AS number FROM changes')?.number ?? 1;
    const found = openIfIntact(folder, database.keys);
    try {
      if (id && found?.note('backupId') === id && (found.note('through') ?? 0) >= first - 1) return found;
    } catch {
      // An unreadable backup is replaced below, like one that belongs to another archive.
    }
    found?.close();
    discard();
    const backup = createAutomaticBackupFile(path, database.keys.write);
    try {
      const newId = randomUUID();
      backup.setNote('backupId', newId);
      database.transaction('durable', () => {
        database.setNote('backupId', newId);
        database.run('DELETE FROM changes');
        database.run('INSERT INTO changes (seq) SELECT seq FROM entries ORDER BY seq DESC');
      });
      return backup;
    } catch (error) {
      backup.close();
      throw error;
    }
  }

  /** Does one batch of work, and returns whether the backup is now up to date. */
  function step(): boolean {
    // The backup holds the only copy of the history still to be restored, so it must not change until that is
    // done.
    if (hasHistoryToRestore(database)) {
      restoreHistoryBatch(database, folder);
      return false;
    }
    let backup: AutomaticBackupFile | undefined;
    try {
      backup = open();
      return copyChanges(database, backup);
    } catch (error) {
      // The archive handles its own corruption, so this error is the backup's. Clearing the id makes the next
      // step replace it.
      if (sqliteCode(error) !== 'corrupt') throw error;
      database.setNote('backupId', '');
      return false;
    } finally {
      backup?.close();
    }
  }

  const whileUpToDate: AutomaticBackup['whileUpToDate'] = (task) =>
    queue.run(async () => {
      while (!step()) await yieldToEventLoop();
      isInUse = true;
      return task(path).finally(() => {
        isInUse = false;
      });
    });

  async function update(): Promise<void> {
    await yieldToEventLoop();
    await whileUpToDate(async () => {}).catch((error: unknown) => database.isOpen() && failed.emit(error));
  }

  // The update starts synchronously, because the archive may be about to close.
  database.onIdle(() => {
    try {
      const deadline = performance.now() + maxBlockingMs;
      while (isInUse || !step()) if (isInUse || performance.now() > deadline) return void update();
    } catch (error) {
      failed.emit(error);
    }
  });

  return {
    update,
    whileUpToDate,
    historyRestored: async () => (hasHistoryToRestore(database) ? whileUpToDate(async () => {}) : undefined),
    discard,
    failed,
    copyTo: (target) =>
      whileUpToDate(async () => {
        const backup = open();
        try {
          backup.one('PRAGMA journal_mode = DELETE');
        } finally {
          backup.close();
        }
        await copyFile(path, target);
      }),
    scrub: () =>
      whileUpToDate(async () => {
        const backup = open();
        await backup.wipe().finally(backup.close);
      }),
  };
}
