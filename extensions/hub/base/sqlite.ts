// The only module that imports the SQLite driver.
import { DatabaseSync, type SQLInputValue, type StatementSync } from 'node:sqlite';

export type Connection = DatabaseSync;
export type Statement = StatementSync;
export type SqlValue = SQLInputValue;

export interface OpenOptions {
  readOnly?: boolean;
  /** How long a statement waits for another connection's lock. */
  busyTimeoutMs?: number;
}

export function openSqlite(
  path: string,
  { readOnly = false, busyTimeoutMs = 0 }: OpenOptions = {},
): Connection {
  return new DatabaseSync(path, { readOnly, timeout: busyTimeoutMs });
}
