import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { sqliteCode } from '../../base/failure.ts';
import { entryPoint } from '../../base/installation.ts';

export interface IntegrityRequest {
  path: string;
  /** Also parses the JSON in each row. */
  parsesRows: boolean;
}

/** Reads every page of a database, on another thread because a large one takes a while. */
export async function passesIntegrityCheck(request: IntegrityRequest): Promise<boolean> {
  try {
    return (await once(new Worker(entryPoint('integrity-thread'), { workerData: request }), 'message'))[0];
  } catch (error) {
    if (sqliteCode(error) === 'corrupt') return false;
    throw error;
  }
}
