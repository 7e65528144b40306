import { closeSync, openSync, statSync } from 'node:fs';
import { HubError } from '#core/errors.ts';
import { createSignal } from '../../base/async/signal.ts';
import { sqliteCode } from '../../base/failure.ts';
import type { Connection } from '../../base/sqlite.ts';
import { isBehindBackup, restoreFromBackup } from './backup/rebuild.ts';
import {
  busyTimeoutMs,
  databasePath,
  openDatabaseFile,
  reserveDiskSpace,
  rewriteFromConnection,
  setAside,
} from './database-file.ts';
import { type LongTexts, openLongTexts } from './long-texts.ts';
import { migrations } from './migrations.ts';
import { inTransaction, type Queries, queriesOn } from './queries.ts';
import { wipeSlack } from './slack-space.ts';

/**
 * Persistent switches in the archive.
 * - `reindex`: the archive was rebuilt, and may lack saved files.
 * - `scrub`, `compact`: a forgotten entry may still have traces in the files, or in the index.
 * - `announce-records`: the user has yet to be told that the spaces now hold records of their saves.
 * - `skip-inherited`: what is on the clipboard at the next start must stay out of history.
 * - `forgot-unwatched`: an entry was forgotten while no hub watched, and may still be on the clipboard.
 */
type Flag = 'reindex' | 'scrub' | 'compact' | 'announce-records' | 'skip-inherited' | 'forgot-unwatched';

export interface Database extends Queries {
  longTexts: LongTexts;
  /** `durable` survives a power cut; `quick` survives the death of the process. Nested calls join the outer one. */
  transaction<Value>(safety: 'durable' | 'quick', task: () => Value): Value;
  hasFlag(flag: Flag): boolean;
  setFlag(flag: Flag, on: boolean): void;
  /** Makes all earlier quick transactions durable. */
  sync(): void;
  /** Overwrites the remains of deleted rows in free space and in the write-ahead log. */
  wipe(): Promise<void>;
  /** Sets the archive aside as damaged, and rebuilds it. */
  replace(): void;
  /**
   * Rewrites the archive's file if it was deleted or replaced while open. Every transaction does this first.
   */
  rewriteIfDeleted(): void;
  /** The listener is called when a damaged archive has been rebuilt while open. */
  onReplaced(listener: () => void): () => void;
  /** The listener is called when writes have paused, and before closing. */
  onIdle(listener: () => void): () => void;
  /** Throws what a write would now meet, such as another program's lock or a full disk. It never waits. */
  checkWritable(): void;
  isOpen(): boolean;
  close(): void;
}

// Checkpoints wait for a pause in writing. They block on the disk, which during a burst of copies could lose
// one.
const idleAfterMs = 1000;
const maxWipePasses = 3;

export function openDatabase(folder: string): Database {
  const [replaced, idle] = [createSignal(), createSignal()];
  const path = databasePath(folder);
  let depth = 0;
  let commits = 0;
  let isSynced = true;
  let isClosed = false;
  let hasLastWriteFailed = false;
  // Closing any descriptor of a file drops this process's POSIX locks on it, so this one stays open as long
  // as SQLite's.
  let rawFile: number | undefined;
  let connection = open() ?? rebuilt();
  let queries = queriesOn(connection);
  let inode = inodeAt(path);
  const idleTimer = setTimeout(() => {
    idle.emit();
    try {
      // This checkpoint is optional, so it does not wait for readers.
      emptyLog(0);
      connection.exec('PRAGMA shrink_memory');
    } catch {
      // The write-ahead log still has the data, and the next write will report the error to the user.
    }
  }, idleAfterMs).unref();

  function open(): Connection | undefined {
    return openDatabaseFile(folder, migrations, (fresh, replacesDamaged) =>
      restoreFromBackup(fresh, folder, replacesDamaged),
    );
  }

  function rebuilt(): Connection {
    const fresh = open();
    if (fresh) return fresh;
    throw new HubError(
      'archive_damaged',
      'A new archive was damaged as soon as it was made. Check the disk.',
    );
  }

  function disconnect(): void {
    connection.close();
    if (rawFile !== undefined) closeSync(rawFile);
    rawFile = undefined;
  }

  function replace(): void {
    if (connection.isOpen) setAside(folder, disconnect);
    reconnect();
    queueMicrotask(() => replaced.emit());
  }

  function reconnect(): void {
    connection = rebuilt();
    queries = queriesOn(connection);
    inode = inodeAt(path);
  }

  // Otherwise SQLite would keep writing to an unlinked file, and everything would be lost on exit.
  function rewriteIfDeleted(): void {
    if (inodeAt(path) === inode) return;
    rewriteFromConnection(folder, connection, disconnect);
    reconnect();
  }

  /** Corruption often shows only when a page is read. The archive is then rebuilt and the task is run again. */
  function recovering<Value>(task: () => Value): Value {
    try {
      return task();
    } catch (error) {
      // A closed connection here means that a rebuild failed, on a full disk for instance, so it is tried
      // again.
      const isDamaged = connection.isOpen ? sqliteCode(error) === 'corrupt' : !isClosed;
      if (depth > 0 || !isDamaged) throw error;
      replace();
      return task();
    }
  }

  function transact<Value>(safety: 'durable' | 'quick', task: () => Value): Value {
    rewriteIfDeleted();
    connection.exec(`PRAGMA synchronous = ${safety === 'durable' ? 'FULL' : 'NORMAL'}`);
    depth++;
    try {
      const value = inTransaction(connection, task);
      commits++;
      hasLastWriteFailed = false;
      isSynced = safety === 'durable';
      idleTimer.refresh();
      return value;
    } catch (error) {
      if (sqliteCode(error)) hasLastWriteFailed = true;
      throw error;
    } finally {
      depth--;
    }
  }

  /** Checkpoints and truncates the write-ahead log. Returns false if another program is reading it. */
  function emptyLog(waitMs = busyTimeoutMs): boolean {
    return withBusyTimeout(
      waitMs,
      () => !queries.one<{ busy: number }>('PRAGMA wal_checkpoint(TRUNCATE)')?.busy,
    );
  }

  function withBusyTimeout<Value>(waitMs: number, task: () => Value): Value {
    connection.exec(`PRAGMA busy_timeout = ${waitMs}`);
    try {
      return task();
    } finally {
      connection.exec(`PRAGMA busy_timeout = ${busyTimeoutMs}`);
    }
  }

  const database: Database = {
    longTexts: openLongTexts(folder),
    all: (sql, ...values) => recovering(() => queries.all(sql, ...values)),
    one: (sql, ...values) => recovering(() => queries.one(sql, ...values)),
    run: (sql, ...values) => recovering(() => queries.run(sql, ...values)),
    note: (name) => recovering(() => queries.note(name)),
    setNote: (name, value) => database.transaction('quick', () => queries.setNote(name, value)),
    transaction: (safety, task) => (depth > 0 ? task() : recovering(() => transact(safety, task))),
    hasFlag: (flag) => database.one('SELECT 1 FROM flags WHERE name = ?', flag) !== undefined,
    setFlag(flag, on) {
      if (database.hasFlag(flag) === on) return;
      const sql = on ? 'INSERT INTO flags VALUES (?)' : 'DELETE FROM flags WHERE name = ?';
      database.transaction('quick', () => database.run(sql, flag));
    },
    sync() {
      if (!isSynced) database.one('PRAGMA wal_checkpoint(PASSIVE)');
      isSynced = true;
    },
    async wipe() {
      // A concurrent write can move a page into the part already wiped, so the wipe repeats until none
      // happened.
      for (let pass = 0, seen = -1; seen !== commits && pass < maxWipePasses; pass++) {
        seen = commits;
        const wiped = connection;
        rawFile ??= openSync(path, 'r+');
        await wipeSlack(rawFile, (task) => {
          // This throws once the connection is closed, which prevents writing to a descriptor that has been
          // reused.
          wiped.exec('PRAGMA shrink_memory');
          if (!emptyLog()) throw wipeBlockedError();
          // With the log empty and the write lock held, no other program can write a page to the file.
          inTransaction(wiped, () => {
            if (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size) throw wipeBlockedError();
            task();
          });
        });
      }
    },
    replace,
    rewriteIfDeleted: () => recovering(rewriteIfDeleted),
    onReplaced: replaced.on,
    onIdle: idle.on,
    checkWritable: () =>
      recovering(() =>
        withBusyTimeout(0, () => {
          // Taking the write lock touches no disk. Only a real write shows that a disk has recovered.
          if (hasLastWriteFailed)
            transact('quick', () => connection.exec(`PRAGMA user_version = ${migrations.length}`));
          else inTransaction(connection, () => {});
        }),
      ),
    isOpen: () => !isClosed,
    close() {
      idle.emit();
      clearTimeout(idleTimer);
      isClosed = true;
      if (connection.isOpen) disconnect();
      reserveDiskSpace(folder);
    },
  };
  // An archive that lost its write-ahead log still looks valid. Only the backup shows that changes are
  // missing.
  if (isBehindBackup(database, folder)) replace();
  return database;
}

function inodeAt(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.ino;
}

function wipeBlockedError(): HubError {
  return new HubError(
    'busy',
    'The entry is gone, but its traces stay until the other program that has the archive open closes it.',
  );
}
