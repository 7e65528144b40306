import type { Key } from '../../base/encryption/key.ts';
import type { Paths } from '../../base/paths.ts';
import { openSqlite } from '../../base/sqlite.ts';
import { databasePath } from './database-file.ts';
import { type Queries, queriesOn } from './queries.ts';

/**
 * Opens the archive read-only, beside the hub. Keep each query short, because an open read blocks an erasure.
 */
export function readArchive(paths: Paths, key: Key | undefined): Queries & { close(): void } {
  const connection = openSqlite(databasePath(paths.archive), { key, readOnly: true, busyTimeoutMs: 30_000 });
  return { ...queriesOn(connection), close: () => connection.close() };
}
