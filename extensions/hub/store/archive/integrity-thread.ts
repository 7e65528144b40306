import { parentPort, workerData } from 'node:worker_threads';
import { openSqlite } from '../../base/sqlite.ts';
import type { IntegrityRequest } from './integrity.ts';

// SQLite's integrity check does not look inside a row's values.
const garbledRow = 'SELECT 1 FROM entries WHERE NOT (json_valid(source) AND json_valid(files))';

function check({ path, key, parsesRows }: IntegrityRequest): boolean {
  const database = openSqlite(path, { key, readOnly: true, busyTimeoutMs: 2000 });
  try {
    if (database.prepare('PRAGMA integrity_check(1)').get()?.integrity_check !== 'ok') return false;
    return !(parsesRows && database.prepare(garbledRow).get());
  } finally {
    database.close();
  }
}

parentPort?.postMessage(check(workerData));
