import { explain } from '../failure.ts';
import { errorFields } from '../logs/logger.ts';
import type { JobReply } from './job-process.ts';
import { endWithOwner } from './lifeline.ts';

/** The child's side of `runInProcess`. It runs one request, and the parent kills it after the reply. */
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
