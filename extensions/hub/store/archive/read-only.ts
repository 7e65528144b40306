import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import type { Paths } from '../../base/paths.ts';
import { type Queries, queriesOn } from './queries.ts';

/** Reads beside the hub, which stays the only writer. Each query is short, so that it never holds up an erasure. */
export function readArchive(paths: Paths): Queries & { close(): void } {
  const connection = new DatabaseSync(join(paths.archive, 'archive.db'), { readOnly: true });
  connection.exec('PRAGMA busy_timeout = 30000');
  return { ...queriesOn(connection), close: () => connection.close() };
}
