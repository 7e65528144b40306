import { opendir, realpath, stat } from 'node:fs/promises';
import type { Space } from '#core/protocol/state.ts';
import { createQueue } from '../../base/async/queue.ts';
import { createSignal, type Signal } from '../../base/async/signal.ts';
import { mayBeRemote } from '../../base/fs/remote.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { isInside } from '../../store/archive/disk-files.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';

export interface Mount {
  /** The folder's device and inode. */
  identity: string;
  realRoot: string;
  isRemote: boolean;
}

export interface FollowedSpace extends Space {
  /** Absent while the space is offline. */
  mount?: Mount;
}

/** Knows which spaces are online. */
export interface Presence {
  /** As of the last `refresh`, the innermost folder first. */
  spaces(): FollowedSpace[];
  spaceAt(path: string): FollowedSpace | undefined;
  /** Looks at the list of spaces and at each folder again. */
  refresh(): Promise<void>;
  /** A cheaper test of whether `refresh` might find a difference. */
  mayHaveChanged(): Promise<boolean>;
  /** Emitted when a space is added or removed, goes offline, or comes back. */
  changed: Signal<void>;
}

export function createPresence({ spaces, archive }: { spaces: Catalogue; archive: Archive }): Presence {
  const { database } = archive;
  const [queue, changed] = [createQueue(), createSignal()];
  let followed: FollowedSpace[] = [];

  /**
   * A folder that is left where a disk was mounted is empty, and has another identity. One that a user emptied
   * still has its hidden records.
   */
  async function mountOf(space: Space): Promise<Mount | undefined> {
    const { root } = space;
    const identity = await folderIdentity(root);
    if (!identity || !spaces.isReachable(space)) return undefined;
    const noted: Record<string, string> = JSON.parse(database.note('spaceFolders') ?? '{}');
    const hadRecords = database.one('SELECT 1 FROM recordFiles WHERE root = ?', root) !== undefined;
    if ((hadRecords || (noted[root] ?? identity) !== identity) && (await isEmpty(root))) return undefined;
    if (noted[root] !== identity)
      database.setNote('spaceFolders', JSON.stringify({ ...noted, [root]: identity }));
    const known = followed.find((other) => other.root === root)?.mount;
    if (known?.identity === identity) return known;
    const realRoot = await realpath(root);
    return { identity, realRoot, isRemote: await mayBeRemote(realRoot) };
  }

  const summary = (): string =>
    JSON.stringify(followed.map(({ root, name, mount }) => [root, name, mount?.identity]));

  return {
    changed,
    spaces: () => followed,
    spaceAt: (path) => followed.find(({ root }) => isInside(path, root)),
    refresh: () =>
      queue.run(async () => {
        const before = summary();
        const found: FollowedSpace[] = [];
        for (const space of spaces.list())
          found.push({ ...space, mount: await mountOf(space).catch(ignoreFileError) });
        followed = found.sort((a, b) => b.root.length - a.root.length);
        spaces.offlineRoots.clear();
        for (const { root, mount } of followed) if (!mount) spaces.offlineRoots.add(root);
        if (summary() !== before) changed.emit();
      }),
    async mayHaveChanged() {
      for (const { root, mount } of followed)
        if ((await folderIdentity(root)) !== mount?.identity) return true;
      return false;
    },
  };
}

export function folderIdentity(folder: string): Promise<string | undefined> {
  return stat(folder).then(
    (stats) => (stats.isDirectory() ? `${stats.dev}:${stats.ino}` : undefined),
    () => undefined,
  );
}

async function isEmpty(folder: string): Promise<boolean> {
  const listing = await opendir(folder, { bufferSize: 1 });
  return (await listing.read().finally(() => listing.close())) === null;
}

/** A folder that cannot be read is offline. A fault of the archive is not the folder's. */
function ignoreFileError(error: unknown): undefined {
  if (!Object(error).syscall) throw error;
}
