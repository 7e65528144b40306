import { writeSync } from 'node:fs';
import { HubError } from '#core/errors.ts';
import { toHubError } from '../../base/failure.ts';
import type { Paths } from '../../base/paths.ts';
import type { Hub } from '../../hub.ts';
import { damagedCopies } from '../../store/archive/database-file.ts';
import { joinTrial } from './data-copy.ts';
import { healthyVerdict, lockedVerdict, verdictPrefix } from './verdict.ts';

/** Opens the hub, which migrates the data, uses it, closes it, and prints the verdict. It serves nobody. */
export async function judgeHub(paths: Paths, open: () => Promise<Hub>): Promise<void> {
  const release = joinTrial(paths);
  if (!release) return;
  const verdict = await useHub(paths, open).catch((error: unknown) => toHubError(error).message);
  writeSync(process.stdout.fd, `${verdictPrefix}${verdict}\n`);
  // The lock is kept until the exit, because a hub that failed to open may still be writing.
  process.once('exit', release);
}

async function useHub(paths: Paths, open: () => Promise<Hub>): Promise<string> {
  const setAside = damagedCopies(paths.archive).length;
  const hub = await open();
  try {
    const { status, components } = await hub.call('hub.status', {});
    if (status === 'locked') return lockedVerdict;
    const { archive } = components;
    if (archive?.status === 'failed') throw new HubError('io_failed', archive.detail);
    if (damagedCopies(paths.archive).length > setAside)
      throw new HubError('archive_damaged', 'It could not read the archive.');
    for (const query of ['', 'the']) await hub.call('entry.search', { query });
    return healthyVerdict;
  } finally {
    await hub.stop();
  }
}
