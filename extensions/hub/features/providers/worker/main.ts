// The provider worker is the only process that loads the vendors' SDK, reads a stored key or contacts a
// provider.
import { serveJob } from '../../../base/process/job-server.ts';
import type { ProviderJobs, ProviderUpdate } from '../jobs.ts';
import { storeKey } from './keys.ts';
import { listModels } from './models.ts';

const jobs: ProviderJobs = {
  ask: async (question, report) => (await import('./ask.ts')).ask(question, report),
  models: listModels,
  storeKey,
};

serveJob<keyof ProviderJobs, ProviderUpdate>((name, input, report) => jobs[name](input, report));
