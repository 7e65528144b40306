import { createHash, randomBytes } from 'node:crypto';
import { link, mkdir, readdir, rename, rm, rmdir, stat, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { SavedFile } from '#core/entries.ts';
import { hasCode } from '#core/errors.ts';
import { freeNames, nameKey } from '#core/saving/names.ts';
import type { FileContent, SavePlan } from '#core/saving/plan.ts';
import { syncFolder } from '../system/durable.ts';
import { blameSpace, place, temporaryName } from './copying.ts';
import { describeFile } from './file-facts.ts';

// A synced folder may hold another machine's save in progress.
const abandonedAfterMs = 3_600_000;

/**
 * Writes everything under hidden names first, then gives each its real one. When this resolves the files are on
 * disk; when it fails nothing is left. No existing file is ever replaced.
 */
export async function writeIntoSpace(root: string, { folders, files }: SavePlan): Promise<SavedFile[]> {
  const leftovers: string[] = [];
  try {
    const folder = await enterFolders(root, folders).catch(blameSpace);
    const taken = await readdir(folder);
    const staged = [];
    for (const file of files) {
      const temporary = join(folder, `.smrthub-${Date.now()}-${randomBytes(4).toString('hex')}.tmp`);
      leftovers.push(temporary);
      const label = [basename(root), ...folders, freeNames(file, taken).next().value].join('/');
      const contents = 'contents' in file ? file.contents(label) : [{ ...file, name: '' }];
      if ('contents' in file) await mkdir(temporary).catch(blameSpace);
      for (const content of contents) await place(content, join(temporary, content.name), root);
      if ('contents' in file) await syncFolder(temporary);
      staged.push({ file, temporary, contents });
    }
    const saved: SavedFile[] = [];
    for (const { file, temporary, contents } of staged) {
      const path = await publish(temporary, folder, freeNames(file, taken));
      taken.push(basename(path));
      for (const content of contents) saved.push(await describe(join(path, content.name), content));
    }
    leftovers.push(...taken.filter(isAbandoned).map((name) => join(folder, name)));
    await syncFolder(folder);
    return saved;
  } finally {
    await Promise.allSettled(leftovers.map((path) => rm(path, { recursive: true, force: true })));
  }
}

function isAbandoned(name: string): boolean {
  return Date.now() - Number(temporaryName.exec(name)?.[1]) > abandonedAfterMs;
}

async function describe(path: string, content: FileContent): Promise<SavedFile> {
  if (!('bytes' in content)) return describeFile(path);
  return {
    path,
    bytes: content.bytes.length,
    sha256: createHash('sha256').update(content.bytes).digest('hex'),
  };
}

/** Reuses a folder whose name differs only by case, and steps around a file that has the name. */
async function enterFolders(root: string, names: string[]): Promise<string> {
  let folder = root;
  for (const name of names) {
    const children = await readdir(folder, { withFileTypes: true });
    const files = children.filter((child) => child.isFile()).map((child) => child.name);
    const free = freeNames({ stem: name, extension: '' }, files).next().value;
    const existing = children.find((child) => nameKey(child.name) === nameKey(free))?.name;
    if (!existing) {
      await mkdir(join(folder, free)).catch((error: unknown) =>
        hasCode(error, 'EEXIST') ? undefined : Promise.reject(error),
      );
      await syncFolder(folder);
    }
    folder = join(folder, existing ?? free);
  }
  return folder;
}

/** Gives a finished file the first of some names that is free. */
export async function publish(
  temporary: string,
  folder: string,
  names: Generator<string, never>,
): Promise<string> {
  for (;;) {
    const path = join(folder, names.next().value);
    try {
      // Unlike a rename, a link fails when the name is taken.
      await link(temporary, path).catch((error: unknown) =>
        hasCode(error, 'EEXIST') ? Promise.reject(error) : reserveAndRename(temporary, path),
      );
      return path;
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw error;
    }
  }
}

/** For folders, and for file systems without links, such as FAT. */
async function reserveAndRename(temporary: string, path: string): Promise<void> {
  if ((await stat(temporary)).isFile()) await writeFile(path, '', { flag: 'wx' });
  else {
    await mkdir(path);
    // Windows will not rename onto a folder, even an empty one.
    if (process.platform === 'win32') await rmdir(path);
  }
  await rename(temporary, path);
}
