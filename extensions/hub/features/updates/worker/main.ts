// The update worker asks the server for the latest release, and stages it. It can be killed at any point,
// because a version gets its folder's name only when all of it is checked and on the disk.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HubError } from '#core/errors.ts';
import type { Progress } from '#core/protocol/envelope.ts';
import type { UpdateOutcome } from '#core/protocol/methods/updates.ts';
import { compareVersions } from '#core/updates/version.ts';
import { renameWithRetry, syncFolder, syncTree } from '../../../base/fs/durable.ts';
import { readRecord } from '../../../base/fs/records.ts';
import { type BuildInfo, portableFolder } from '../../../base/installation.ts';
import { serveJob } from '../../../base/process/job-server.ts';
import {
  changeUpdateRecord,
  draftPath,
  lockUpdates,
  notesFileName,
  readUpdateRecord,
  removeBuild,
  removeDrafts,
} from '../folder.ts';
import type { UpdateJob } from '../request.ts';
import type { UpdateSource } from '../source.ts';
import { downloadedBuilds, readVersions, updatePath } from '../versions.ts';
import { findRelease, refused, type SignedRelease } from './repository.ts';
import { unpack } from './unpack.ts';

type Report = (progress: Progress) => void;

const lockWaitMs = 30 * 60_000;

serveJob(async (job: UpdateJob, source: UpdateSource, report: Report) => {
  const unlock = await lockUpdates(source.root, lockWaitMs);
  if (!unlock) throw new HubError('busy', 'Another SmrtHub is still downloading the update.');
  try {
    removeDrafts(source.root);
    return await update(job, source, report).finally(() => removeDrafts(source.root));
  } finally {
    unlock();
  }
});

async function update(job: UpdateJob, source: UpdateSource, report: Report): Promise<UpdateOutcome> {
  const { root, platform } = source;
  const release = await findRelease(source);
  const { current, staged } = readVersions(root);
  const { version: latest, notes, bytes } = release;
  const { version } = current;
  if (release.platform !== platform) throw refused(`it is a build for another platform than ${platform}`);
  const newest = (staged ?? current).version;
  if (compareVersions(latest, newest) < 0)
    throw refused(`the server offers ${latest}, which is older than ${newest}`);
  if (latest === version) return { status: 'current', version, latest };

  const hasFailed = readUpdateRecord(root).rejected?.version === latest;
  const isWanted = job === 'download' || (job === 'background' && !hasFailed);
  if (latest !== newest && isWanted) await stage(source, release, report);
  return { status: latest === newest || isWanted ? 'ready' : 'available', version, latest, notes, bytes };
}

async function stage(
  { root, platform }: UpdateSource,
  release: SignedRelease,
  report: Report,
): Promise<void> {
  // Versions that were replaced are deleted only now, because a command may have gone on running from one.
  const { current, staged } = readVersions(root);
  for (const build of downloadedBuilds(root))
    if (![current.folder, staged?.folder, portableFolder()].includes(build.folder)) removeBuild(root, build);

  const [archive, draft] = [draftPath(root, release.archive), draftPath(root, release.version)];
  await release.downloadTo(archive, report);
  await unpack(archive, draft);
  rmSync(archive);
  const built = readRecord<BuildInfo>(join(draft, 'app/package.json'));
  if (built?.platform !== platform) throw refused(`it is a build for another platform than ${platform}`);
  if (built.version !== release.version)
    throw refused(`its archive does not hold version ${release.version}`);
  writeFileSync(join(draft, notesFileName), release.notes);
  await syncTree(draft);
  changeUpdateRecord(root, {
    trials: undefined,
    rejected: undefined,
    dismissed: stillDismissed(root, release),
  });
  await renameWithRetry(draft, updatePath(root, release.version));
  await syncFolder(updatePath(root));
  // Otherwise it would be tried if the newer one is rejected.
  if (staged) removeBuild(root, staged);
}

/** A version that is tried again is news again. */
function stillDismissed(root: string, { version }: SignedRelease): string[] | undefined {
  return readUpdateRecord(root).dismissed?.filter((title) => !title.includes(version));
}
