import { randomUUID } from 'node:crypto';
import { closeSync, openSync, rmSync } from 'node:fs';
import { setImmediate as breathe } from 'node:timers/promises';
import { createQueue } from '../../../base/async/queue.ts';
import { createSignal, type Signal } from '../../../base/async/signal.ts';
import { sqliteCode } from '../../../base/failure.ts';
import type { Database } from '../database.ts';
import { wipeSlack } from '../slack.ts';
import {
  automaticBackupPath,
  type BackupFile,
  createBackupFile,
  openBackupFile,
  openIfSound,
} from './backup-file.ts';
import { copyChanges } from './changes.ts';
import { isOwedHistory, refillBatch } from './rebuild.ts';

/**
 * A backup that follows the archive change by change. It costs the same at any size, is never more than moments
 * behind, and loses what is forgotten or expires.
 */
export interface AutomaticBackup {
  /** Brings it up to date, starting on a later turn. A failure is reported through `failed`. */
  follow(): Promise<void>;
  /** Brings it up to date, and keeps it still for the length of the task. */
  whileCurrent<Value>(task: (path: string) => Promise<Value>): Promise<Value>;
  /** Resolves when a rebuilt archive has had all of its history back. */
  givenBack(): Promise<void>;
  /** Leaves no trace in it of what the archive no longer has. */
  scrub(): Promise<void>;
  /** It is made anew the next time that it is needed. */
  discard(): void;
  failed: Signal<unknown>;
}

const maxMsAtRest = 20;

export function followArchive(database: Database, folder: string): AutomaticBackup {
  const path = automaticBackupPath(folder);
  const queue = createQueue();
  const failed = createSignal<unknown>();
  let isInUse = false;

  function discard(): void {
    for (const name of [path, `${path}-journal`]) rmSync(name, { force: true });
  }

  function open(): BackupFile {
    const id = database.note('backupId');
    const first = database.one<{ number: number }>('SELECT min(number) AS number FROM changes')?.number ?? 1;
    const found = openIfSound(path);
    try {
      if (id && found?.note('backupId') === id && (found.note('through') ?? 0) >= first - 1) return found;
    } catch {
      // It is replaced, like any other that does not fit.
    }
    found?.close();
    discard();
    const backup = createBackupFile(path);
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

  /** Returns whether the backup is now up to date. */
  function step(): boolean {
    // It is the only copy of what it still owes, so nothing may change or replace it.
    if (isOwedHistory(database)) {
      refillBatch(database, folder);
      return false;
    }
    let backup: BackupFile | undefined;
    try {
      backup = open();
      return copyChanges(database, backup);
    } catch (error) {
      // Damage to the archive is dealt with where it is met, so this is the backup's.
      if (sqliteCode(error) !== 'corrupt') throw error;
      database.setNote('backupId', '');
      return false;
    } finally {
      backup?.close();
    }
  }

  const whileCurrent: AutomaticBackup['whileCurrent'] = (task) =>
    queue.run(async () => {
      while (!step()) await breathe();
      isInUse = true;
      return task(path).finally(() => {
        isInUse = false;
      });
    });

  async function follow(): Promise<void> {
    await breathe();
    await whileCurrent(async () => {}).catch((error: unknown) => database.isOpen() && failed.emit(error));
  }

  // At once, because the archive may be closing.
  database.onRest(() => {
    try {
      const deadline = performance.now() + maxMsAtRest;
      while (isInUse || !step()) if (isInUse || performance.now() > deadline) return void follow();
    } catch (error) {
      failed.emit(error);
    }
  });

  return {
    follow,
    whileCurrent,
    givenBack: async () => (isOwedHistory(database) ? whileCurrent(async () => {}) : undefined),
    discard,
    failed,
    scrub: () =>
      whileCurrent(async () => {
        const file = openSync(path, 'r+');
        try {
          const backup = openBackupFile(path);
          await wipeSlack(file, backup.transaction).finally(backup.close);
        } finally {
          closeSync(file);
        }
      }),
  };
}
