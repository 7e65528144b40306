import { lstat, readdir, readlink } from 'node:fs/promises';
import { join } from 'node:path';
import type { FolderContents } from '#core/entries.ts';
import { sha256 } from '../digest.ts';
import { describeFile } from './file-info.ts';
import { isPlaceholder } from './placeholders.ts';

export type FolderChange = [name: string, change: 'changed' | 'missing' | 'added'];

// A larger folder gets one combined hash, because the list is loaded by every search that finds its entry.
const maxListedFiles = 2000;
const wholeFolder = '.';
// File managers and office suites create these files in any folder they open.
const junkFiles = /^(?:~\$.*|\.~lock\..*#|\.DS_Store|\._.*|\.directory|desktop\.ini|thumbs\.db)$/i;

export async function contentsOf(folder: string): Promise<FolderContents> {
  const files = await hashesBelow(folder);
  return files.length > maxListedFiles ? combinedHash(files) : files;
}

/** It throws an error with the code `EREMOTE` instead of downloading a cloud placeholder. */
export async function changesIn(folder: string, recorded: FolderContents): Promise<FolderChange[]> {
  const files = await hashesBelow(folder, { downloads: false });
  const now = new Map(recorded[0]?.[0] === wholeFolder ? combinedHash(files) : files);
  const changes: FolderChange[] = [];
  for (const [name, hash] of recorded) {
    if (now.get(name) !== hash) changes.push([name, now.has(name) ? 'changed' : 'missing']);
    now.delete(name);
  }
  return [...changes, ...[...now.keys()].map((name): FolderChange => [name, 'added'])];
}

function combinedHash(files: FolderContents): FolderContents {
  return [[wholeFolder, sha256(JSON.stringify(files))]];
}

/** A symbolic link is not followed: its target path is hashed instead. */
async function hashesBelow(root: string, { downloads } = { downloads: true }): Promise<FolderContents> {
  const files: FolderContents = [];
  async function visit(folder: string, prefix: string): Promise<void> {
    for (const own of await readdir(folder)) {
      const [path, name] = [join(folder, own), prefix + own];
      // On Windows, a listing would call a cloud placeholder a link.
      const child = await lstat(path);
      if (!downloads && isPlaceholder(path, child))
        throw Object.assign(new Error('A file is only in the cloud.'), { code: 'EREMOTE' });
      if (child.isDirectory()) await visit(path, `${name}/`);
      else if (child.isSymbolicLink()) files.push([name, sha256(`link to ${await readlink(path)}`)]);
      else if (child.isFile() && !junkFiles.test(own))
        files.push([name, (await describeFile(path)).sha256 ?? '']);
    }
  }
  await visit(root, '');
  return files.sort(([a], [b]) => (a < b ? -1 : 1));
}
