import { explain } from '../failure.ts';
import { errorFields } from '../logs/logger.ts';
import type { JobReply } from './job-process.ts';
import { endWithOwner } from './lifeline.ts';

/** The other end of `runInProcess`. It waits for its one order, and is killed once it has answered. */
export function serveJob<Name extends string, News = never>(
  run: (name: Name, input: never, report: (news: News) => void) => Promise<unknown>,
): void {
  const send = (reply: JobReply): void => void process.send?.(reply, () => {});
  endWithOwner();
  process.once('message', async ({ name, input }: { name: Name; input: never }) => {
    try {
      send({ result: await run(name, input, (news) => send({ news })) });
    } catch (error) {
      const { code, message } = explain(error);
      send({ failure: { code, message }, fields: errorFields(error) });
    }
  });
}
