import type { Progress } from '#core/protocol/envelope.ts';
import type { Key } from '../../../base/encryption/key.ts';
import type { CallContext } from '../../../base/handlers.ts';
import type { Paths } from '../../../base/paths.ts';
import { runInProcess } from '../../../base/process/job-process.ts';

/** The second argument of a job in the compliance worker. */
export interface JobContext {
  paths: Paths;
  /** The archive's key, if it has one. */
  key: Key | undefined;
  progress(progress: Progress): void;
}

type Job = (input: never, context: JobContext) => unknown;

/** Runs one job in a new worker process. Settles only after the process has exited, so that it holds no file open. */
export type RunJob<Jobs extends Record<string, Job>> = <Name extends keyof Jobs & string>(
  name: Name,
  input: Parameters<Jobs[Name]>[0],
  context: Pick<CallContext, 'signal' | 'progress' | 'log'> & { key?: Key },
) => Promise<Awaited<ReturnType<Jobs[Name]>>>;

export function jobRunner<Jobs extends Record<string, Job>>(): RunJob<Jobs> {
  return (name, input, { signal, progress, log, key }) =>
    runInProcess(
      'compliance-worker',
      { name, input: { input, key } },
      {
        signal,
        crashed: { code: 'internal', message: 'The process that did the work ended early. Try again.' },
        execArgv: ['--max-semi-space-size=8', '--max-old-space-size=768'],
        serialization: 'json',
        onUpdate: progress,
        onFailure: (fields) => log.warn('compliance-worker.failed', { job: name, ...fields }),
      },
    );
}
