import { closeSync, openSync, statSync } from 'node:fs';
import { HubError } from '#core/errors.ts';
import { createSignal } from '../../base/async/signal.ts';
import { sqliteCode } from '../../base/failure.ts';
import type { Connection } from '../../base/sqlite.ts';
import { isBehindBackup, refill } from './backup/rebuild.ts';
import {
  busyTimeoutMs,
  databasePath,
  openDatabaseFile,
  putBack,
  reserveRoom,
  setAside,
} from './database-file.ts';
import { migrations } from './migrations.ts';
import { inTransaction, type Queries, queriesOn } from './queries.ts';
import { wipeSlack } from './slack.ts';

/**
 * `reindex`: the archive was rebuilt, and may lack saved files. `scrub`, `compact`: something forgotten may still have
 * traces in the files, or in the index. `spaces-known`: its spaces date from before they were indexed on sight.
 * `skip-inherited`: see the capture.
 */
type Flag = 'reindex' | 'scrub' | 'compact' | 'spaces-known' | 'skip-inherited';

export interface Database extends Queries {
  /** `durable` survives a power cut; `quick` survives the death of the process. Nested calls join the outer one. */
  transaction<Value>(safety: 'durable' | 'quick', task: () => Value): Value;
  hasFlag(flag: Flag): boolean;
  setFlag(flag: Flag, on: boolean): void;
  /** Makes the quick transactions so far durable. */
  sync(): void;
  /** Leaves nothing of a deleted row in free space or in the log. */
  wipe(): Promise<void>;
  /** Sets the archive aside as damaged, and rebuilds it. */
  replace(): void;
  /** If its file was deleted or replaced while open, writes it again from the open one. Each transaction does this. */
  keepInPlace(): void;
  /** Called after a damaged archive was rebuilt while running. */
  onReplaced(listener: () => void): () => void;
  /** Called when writing has paused, and before closing. */
  onRest(listener: () => void): () => void;
  isOpen(): boolean;
  close(): void;
}

// A checkpoint waits for the disk, which during a burst of copies would let one slip past.
const restAfterMs = 1000;
const maxWipePasses = 3;

export function openDatabase(folder: string): Database {
  const [replaced, resting] = [createSignal(), createSignal()];
  const path = databasePath(folder);
  let depth = 0;
  let commits = 0;
  let isSynced = true;
  let isClosed = false;
  // Closing any descriptor of a file drops this process's POSIX locks on it, so this one lasts as long as SQLite's.
  let rawFile: number | undefined;
  let connection = open() ?? rebuilt();
  let queries = queriesOn(connection);
  let inode = inodeAt(path);
  const rest = setTimeout(() => {
    resting.emit();
    try {
      // Not worth waiting for a reader.
      emptyLog(0);
      connection.exec('PRAGMA shrink_memory');
    } catch {
      // The log keeps the data, and the next write reports the fault to someone who can act on it.
    }
  }, restAfterMs).unref();

  function open(): Connection | undefined {
    return openDatabaseFile(folder, migrations, (fresh, isLost) => refill(fresh, folder, isLost));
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

  // SQLite would go on writing to a file that has no name, and all of it would go with the process.
  function keepInPlace(): void {
    if (inodeAt(path) === inode) return;
    putBack(folder, connection, disconnect);
    reconnect();
  }

  /** Damage is often found only when a page is read. The work is then redone on the rebuilt archive. */
  function recovering<Value>(task: () => Value): Value {
    try {
      return task();
    } catch (error) {
      // A rebuild that failed, on a full disk for instance, is tried again.
      const isDamaged = connection.isOpen ? sqliteCode(error) === 'corrupt' : !isClosed;
      if (depth > 0 || !isDamaged) throw error;
      replace();
      return task();
    }
  }

  function transact<Value>(safety: 'durable' | 'quick', task: () => Value): Value {
    keepInPlace();
    connection.exec(`PRAGMA synchronous = ${safety === 'durable' ? 'FULL' : 'NORMAL'}`);
    depth++;
    try {
      const value = inTransaction(connection, task);
      commits++;
      isSynced = safety === 'durable';
      rest.refresh();
      return value;
    } finally {
      depth--;
    }
  }

  /** False when another program is reading it. */
  function emptyLog(waitMs = busyTimeoutMs): boolean {
    connection.exec(`PRAGMA busy_timeout = ${waitMs}`);
    try {
      return !queries.one<{ busy: number }>('PRAGMA wal_checkpoint(TRUNCATE)')?.busy;
    } finally {
      connection.exec(`PRAGMA busy_timeout = ${busyTimeoutMs}`);
    }
  }

  const database: Database = {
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
      // A write in the meantime can renumber a page into the part that is already done.
      for (let pass = 0, seen = -1; seen !== commits && pass < maxWipePasses; pass++) {
        seen = commits;
        const wiped = connection;
        rawFile ??= openSync(path, 'r+');
        await wipeSlack(rawFile, (task) => {
          // This fails once the connection is closed, so a descriptor that has been reused is never written.
          wiped.exec('PRAGMA shrink_memory');
          if (!emptyLog()) throw tracesStay();
          // With the log empty and the write lock held, no program has a page to put into the file.
          inTransaction(wiped, () => {
            if (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size) throw tracesStay();
            task();
          });
        });
      }
    },
    replace,
    keepInPlace: () => recovering(keepInPlace),
    onReplaced: replaced.on,
    onRest: resting.on,
    isOpen: () => !isClosed,
    close() {
      resting.emit();
      clearTimeout(rest);
      isClosed = true;
      if (connection.isOpen) disconnect();
      reserveRoom(folder);
    },
  };
  // An archive that has lost its log is sound in itself, and only the backup shows that it is short.
  if (isBehindBackup(database, folder)) replace();
  return database;
}

function inodeAt(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.ino;
}

function tracesStay(): HubError {
  return new HubError(
    'busy',
    'The entry is gone, but its traces stay until the other program that has the archive open closes it.',
  );
}
