// The only module that loads the SQLite driver. It does so at the first open, which most commands never reach.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cipherSettings } from './encryption/database-key.ts';
import type { Key } from './encryption/key.ts';

export type SqlValue = null | number | bigint | string | Uint8Array;
type Row = Record<string, SqlValue>;

export interface Statement {
  all(...values: SqlValue[]): Row[];
  get(...values: SqlValue[]): Row | undefined;
  run(...values: SqlValue[]): { lastInsertRowid: number | bigint };
}

export interface Connection {
  readonly path: string;
  readonly key: Key | undefined;
  readonly isOpen: boolean;
  readonly isTransaction: boolean;
  exec(sql: string): void;
  prepare(sql: string): Statement;
  /** Writes a compact copy to a missing or empty file, encrypted with this key or not at all. */
  copyTo(path: string, key: Key | undefined): void;
  close(): void;
}

export interface OpenOptions {
  key?: Key;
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
  // The driver reads this at its first open. Only a URI can give a copy a key of its own.
  process.env.SQLITE_USE_URI = '1';
  try {
    const loaded: Driver = createRequire(import.meta.url)(entry);
    new loaded(':memory:', { readonly: false, timeout: 0 }).close();
    return loaded;
  } finally {
    delete process.env.SQLITE_USE_URI;
  }
}

export function openSqlite(
  path: string,
  { key, readOnly = false, busyTimeoutMs = 0 }: OpenOptions = {},
): Connection {
  driver ??= loadDriver();
  const { SqliteError } = driver;
  // The driver's own error for this has no code.
  if (!existsSync(dirname(path))) throw new SqliteError('no such folder', 'SQLITE_CANTOPEN');
  const database = new driver(path, { readonly: readOnly, timeout: busyTimeoutMs });
  // SQLite's temporary files are not encrypted.
  const settings = key ? { ...cipherSettings(key), temp_store: 'memory' } : {};
  for (const [name, value] of Object.entries(settings)) database.exec(`PRAGMA ${name} = "${value}"`);
  return {
    path,
    key,
    copyTo(target, targetKey) {
      try {
        database.prepare('VACUUM INTO ?').run([uriOf(target, targetKey)]);
      } catch (error) {
        // SQLite's message may quote the URI, and so the key.
        throw new SqliteError('the copy failed', String(Object(error).code));
      }
    },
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

function uriOf(path: string, key: Key | undefined): string {
  const { host, pathname } = pathToFileURL(path);
  const query = new URLSearchParams(key ? cipherSettings(key) : { key: '' });
  // SQLite takes a Windows share as part of the path, not as a host.
  return `file://${host && `//${host}`}${pathname}?${query}`;
}
