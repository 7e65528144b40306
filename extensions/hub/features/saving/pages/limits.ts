import type { Failure } from '#core/errors.ts';
import type { JobOptions } from '../../../base/process/job-process.ts';

const workSeconds = 30;
// Near this V8 collects garbage harder, which keeps more pages under the cap on a worker's memory.
const maxHeapMegabytes = 768;
const advice = 'Copy a smaller part, or save it as text.';
const timedOut: Failure = { code: 'timed_out', message: `The page took too long to lay out. ${advice}` };
const crashed: Failure = {
  code: 'too_large',
  message: `The page is too large or too complex to lay out. ${advice}`,
};

/**
 * The time and memory limits of a process that parses a web page. `waitSeconds` is extra time for the
 * network.
 */
export function pageLimits(waitSeconds: number): Omit<JobOptions<never>, 'signal'> {
  return {
    crashed,
    deadline: { seconds: waitSeconds + workSeconds, timedOut },
    // An employer's proxy may sign sites with a certificate that only the system trusts.
    env: { NODE_USE_SYSTEM_CA: '1', ...process.env },
    execArgv: [`--max-old-space-size=${maxHeapMegabytes}`],
  };
}
