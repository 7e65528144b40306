import { runInProcess } from '../../../base/process/job-process.ts';
import type { PageJobs } from './jobs.ts';
import { pageLimits } from './limits.ts';

/** `waitSeconds` is how long the job may wait for the network. */
export function runPageJob<Name extends keyof PageJobs>(
  name: Name,
  input: Parameters<PageJobs[Name]>[0],
  signal: AbortSignal,
  waitSeconds = 0,
): Promise<Awaited<ReturnType<PageJobs[Name]>>> {
  return runInProcess('page-worker', { name, input }, { signal, ...pageLimits(waitSeconds) });
}
