import type { Connection, SqlValue, Statement } from '../../base/sqlite.ts';

/**
 * Single values stored by name in the `notes` table.
 * - `indexedFrom`: entries with a lower `seq` are not indexed yet.
 * - `backupId`: the id of this archive's automatic backup.
 * - `clock`: the system's time when it was last looked at.
 * - `clockJumps`: JSON of the clock's jumps that expiry does not count.
 * - `chainStartedAt`: ledger lines older than this belong to a lost chain.
 * - `spaceFolders`: the device and inode that each space's folder last had, as JSON.
 * - `publishedSpaces`: the spaces, and whether each shared, when every save was last queued for their records.
 * - `home`: the data folder's last known path.
 * - `owedBelow`: history with a lower `seq` is still to be restored from the automatic backup.
 * - `collection`: JSON of the identities of the copies being collected, or of null.
 * - `historyDays`: the value of `history.days` that is in force.
 * - `historyMaxBytes`: likewise for `history.maxBytes`.
 * - `historyBytes`: an upper bound of the size of history.
 * - `holds`: the ledger's copy of every legal hold, as JSON.
 * - `readFormats`: the extensions of the files that have been queued for extraction.
 * - `isWiped`: only the pages in the write-ahead log can have slack that is not wiped.
 * - `lowerLimits`: JSON of the lower limits of history that are waiting to take over.
 */
interface Notes {
  indexedFrom: number;
  backupId: string;
  clock: number;
  clockJumps: string;
  chainStartedAt: number;
  spaceFolders: string;
  publishedSpaces: string;
  home: string;
  owedBelow: number;
  collection: string;
  historyDays: number;
  historyMaxBytes: number;
  historyBytes: number;
  holds: string;
  readFormats: string;
  isWiped: number;
  lowerLimits: string;
  /** Only in a backup: the number of the last change copied to it. */
  through: number;
}

export interface Queries {
  all<Row>(sql: string, ...values: SqlValue[]): Row[];
  one<Row>(sql: string, ...values: SqlValue[]): Row | undefined;
  /** Returns the id of the last row inserted. */
  run(sql: string, ...values: SqlValue[]): number;
  note<Name extends keyof Notes>(name: Name): Notes[Name] | undefined;
  setNote<Name extends keyof Notes>(name: Name, value: Notes[Name]): void;
}

const maxCachedStatements = 100;

export function queriesOn(connection: Connection): Queries {
  const statements = new Map<string, Statement>();

  function prepared(sql: string): Statement {
    if (statements.size > maxCachedStatements) statements.clear();
    const statement = statements.get(sql) ?? connection.prepare(sql);
    statements.set(sql, statement);
    return statement;
  }

  return {
    all: <Row>(sql: string, ...values: SqlValue[]) => prepared(sql).all(...values) as Row[],
    one: <Row>(sql: string, ...values: SqlValue[]) => prepared(sql).get(...values) as Row | undefined,
    run: (sql, ...values) => Number(prepared(sql).run(...values).lastInsertRowid),
    note: (name) => prepared('SELECT value FROM notes WHERE name = ?').get(name)?.value as never,
    setNote: (name, value) => void prepared('REPLACE INTO notes VALUES (?, ?)').run(name, value),
  };
}

export function inTransaction<Value>(connection: Connection, task: () => Value): Value {
  connection.exec('BEGIN IMMEDIATE');
  try {
    const value = task();
    connection.exec('COMMIT');
    return value;
  } catch (error) {
    if (connection.isTransaction) connection.exec('ROLLBACK');
    throw error;
  }
}
