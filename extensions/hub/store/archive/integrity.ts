import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { sqliteCode } from '../../base/failure.ts';

const check = `
  const { parentPort, workerData } = process.getBuiltinModule('node:worker_threads');
  const database = new (process.getBuiltinModule('node:sqlite').DatabaseSync)(workerData.path, { readOnly: true });
  let verdict;
  try {
    database.exec('PRAGMA busy_timeout = 2000');
    verdict = database.prepare('PRAGMA integrity_check(1)').get().integrity_check;
    // Damage within a row gets past that check.
    const garbled = 'SELECT 1 FROM entries WHERE NOT (json_valid(source) AND json_valid(files))';
    if (verdict === 'ok' && workerData.parsesRows && database.prepare(garbled).get()) verdict = 'garbled';
  } finally {
    database.close();
  }
  parentPort.postMessage(verdict === 'ok');`;

/** Reads every page of a database, on another thread because a large one takes a while. */
export async function isSound(path: string, parsesRows: boolean): Promise<boolean> {
  try {
    return (await once(new Worker(check, { eval: true, workerData: { path, parsesRows } }), 'message'))[0];
  } catch (error) {
    if (sqliteCode(error) === 'corrupt') return false;
    throw error;
  }
}
