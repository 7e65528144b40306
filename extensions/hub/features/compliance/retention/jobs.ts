import { jobRunner } from '../worker/client.ts';
import type { traceProvenance } from './provenance.ts';
import type { recycle } from './recycle-bin.ts';
import type { scan } from './scan.ts';

export type RetentionJobs = {
  scan: typeof scan;
  provenance: typeof traceProvenance;
  recycle: typeof recycle;
};

export const runJob = jobRunner<RetentionJobs>();
