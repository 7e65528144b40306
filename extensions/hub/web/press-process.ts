import { fork } from 'node:child_process';
import { HubError } from '#core/errors.ts';
import { entryPoint } from '../system/installation.ts';
import type { JobInput, JobReply, JobResult, Jobs } from './jobs.ts';

const workSeconds = 30;
const maxHeapMegabytes = 1024;

/** Runs one job in a process of its own. `waitSeconds` is how long the job may wait for the network. */
export function runJob<Name extends keyof Jobs>(
  name: Name,
  input: JobInput<Name>,
  signal: AbortSignal,
  waitSeconds = 0,
): Promise<JobResult<Name>> {
  const cancelled = new HubError('cancelled', 'Cancelled.');
  if (signal.aborted) return Promise.reject(cancelled);
  return new Promise((resolve, reject) => {
    // Libraries print warnings that quote the page.
    const child = fork(entryPoint('press'), {
      execArgv: [`--max-old-space-size=${maxHeapMegabytes}`],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const slow = new HubError(
      'timed_out',
      'The page took too long to lay out. Copy a smaller part, or save it as text.',
    );
    const timer = setTimeout(() => fail(slow), (waitSeconds + workSeconds) * 1000);
    const cancel = (): void => fail(cancelled);
    const crash = (): void =>
      fail(
        new HubError(
          'too_large',
          'The page is too large or too complex to lay out. Copy a smaller part, or save it as text.',
        ),
      );

    function end(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', cancel);
      process.off('exit', end);
      child.kill('SIGKILL');
    }
    function fail(error: unknown): void {
      end();
      reject(error);
    }

    signal.addEventListener('abort', cancel);
    process.on('exit', end);
    child.on('error', fail).on('exit', crash);
    child.on('message', (reply: JobReply) => {
      if ('failure' in reply) return fail(new HubError(reply.failure.code, reply.failure.message));
      end();
      resolve(reply.result as JobResult<Name>);
    });
    child.send({ name, input });
  });
}
