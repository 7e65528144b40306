import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Key } from '../../base/encryption/key.ts';
import { sqliteCode } from '../../base/failure.ts';
import { entryPoint } from '../../base/installation.ts';

export interface IntegrityRequest {
  path: string;
  key: Key | undefined;
  /** Whether to check the JSON in each row too. */
  parsesRows: boolean;
}

/** Reads every page of a database. It runs on a worker thread, because a large database takes a while. */
export async function passesIntegrityCheck(request: IntegrityRequest): Promise<boolean> {
  try {
    return (await once(new Worker(entryPoint('integrity-thread'), { workerData: request }), 'message'))[0];
  } catch (error) {
    if (sqliteCode(error) === 'corrupt') return false;
    throw error;
  }
}
