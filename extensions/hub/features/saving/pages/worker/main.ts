// The press: the only process that parses copied markup or fetches anything, so it can stall, swell or be killed.
import { serveJob } from '../../../../base/process/job-server.ts';
import { watchOwnerFromThread } from '../../../../base/process/lifeline.ts';
import type { Jobs } from '../jobs.ts';

const jobs: Jobs = {
  page: async (order) => (await import('./page.ts')).composeContent(order),
  code: async (html) => (await import('./markup.ts')).onlyCode(html),
  csv: async (content) => (await import('./markup.ts')).tableCsv(content),
  article: async ({ url, timeoutSeconds }) =>
    (await import('../../../web/fetch-clip.ts')).fetchClip(url, timeoutSeconds),
};

watchOwnerFromThread();
serveJob<keyof Jobs>((name, input) => jobs[name](input));
