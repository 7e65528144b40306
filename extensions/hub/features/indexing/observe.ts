import { existsSync, lstatSync, readFileSync, realpathSync, type Stats } from 'node:fs';
import { lstat, realpath } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import type { PictureType } from '#core/clips/picture.ts';
import { hasCode } from '#core/errors.ts';
import { nameKey } from '#core/saving/names.ts';
import { sha256 } from '../../base/digest.ts';
import { describeFile, indexContent, readForIndex } from '../../base/fs/file-info.ts';
import { hasCloudStub, isPlaceholder } from '../../base/fs/placeholders.ts';
import { type FollowedSpace, folderIdentity } from './presence.ts';

// Looks at one path. Local disks are read synchronously, which costs a tenth of the processor time; the caller
// keeps each slice short. A disk that may be remote is not, because it can hang.

export interface SeenFile {
  kind: 'file';
  path: string;
  bytes: number;
  /** Absent for a cloud placeholder, and for a large file that was not worth reading. */
  sha256?: string;
  isPlaceholder: boolean;
  modifiedAt: number;
  stamp: string;
  fileId: string;
}

/** `linked` is behind a link to a folder, and `away` is on a disk that cannot be reached. */
export type Seen =
  SeenFile | { kind: 'folder' | 'missing' | 'linked' | 'away'; stamp: string; fileId?: string };

const maxSyncBytes = 256 * 1024;
// FAT and some shares keep times to two seconds, so a file this new could change again and keep its stamp.
const coarseTimeMs = 2500;

function statsOf(
  path: string,
  space: FollowedSpace | undefined,
): Stats | undefined | Promise<Stats | undefined> {
  const unlessMissing = (error: unknown): undefined => {
    if (!hasCode(error, 'ENOENT', 'ENOTDIR')) throw error;
  };
  if (!isLocal(space)) return lstat(path).catch(unlessMissing);
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    return unlessMissing(error);
  }
}

export async function statsIfReadable(
  path: string,
  space: FollowedSpace | undefined,
): Promise<Stats | undefined> {
  try {
    return await statsOf(path, space);
  } catch {
    return undefined;
  }
}

export function stampOf(stats: Stats | undefined): string {
  if (!stats?.isFile()) return stats?.isDirectory() ? 'folder' : 'missing';
  return `${stats.size},${Math.floor(stats.mtimeMs)},${stats.ctimeMs},${Number(stats.blocks > 0)}`;
}

/** Without a birth time, a new file that reuses an inode could not be told from the old one. */
export function fileIdOf({ ino, birthtimeMs }: Stats): string {
  return birthtimeMs > 0 ? `${ino}:${birthtimeMs}` : '';
}

/**
 * `digestFor` gives the file's hash if it is known, and otherwise whether to compute it. The result is undefined
 * if nothing can be said of the path now. It throws if the file cannot be read.
 */
export async function observe(
  path: string,
  space: FollowedSpace | undefined,
  digestFor: (file: SeenFile) => string | boolean,
): Promise<Seen | undefined> {
  if (space && !space.mount) return { kind: 'away', stamp: 'away' };
  const stats = await statsOf(path, space);
  const stamp = stampOf(stats);
  if (!stats || stamp === 'missing') return absence(path, space);
  if (space?.mount) {
    const expected = join(space.mount.realRoot, relative(space.root, path));
    const real = isLocal(space) ? realpathSync.native(path) : await realpath(path);
    // Where case is ignored, a file answers to its old name after only the case was changed.
    if (real.normalize() !== expected.normalize())
      return { kind: nameKey(real) === nameKey(expected) ? 'missing' : 'linked', stamp };
  }
  if (stats.isDirectory()) return { kind: 'folder', stamp, fileId: fileIdOf(stats) };
  const isUnsettled = stats.mtimeMs % 1000 === 0 && Math.abs(Date.now() - stats.mtimeMs) < coarseTimeMs;
  const file: SeenFile = {
    kind: 'file',
    path,
    bytes: stats.size,
    isPlaceholder: isPlaceholder(path, stats),
    modifiedAt: Math.round(stats.mtimeMs),
    stamp: isUnsettled ? '' : stamp,
    fileId: fileIdOf(stats),
  };
  const digest = digestFor(file);
  if (typeof digest === 'string') return { ...file, sha256: digest };
  if (!digest || file.isPlaceholder) return file;
  if (!isSmallAndLocal(file, space)) return { ...file, ...(await describeFile(path)) };
  const content = readFileSync(path);
  return { ...file, bytes: content.length, sha256: sha256(content) };
}

async function absence(path: string, space: FollowedSpace | undefined): Promise<Seen | undefined> {
  if (!space)
    return existsSync(dirname(path))
      ? { kind: 'missing', stamp: 'missing' }
      : { kind: 'away', stamp: 'away' };
  // The disk may have been unplugged since the space was last looked at.
  if (hasCloudStub(path) || (await folderIdentity(space.root)) !== space.mount?.identity) return undefined;
  return { kind: 'missing', stamp: 'missing' };
}

/** A file's content for search. A placeholder has none. */
export async function contentFor(
  path: string,
  space: FollowedSpace | undefined,
  maxBytes: number,
): Promise<{ text: string; pictureType?: PictureType }> {
  const stats = await statsOf(path, space);
  if (!stats?.isFile() || isPlaceholder(path, stats)) return { text: '' };
  return stats.size <= maxBytes && isSmallAndLocal({ bytes: stats.size }, space)
    ? indexContent(readFileSync(path), path)
    : readForIndex(path, maxBytes);
}

function isLocal(space: FollowedSpace | undefined): boolean {
  return space?.mount?.isRemote === false;
}

function isSmallAndLocal({ bytes }: { bytes: number }, space: FollowedSpace | undefined): boolean {
  return bytes <= maxSyncBytes && isLocal(space);
}
