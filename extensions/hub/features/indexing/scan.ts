import { basename, dirname } from 'node:path';
import { type DiskFile, isInside, rangeInside } from '../../store/archive/disk-files.ts';
import { forgottenTest } from '../../store/archive/forgotten-files.ts';
import type { FollowContext } from './context.ts';
import { stampOf, statsIfReadable } from './observe.ts';
import type { FollowedSpace } from './presence.ts';
import { filesUnder, isIgnoredName, ownFolders } from './walk.ts';

// Finds the paths at which the disk may differ from the archive, by names, sizes and times alone.

export interface Suspects {
  /** Paths that the archive lists. */
  changed: Set<string>;
  /** Files that have not been read yet. They can wait. */
  unread: Set<string>;
}

/** `changes` trusts the stamps, `absences` also looks again at files that are gone, and `everything` trusts nothing. */
export type Depth = 'changes' | 'absences' | 'everything';

const pageSize = 200;
// Listing a folder takes about as long as looking at this many files.
const folderCost = 5;

/** Scans a folder of a space, and calls `onFolder` before it lists each one. Returns its cost, counted in files. */
export async function scanFolder(
  context: FollowContext,
  space: FollowedSpace,
  folder: string,
  { depth, suspects, onFolder }: { depth: Depth; suspects: Suspects; onFolder(path: string): void },
): Promise<number> {
  const { archive, presence, pace } = context;
  const { database } = archive;
  const isExcluded = exclusionTest(context, space);
  let cost = 0;
  const isSkipped = (path: string, isFolder: boolean): boolean => {
    cost += isFolder ? folderCost : 1;
    if (!isFolder) return database.one('SELECT 1 FROM diskFiles WHERE path = ?', path) !== undefined;
    if (isExcluded(path)) return true;
    onFolder(path);
    return false;
  };
  const isFolder = folder === space.root || (await statsIfReadable(folder, space))?.isDirectory();
  if (space.mount && isFolder && isIndexable(context, space, folder)) {
    onFolder(folder);
    for await (const path of filesUnder(folder, isSkipped, pace)) suspects.unread.add(path);
  }

  const [start, end] = rangeInside(folder);
  for (let after: [string, number] = [start, 0]; ; ) {
    const page = database.all<Pick<DiskFile, 'path' | 'stamp' | 'state'> & { rowid: number }>(
      'SELECT rowid, path, stamp, state FROM diskFiles WHERE (path, rowid) > (?, ?) AND path < ? ORDER BY path, rowid LIMIT ?',
      ...after,
      end,
      pageSize,
    );
    for (const { path, stamp, state, rowid } of page) {
      after = [path, rowid];
      await pace();
      if (presence.spaceAt(path)?.root !== space.root) continue;
      if (depth === 'everything' || (depth === 'absences' && state !== 'present')) suspects.changed.add(path);
      else {
        const now = stampOf(await statsIfReadable(path, space));
        if (now !== stamp) (stamp === '' && now !== 'missing' ? suspects.unread : suspects.changed).add(path);
      }
    }
    if (page.length < pageSize) return cost;
  }
}

/** The listed files that are in no space: saves to other folders, and the files of spaces that were removed. */
export function pathsOutside({ archive, presence }: FollowContext): string[] {
  const ranges = presence.spaces().map(({ root }) => rangeInside(root));
  const conditions = ranges.map(() => ' AND NOT (path > ? AND path < ?)').join('');
  return archive.database
    .all<{ path: string }>(`SELECT path FROM diskFiles WHERE true${conditions}`, ...ranges.flat())
    .map(({ path }) => path);
}

/** Whether a scan of the whole space would come to this path. */
export function isIndexable(context: FollowContext, space: FollowedSpace, path: string): boolean {
  const isExcluded = exclusionTest(context, space);
  for (let step = path; isInside(step, space.root) && step !== space.root; step = dirname(step))
    if (isIgnoredName(basename(step)) || isExcluded(step)) return false;
  return true;
}

/** A space nested in another is scanned by itself. */
function exclusionTest(
  { paths, archive, presence }: FollowContext,
  space: FollowedSpace,
): (folder: string) => boolean {
  const others = presence.spaces().filter(({ root }) => root !== space.root);
  const elsewhere = new Set([...ownFolders(paths), ...others.map(({ root }) => root)]);
  const isForgotten = forgottenTest(archive.database);
  return (folder) => elsewhere.has(folder) || isForgotten({ path: folder });
}
