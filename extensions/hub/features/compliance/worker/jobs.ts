import type { Progress } from '#core/protocol/envelope.ts';
import type { Paths } from '../../../base/paths.ts';
import type { buildBundle } from '../bundles/bundle.ts';
import type { writeLogPage } from '../bundles/log-viewer.ts';
import type { traceProvenance } from '../retention/provenance.ts';
import type { recycle } from '../retention/recycle-bin.ts';
import type { survey } from '../retention/survey.ts';

export interface Bench {
  paths: Paths;
  progress(progress: Progress): void;
}

export interface Jobs {
  bundle: typeof buildBundle;
  logPage: typeof writeLogPage;
  survey: typeof survey;
  provenance: typeof traceProvenance;
  recycle: typeof recycle;
}

export type JobInput<Name extends keyof Jobs> = Parameters<Jobs[Name]>[0];
export type JobResult<Name extends keyof Jobs> = Awaited<ReturnType<Jobs[Name]>>;
