import type { DatabaseSync, SQLInputValue, StatementSync } from 'node:sqlite';
import { HubError } from '#core/errors.ts';
import { sqliteCode } from '../system/failure.ts';
import { createSignal } from '../system/signal.ts';
import { openDatabaseFile, removeMigrationBackups, setAside } from './database-file.ts';

/** `reindex`: the archive was replaced and lacks the saved files. `skip-inherited`: see the capture. */
type Flag = 'reindex' | 'skip-inherited';

export interface Database {
  all<Row>(sql: string, ...values: SQLInputValue[]): Row[];
  one<Row>(sql: string, ...values: SQLInputValue[]): Row | undefined;
  /** Returns the id of the last row inserted. */
  run(sql: string, ...values: SQLInputValue[]): number;
  /** `durable` survives a power cut; `quick` survives the death of the process. Nested calls join the outer one. */
  transaction<Value>(safety: 'durable' | 'quick', task: () => Value): Value;
  hasFlag(flag: Flag): boolean;
  setFlag(flag: Flag, on: boolean): void;
  /** Rewrites the files so that nothing deleted lingers in the index, in free space or in the log. */
  scrub(): void;
  /** Called after a damaged archive was replaced while running. */
  onReplaced(listener: () => void): () => void;
  close(): void;
}

// A checkpoint waits for the disk, which during a burst of copies would let one slip past.
const checkpointAfterMs = 1000;
const maxCachedStatements = 100;

export function openDatabase(folder: string): Database {
  const statements = new Map<string, StatementSync>();
  const replaced = createSignal();
  let depth = 0;
  let connection = openDatabaseFile(folder) ?? replacement();
  const checkpoint = setTimeout(() => {
    try {
      connection.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // The log keeps the data, and the next write reports the fault to someone who can act on it.
    }
  }, checkpointAfterMs).unref();

  function replacement(): DatabaseSync {
    const fresh = openDatabaseFile(folder);
    if (!fresh)
      throw new HubError(
        'archive_damaged',
        'A new archive was damaged as soon as it was made. Check the disk.',
      );
    fresh.exec("INSERT INTO flags VALUES ('reindex')");
    return fresh;
  }

  /** Damage is often found only when a page is read. The work is then redone on a new archive. */
  function recovering<Value>(task: () => Value): Value {
    try {
      return task();
    } catch (error) {
      if (depth > 0 || sqliteCode(error) !== 'corrupt') throw error;
      setAside(folder, () => connection.close());
      statements.clear();
      connection = replacement();
      queueMicrotask(() => replaced.emit());
      return task();
    }
  }

  function prepared(sql: string): StatementSync {
    if (statements.size > maxCachedStatements) statements.clear();
    const statement = statements.get(sql) ?? connection.prepare(sql);
    statements.set(sql, statement);
    return statement;
  }

  function transact<Value>(safety: 'durable' | 'quick', task: () => Value): Value {
    connection.exec(`PRAGMA synchronous = ${safety === 'durable' ? 'FULL' : 'NORMAL'}; BEGIN IMMEDIATE`);
    depth++;
    try {
      const value = task();
      connection.exec('COMMIT');
      checkpoint.refresh();
      return value;
    } catch (error) {
      if (connection.isTransaction) connection.exec('ROLLBACK');
      throw error;
    } finally {
      depth--;
    }
  }

  const database: Database = {
    all: <Row>(sql: string, ...values: SQLInputValue[]) =>
      recovering(() => prepared(sql).all(...values) as Row[]),
    one: <Row>(sql: string, ...values: SQLInputValue[]) =>
      recovering(() => prepared(sql).get(...values) as Row | undefined),
    run: (sql, ...values) => recovering(() => Number(prepared(sql).run(...values).lastInsertRowid)),
    transaction: (safety, task) => (depth > 0 ? task() : recovering(() => transact(safety, task))),
    hasFlag: (flag) => database.one('SELECT 1 FROM flags WHERE name = ?', flag) !== undefined,
    setFlag(flag, on) {
      if (database.hasFlag(flag) === on) return;
      const sql = on ? 'INSERT INTO flags VALUES (?)' : 'DELETE FROM flags WHERE name = ?';
      database.transaction('quick', () => database.run(sql, flag));
    },
    scrub() {
      // secure_delete alone misses the copies that moving rows between pages leaves behind.
      recovering(() => connection.exec("INSERT INTO grams (grams) VALUES ('optimize'); VACUUM"));
      removeMigrationBackups(folder);
      if (database.one<{ busy: number }>('PRAGMA wal_checkpoint(TRUNCATE)')?.busy) {
        throw new HubError(
          'busy',
          'The entry is gone, but its traces stay until the other program that has the archive open closes it.',
        );
      }
    },
    onReplaced: replaced.on,
    close() {
      clearTimeout(checkpoint);
      connection.close();
    },
  };
  return database;
}
