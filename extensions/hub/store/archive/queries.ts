import type { Connection, SqlValue, Statement } from '../../base/sqlite.ts';

/**
 * `indexedFrom`: older entries are not in the index yet. `backupId`: the automatic backup that follows this archive.
 * `clock`: the last time that was believed. `chainStartedAt`: what was logged earlier belongs to a lost chain.
 * `knownSpaces`: the ids of the spaces whose files have been indexed. `home`: where the data folder was.
 * `owedBelow`: older history has yet to come back from the automatic backup. `historyDays`: the last period that was
 * set for history, and `historyDaysLostAt`: when it was found to be set no longer.
 */
interface Notes {
  indexedFrom: number;
  backupId: string;
  clock: number;
  chainStartedAt: number;
  knownSpaces: string;
  home: string;
  owedBelow: number;
  historyDays: number;
  historyDaysLostAt: number;
  /** In a backup: the number of the last change that it holds. */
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
