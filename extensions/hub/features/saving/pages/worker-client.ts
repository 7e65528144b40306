import type { Failure } from '#core/errors.ts';
import { runInProcess } from '../../../base/process/job-process.ts';
import type { Jobs } from './jobs.ts';

const workSeconds = 30;
const maxHeapMegabytes = 1024;
const advice = 'Copy a smaller part, or save it as text.';
const missed: Failure = { code: 'timed_out', message: `The page took too long to lay out. ${advice}` };
const crashed: Failure = {
  code: 'too_large',
  message: `The page is too large or too complex to lay out. ${advice}`,
};

/** `waitSeconds` is how long the job may wait for the network. */
export function runJob<Name extends keyof Jobs>(
  name: Name,
  input: Parameters<Jobs[Name]>[0],
  signal: AbortSignal,
  waitSeconds = 0,
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  const deadline = { seconds: waitSeconds + workSeconds, missed };
  const execArgv = [`--max-old-space-size=${maxHeapMegabytes}`];
  return runInProcess('press', { name, input }, { signal, crashed, deadline, execArgv });
}
