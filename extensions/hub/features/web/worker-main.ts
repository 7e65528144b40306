// The article worker downloads a page and finds its article, in a process that can be killed if that goes wrong.
import { serveJob } from '../../base/process/job-server.ts';
import { fetchClip } from './fetch-clip.ts';
import type { ArticleRequest } from './worker-client.ts';

serveJob((_, { url, timeoutSeconds, wholePage }: ArticleRequest) =>
  fetchClip(url, timeoutSeconds, wholePage),
);
