import type { CallContext } from '../../../base/handlers.ts';
import { runInProcess } from '../../../base/process/job-process.ts';
import type { JobInput, JobResult, Jobs } from './jobs.ts';

/** Runs one job in a process of its own, and settles once that has gone and holds no file open. */
export function examine<Name extends keyof Jobs>(
  name: Name,
  input: JobInput<Name>,
  { signal, progress, log }: Pick<CallContext, 'signal' | 'progress' | 'log'>,
): Promise<JobResult<Name>> {
  return runInProcess(
    'examiner',
    { name, input },
    {
      signal,
      crashed: { code: 'internal', message: 'The process that did the work ended early. Try again.' },
      execArgv: ['--max-semi-space-size=8', '--max-old-space-size=1024'],
      serialization: 'json',
      onNews: progress,
      onFailure: (fields) => log.warn('examiner.failed', { job: name, ...fields }),
    },
  );
}
