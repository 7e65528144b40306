import { jobRunner } from '../worker/client.ts';
import type { traceProvenance } from './provenance.ts';
import type { recycle } from './recycle-bin.ts';
import type { survey } from './scan.ts';

export type RetentionJobs = {
  survey: typeof survey;
  provenance: typeof traceProvenance;
  recycle: typeof recycle;
};

export const runJob = jobRunner<RetentionJobs>();
