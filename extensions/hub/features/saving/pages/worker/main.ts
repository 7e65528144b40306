// The page worker parses copied markup and downloads its pictures. Both can take unbounded time or memory, so
// they run in a process that can be killed.
import { serveJob } from '../../../../base/process/job-server.ts';
import type { PageJobs } from '../jobs.ts';

const jobs: PageJobs = {
  page: async (request) => (await import('./page.ts')).composeContent(request),
  code: async (html) => (await import('./markup.ts')).onlyCode(html),
  text: async (clip) => (await import('./markup.ts')).ungarbledText(clip),
  csv: async (content) => (await import('./markup.ts')).tableCsv(content),
};

serveJob<keyof PageJobs>((name, input) => jobs[name](input));
