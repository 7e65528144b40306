import { statSync } from 'node:fs';
import { HubError } from '#core/errors.ts';
import { createSignal } from '../../base/async/signal.ts';
import type { Key, Keys } from '../../base/encryption/key.ts';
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
import { manageLog } from './write-ahead-log.ts';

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
  keys: Keys;
  /** The key that the archive's file has now. */
  key(): Key | undefined;
  /** Differs after each change to the archive. */
  revision(): string;
  /** Closes the archive, with an empty log, for a task that replaces its file. Then it opens that file. */
  whileClosed(task: () => void): void;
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
const maxLogPages = 8000;

export function openDatabase(folder: string, keys: Keys): Database {
  const [replaced, idle] = [createSignal(), createSignal()];
  const path = databasePath(folder);
  let depth = 0;
  let connections = 0;
  let isSynced = true;
  let isClosed = false;
  let hasLastWriteFailed = false;
  let connection = open() ?? rebuilt();
  let queries = queriesOn(connection);
  let log = manageLog(connection, queries);
  let inode = inodeAt(path);
  const idleTimer = setTimeout(() => {
    idle.emit();
    try {
      // This checkpoint is optional, so it does not wait for readers.
      withBusyTimeout(0, log.empty);
      connection.exec('PRAGMA shrink_memory');
    } catch {
      // The write-ahead log still has the data, and the next write will report the error to the user.
    }
  }, idleAfterMs).unref();

  function open(): Connection | undefined {
    return openDatabaseFile(folder, migrations, keys, (fresh, replacesDamaged) =>
      restoreFromBackup(fresh, folder, keys, replacesDamaged),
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

  function replace(): void {
    if (connection.isOpen) setAside(folder, log.abandon);
    reconnect();
    queueMicrotask(() => replaced.emit());
  }

  function reconnect(): void {
    connection = rebuilt();
    connections++;
    queries = queriesOn(connection);
    log = manageLog(connection, queries);
    inode = inodeAt(path);
  }

  // Otherwise SQLite would keep writing to an unlinked file, and everything would be lost on exit.
  function rewriteIfDeleted(): void {
    if (inodeAt(path) === inode) return;
    rewriteFromConnection(folder, connection, log.abandon);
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
      hasLastWriteFailed = false;
      isSynced = safety === 'durable';
      idleTimer.refresh();
      limitLog();
      return value;
    } catch (error) {
      if (sqliteCode(error)) hasLastWriteFailed = true;
      throw error;
    } finally {
      depth--;
    }
  }

  function limitLog(): void {
    try {
      if (log.backlog() >= maxLogPages) log.checkpoint();
    } catch {
      // The commit stands, and the next write will report the error.
    }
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
    longTexts: openLongTexts(folder, keys),
    keys,
    key: () => connection.key,
    revision: () =>
      `${connections} ${database.one<{ count: number }>('SELECT total_changes() AS count')?.count}`,
    whileClosed(task) {
      if (!log.empty())
        throw new HubError('busy', 'Another program has the archive open. Close it and try again.');
      log.close();
      try {
        task();
      } finally {
        reconnect();
      }
    },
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
      if (!isSynced) recovering(() => log.checkpoint());
      isSynced = true;
    },
    wipe: () => log.wipe(),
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
      log.close();
      reserveDiskSpace(folder);
    },
  };
  // An archive that lost its write-ahead log still looks valid. Only the backup shows that changes are
  // missing.
  if (isBehindBackup(database, folder, keys)) replace();
  return database;
}

function inodeAt(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.ino;
}
