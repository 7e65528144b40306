import { errorFields } from '../../base/logs/logger.ts';
import { type DiskFile, diskFilesAt, updateDiskFile } from '../../store/archive/disk-files.ts';
import { findEntry } from '../../store/archive/entries.ts';
import { filesOf, isFound } from '../../store/archive/rows.ts';
import type { FollowContext } from './context.ts';
import { addFoundFiles } from './found-files.ts';
import { absentWithInode, findMovedFolder, foundCopyOf, rules } from './moves.ts';
import { fileIdOf, observe, type Seen, type SeenFile, stampOf, statsIfReadable } from './observe.ts';
import { refreshEntry, type Stamps } from './refresh.ts';

// Brings search into line with the disk at some paths. It never touches the hash chain.

export interface Reconciled {
  /** Paths to look at later: new files that were not urgent, and files whose entry has gone. */
  postponed: string[];
  /** Paths that a save is still writing. */
  busy: string[];
  /** The files that now have an entry of their own. */
  added: SeenFile[];
  unreadable: string[];
  hasChanged: boolean;
}

/** The stamps of the files that got no entry, so that they are not read again until they change. */
export type PassedOver = Map<string, string>;

/** This many new files are read at once. The rest wait, so that they cannot hold up later changes. */
export const batchFiles = 100;
// Reading a larger file would hold up other changes. Its moves are known by its inode.
const maxHashedBytes = 256 * 1024 * 1024;

export async function reconcile(
  context: FollowContext,
  paths: Iterable<string>,
  passedOver: PassedOver,
): Promise<Reconciled> {
  const { archive, presence, pace, log } = context;
  const { database, journal } = archive;
  const result: Reconciled = { postponed: [], busy: [], added: [], unreadable: [], hasChanged: false };
  // A stamp is stored only with the entry's new state, so that the next scan repeats whatever a crash cut short.
  const touched = new Map<string, Stamps>();
  const [absent, arrivals, unlisted]: [DiskFile[], SeenFile[], string[]] = [[], [], []];
  const replaced = new Set<string>();

  function touch(
    file: DiskFile,
    change: Partial<DiskFile>,
    { stamp, fileId }: Pick<Seen, 'stamp' | 'fileId'>,
  ): void {
    if (Object.keys(change).length > 0)
      database.transaction('quick', () => updateDiskFile(database, file, change));
    const stamps: Stamps = touched.get(file.entryId) ?? new Map();
    touched.set(file.entryId, stamps.set(file.part, { stamp, fileId: fileId ?? file.fileId }));
  }

  function moveTo(
    file: DiskFile,
    seen: Pick<DiskFile, 'path' | 'bytes' | 'stamp' | 'fileId'> & { sha256?: string | null },
  ): void {
    const { path, bytes, sha256 = null } = seen;
    touch(file, { path, bytes, sha256, state: 'present', stamp: '' }, seen);
  }

  async function look(path: string, listed: DiskFile[]): Promise<Seen | undefined> {
    await pace();
    if (journal.isBeingWritten(path)) return void result.busy.push(path);
    try {
      return await observe(path, presence.spaceAt(path), (file) => {
        const before = absentWithInode(database, file.fileId);
        // The files in a folder that was moved keep their stamps.
        if (before?.sha256 && before.stamp && before.stamp === file.stamp) return before.sha256;
        return (
          file.bytes <= maxHashedBytes ||
          [...listed, ...absent].some(({ bytes, sha256 }) => sha256 && bytes === file.bytes)
        );
      });
    } catch (error) {
      if (!Object(error).syscall) throw error;
      log.debug('index.unreadable', errorFields(error));
      return void result.unreadable.push(path);
    }
  }

  /** A link is not followed. A save that SmrtHub wrote through one is left as it is. */
  function isLeftAlone(file: DiskFile, seen: Seen): boolean {
    const row = seen.kind === 'linked' && findEntry(database, file.entryId);
    return Boolean(row && !filesOf(row)[file.part]?.foreign);
  }

  // 1. Which of the listed files are still where they were?
  for (const path of paths) {
    const listed = diskFilesAt(database, path);
    if (listed.length === 0) unlisted.push(path);
    const seen = listed.length > 0 && (await look(path, listed));
    if (!seen) continue;
    const owners = listed.filter((file) => isAsListed(file, seen) || isLeftAlone(file, seen));
    for (const file of listed) {
      const state = owners.includes(file) ? 'present' : seen.kind === 'away' ? 'away' : 'lost';
      if (state !== 'present') absent.push({ ...file, state });
      if (state === 'present' && file.state === state && file.stamp === seen.stamp) continue;
      touch(file, file.state === state ? {} : { state }, state === 'present' ? seen : { stamp: seen.stamp });
    }
    if (seen.kind !== 'file' || owners.length > 0) continue;
    arrivals.push(seen);
    replaced.add(path);
  }

  // 2. Which new files might be the ones that went?
  const [sizes, inodes] = [
    new Set(absent.map(({ bytes }) => bytes)),
    new Set(absent.map(({ fileId }) => fileId)),
  ];
  for (const [index, path] of unlisted.entries()) {
    if (index >= batchFiles && absent.length === 0) {
      result.postponed.push(path);
      continue;
    }
    await pace();
    const stats = await statsIfReadable(path, presence.spaceAt(path));
    // Node cannot open a file whose name is not UTF-8.
    if (!stats && path.includes('\ufffd')) result.unreadable.push(path);
    if (!stats?.isFile() || passedOver.get(path) === stampOf(stats)) continue;
    if (index >= batchFiles && !sizes.has(stats.size) && !inodes.has(fileIdOf(stats)))
      result.postponed.push(path);
    else {
      const seen = await look(path, []);
      if (seen?.kind === 'file') arrivals.push(seen);
    }
  }

  // 3. Match them.
  const unmatched = new Set(arrivals);
  for (const rule of rules)
    for (const file of unmatched) {
      await pace();
      const listed = rule(database, file, replaced);
      if (!listed) continue;
      moveTo(listed, file);
      unmatched.delete(file);
    }
  for (const file of absent) {
    await pace();
    const isAbsent = diskFilesAt(database, file.path).some(
      ({ entryId, part, state }) => entryId === file.entryId && part === file.part && state !== 'present',
    );
    const row = isAbsent && findEntry(database, file.entryId);
    if (!row || isFound(row)) continue;
    const folder = file.bytes === null && (await findMovedFolder(context, file, unlisted));
    const copy = folder ? { ...file, path: folder, stamp: 'folder' } : foundCopyOf(database, file);
    if (copy) moveTo(file, copy);
  }

  // 4. Show the result.
  for (const [entryId, stamps] of touched) {
    await pace();
    const { hasChanged, released } = await refreshEntry(context, entryId, stamps);
    result.hasChanged ||= hasChanged;
    result.postponed.push(...released);
  }
  const skipped = new Set(await addFoundFiles(context, [...unmatched]));
  for (const { path, stamp } of skipped) passedOver.set(path, stamp);
  result.added = [...unmatched].filter((file) => !skipped.has(file));
  result.hasChanged ||= result.added.length > 0;
  return result;
}

function isAsListed(file: DiskFile, seen: Seen): boolean {
  // Nothing is known of a folder's content here, nor of a file that an import only named.
  if (file.bytes === null && file.sha256 === null) return seen.kind === 'folder' || seen.kind === 'file';
  if (seen.kind !== 'file') return false;
  if (seen.sha256) return seen.sha256 === file.sha256;
  return seen.bytes === file.bytes && (seen.isPlaceholder || [seen.stamp, ''].includes(file.stamp));
}
