import type { Failure } from '#core/errors.ts';
import { runInProcess } from '../../base/process/job-process.ts';
import type { ProviderJobs, ProviderUpdate } from './jobs.ts';

const crashed: Failure = {
  code: 'provider_failed',
  message: 'The process that talks to the provider ended early. Try again.',
};

/** Runs one job in the provider worker. Cancelling kills the process, which closes its connection. */
export function runProviderJob<Name extends keyof ProviderJobs>(
  name: Name,
  input: Parameters<ProviderJobs[Name]>[0],
  signal: AbortSignal,
  onUpdate?: (update: ProviderUpdate) => void,
): Promise<Awaited<ReturnType<ProviderJobs[Name]>>> {
  return runInProcess('provider-worker', { name, input }, { signal, crashed, onUpdate });
}
