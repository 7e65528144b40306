import { toHubError } from '../failure.ts';
import { errorFields } from '../logs/logger.ts';
import type { JobReply } from './job-process.ts';
import { exitWithParent, startWatchdog } from './parent-watchdog.ts';

/** The child's side of `runInProcess`. It runs one request, and the parent kills it after the reply. */
export function serveJob<Name extends string, Update = never>(
  run: (name: Name, input: never, report: (update: Update) => void) => Promise<unknown>,
): void {
  const send = (reply: JobReply): void => void process.send?.(reply, () => {});
  exitWithParent();
  startWatchdog();
  process.once('message', async ({ name, input }: { name: Name; input: never }) => {
    try {
      send({ result: await run(name, input, (update) => send({ update })) });
    } catch (error) {
      const { code, message } = toHubError(error);
      send({ failure: { code, message }, fields: errorFields(error) });
    }
  });
}
