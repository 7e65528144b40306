import type { Failure } from '#core/errors.ts';
import { runInProcess } from '../../base/process/job-process.ts';
import type { Errands, News } from './jobs.ts';

const crashed: Failure = {
  code: 'provider_failed',
  message: 'The process that talks to the provider ended early. Try again.',
};

/** Runs one job in the provider worker. Cancelling kills the process, which closes its connection. */
export function runErrand<Name extends keyof Errands>(
  name: Name,
  input: Parameters<Errands[Name]>[0],
  signal: AbortSignal,
  onNews?: (news: News) => void,
): Promise<Awaited<ReturnType<Errands[Name]>>> {
  return runInProcess('provider-worker', { name, input }, { signal, crashed, onNews });
}
