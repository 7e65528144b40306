import { jobRunner } from '../worker/client.ts';
import type { buildBundle } from './build.ts';
import type { writeLogPage } from './log-viewer.ts';

export type BundleJobs = {
  bundle: typeof buildBundle;
  logPage: typeof writeLogPage;
};

export const runJob = jobRunner<BundleJobs>();
