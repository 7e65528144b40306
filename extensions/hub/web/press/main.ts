// The press: the only process that parses copied markup or fetches anything, so it can stall, swell or be killed.
import { endWithOwner, watchOwnerFromThread } from '../../extraction/reader/lifeline.ts';
import { explain } from '../../system/failure.ts';
import type { JobReply, Jobs } from '../jobs.ts';

const jobs: Jobs = {
  page: async (order) => (await import('./page.ts')).composeContent(order),
  code: async (html) => (await import('./markup.ts')).onlyCode(html),
  csv: async (content) => (await import('./markup.ts')).tableCsv(content),
  article: async ({ url, timeoutSeconds }) => (await import('./fetched.ts')).fetchClip(url, timeoutSeconds),
};

endWithOwner();
watchOwnerFromThread();
process.on('message', ({ name, input }: { name: keyof Jobs; input: never }) => {
  const send = (reply: JobReply): void => void process.send?.(reply);
  jobs[name](input).then(
    (result) => send({ result }),
    (error: unknown) => {
      const { code, message } = explain(error);
      send({ failure: { code, message } });
    },
  );
});
