import { runInProcess } from '../../../base/process/job-process.ts';
import type { Jobs } from './jobs.ts';
import { pageLimits } from './limits.ts';

/** `waitSeconds` is how long the job may wait for the network. */
export function runJob<Name extends keyof Jobs>(
  name: Name,
  input: Parameters<Jobs[Name]>[0],
  signal: AbortSignal,
  waitSeconds = 0,
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  return runInProcess('page-worker', { name, input }, { signal, ...pageLimits(waitSeconds) });
}
