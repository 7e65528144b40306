// The page worker parses copied markup and downloads its pictures. Both can take unbounded time or memory, so
// they run in a process that can be killed.
import { serveJob } from '../../../../base/process/job-server.ts';
import { watchOwnerFromThread } from '../../../../base/process/lifeline.ts';
import type { Jobs } from '../jobs.ts';

const jobs: Jobs = {
  page: async (order) => (await import('./page.ts')).composeContent(order),
  code: async (html) => (await import('./markup.ts')).onlyCode(html),
  csv: async (content) => (await import('./markup.ts')).tableCsv(content),
};

watchOwnerFromThread();
serveJob<keyof Jobs>((name, input) => jobs[name](input));
