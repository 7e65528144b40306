// The only module that loads the SQLite driver. It does so at the first open, which most commands never reach.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';

export type SqlValue = null | number | bigint | string | Uint8Array;
type Row = Record<string, SqlValue>;

export interface Statement {
  all(...values: SqlValue[]): Row[];
  get(...values: SqlValue[]): Row | undefined;
  run(...values: SqlValue[]): { lastInsertRowid: number | bigint };
}

export interface Connection {
  readonly isOpen: boolean;
  readonly isTransaction: boolean;
  exec(sql: string): void;
  prepare(sql: string): Statement;
  close(): void;
}

export interface OpenOptions {
  readOnly?: boolean;
  /** How long a statement waits for another connection's lock. */
  busyTimeoutMs?: number;
}

/** What is used of the driver. Its package does not export its types. */
interface Driver {
  new (
    path: string,
    options: { readonly: boolean; timeout: number },
  ): Pick<Connection, 'exec' | 'close'> & {
    open: boolean;
    inTransaction: boolean;
    prepare(sql: string): { [Name in keyof Statement]: (values: object) => ReturnType<Statement[Name]> };
  };
  SqliteError: new (message: string, code: string) => Error;
}

let driver: Driver | undefined;

function loadDriver(): Driver {
  // The package's main entry makes a whole diagnostic report of the process, only to name its C library.
  const entry = `better-sqlite3-multiple-ciphers/${process.platform}-${process.arch}`;
  return createRequire(import.meta.url)(entry);
}

export function openSqlite(
  path: string,
  { readOnly = false, busyTimeoutMs = 0 }: OpenOptions = {},
): Connection {
  driver ??= loadDriver();
  // The driver's own error for this has no code.
  if (!existsSync(dirname(path))) throw new driver.SqliteError('no such folder', 'SQLITE_CANTOPEN');
  const database = new driver(path, { readonly: readOnly, timeout: busyTimeoutMs });
  return {
    get isOpen() {
      return database.open;
    },
    get isTransaction() {
      return database.inTransaction;
    },
    exec: (sql) => void database.exec(sql),
    prepare(sql) {
      const statement = database.prepare(sql);
      // The driver takes `?1` and the like for named parameters.
      const bound = /\?\d/.test(sql)
        ? (values: SqlValue[]) => Object.fromEntries(values.map((value, index) => [index + 1, value]))
        : (values: SqlValue[]) => values;
      return {
        all: (...values) => statement.all(bound(values)),
        get: (...values) => statement.get(bound(values)),
        run: (...values) => statement.run(bound(values)),
      };
    },
    close: () => void database.close(),
  };
}
