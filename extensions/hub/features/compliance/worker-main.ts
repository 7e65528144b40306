// The compliance worker reads logs, the archive and saved files in bulk, so that the hub stays small and keeps answering.

import { rmSync } from 'node:fs';
import { HubError } from '#core/errors.ts';
import type { Progress } from '#core/protocol/envelope.ts';
import type { Key } from '../../base/encryption/key.ts';
import { sqliteCode } from '../../base/failure.ts';
import { resolvePaths } from '../../base/paths.ts';
import { serveJob } from '../../base/process/job-server.ts';
import type { BundleJobs } from './bundles/jobs.ts';
import type { RetentionJobs } from './retention/jobs.ts';

type Jobs = BundleJobs & RetentionJobs;

const jobs: { [Name in keyof Jobs]: () => Promise<Jobs[Name]> } = {
  bundle: async () => (await import('./bundles/build.ts')).buildBundle,
  logPage: async () => (await import('./bundles/log-viewer.ts')).writeLogPage,
  scan: async () => (await import('./retention/scan.ts')).scan,
  provenance: async () => (await import('./retention/provenance.ts')).traceProvenance,
  recycle: async () => (await import('./retention/recycle-bin.ts')).recycle,
};
const progressEveryMs = 100;
const damaged = new HubError(
  'archive_damaged',
  'The archive is damaged. Run "smrthub reindex" to have it rebuilt.',
);

let progressAt = Number.NEGATIVE_INFINITY;

serveJob<keyof Jobs, Progress>(async (name, { input, key }: { input: never; key?: Key }, report) => {
  const { staging }: { staging?: string } = input;
  // If the parent process is killed, it cannot remove the staging folder, so the worker does.
  if (staging)
    process.prependListener('disconnect', () =>
      rmSync(staging, { recursive: true, force: true, maxRetries: 3 }),
    );
  try {
    return await (await jobs[name]())(input, {
      paths: resolvePaths(),
      key,
      progress(progress) {
        if (performance.now() - progressAt < progressEveryMs) return;
        progressAt = performance.now();
        report(progress);
      },
    });
  } catch (error) {
    throw sqliteCode(error) === 'corrupt' ? damaged : error;
  }
});
