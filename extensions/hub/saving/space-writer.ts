import { createHash, randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import {
  copyFile,
  link,
  mkdir,
  open,
  readdir,
  readlink,
  realpath,
  rename,
  rm,
  rmdir,
  stat,
  symlink,
  writeFile,
} from 'node:fs/promises';
import { join, sep } from 'node:path';
import type { SavedFile } from '#core/entries.ts';
import { HubError, hasCode } from '#core/errors.ts';
import { freeNames, nameKey } from '#core/saving/names.ts';
import type { PlannedFile } from '#core/saving/plan.ts';
import { syncFolder } from '../system/durable.ts';
import { describeFile } from './file-facts.ts';

const temporaryName = /^\.smrthub-(\d+)-[\da-f]+\.tmp$/;
// A synced folder may hold another machine's save in progress.
const abandonedAfterMs = 3_600_000;

/**
 * Writes everything under hidden names first, then gives each its real one. When this resolves the files are on
 * disk; when it fails nothing is left. No existing file is ever replaced.
 */
export async function writeIntoSpace(
  root: string,
  folders: string[],
  files: PlannedFile[],
): Promise<SavedFile[]> {
  await Promise.all(files.map((file) => ('copyOf' in file ? checkCopyable(file.copyOf, root) : undefined)));
  const staged: string[] = [];
  try {
    const folder = await enterFolders(root, folders).catch(blameSpace);
    for (const file of files) {
      const temporary = join(folder, `.smrthub-${Date.now()}-${randomBytes(4).toString('hex')}.tmp`);
      staged.push(temporary);
      if ('bytes' in file)
        await writeFile(temporary, file.bytes, { flag: 'wx', flush: true }).catch(blameSpace);
      else await copyTree(file.copyOf, temporary);
    }
    const taken = await readdir(folder);
    const saved: SavedFile[] = [];
    for (const [index, file] of files.entries()) {
      const path = await publish(staged[index] as string, folder, freeNames(file, taken));
      taken.push(path.slice(folder.length + 1));
      saved.push('bytes' in file ? describeBytes(path, file.bytes) : await describeFile(path));
    }
    staged.push(...taken.filter(isAbandoned).map((name) => join(folder, name)));
    await syncFolder(folder);
    return saved;
  } finally {
    await Promise.allSettled(staged.map((path) => rm(path, { recursive: true, force: true })));
  }
}

function blameSpace(cause: unknown): never {
  if (!hasCode(cause, 'EACCES', 'EPERM', 'EROFS')) throw cause;
  throw new HubError(
    'space_unavailable',
    'The active SmrtSpace is read-only. Make it writable, or switch with "smrthub space use".',
    { cause },
  );
}

function isAbandoned(name: string): boolean {
  return Date.now() - Number(temporaryName.exec(name)?.[1]) > abandonedAfterMs;
}

function describeBytes(path: string, bytes: Uint8Array): SavedFile {
  return { path, bytes: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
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

async function checkCopyable(source: string, root: string): Promise<void> {
  const stats = await stat(source);
  if (stats.isFile()) return;
  if (!stats.isDirectory())
    throw new HubError('invalid_input', 'That is a device, a pipe or a socket. Give a file or a folder.');
  const [folder, space] = await Promise.all([realpath(source), realpath(root)]);
  if (join(space, sep).startsWith(join(folder, sep))) {
    throw new HubError(
      'invalid_input',
      'That folder holds the SmrtSpace itself. Save something inside it instead.',
    );
  }
}

async function copyTree(source: string, target: string): Promise<void> {
  if ((await stat(source)).isFile()) {
    // Opened first, so that an unreadable source is not blamed on the space.
    await (await open(source)).close();
    await copyFile(source, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE).catch(blameSpace);
    const copy = await open(target, process.platform === 'win32' ? 'r+' : 'r');
    return copy.sync().finally(() => copy.close());
  }
  const children = await readdir(source, { withFileTypes: true });
  await mkdir(target).catch(blameSpace);
  // Saving a source's own folder would otherwise copy the copy for ever.
  for (const child of children.filter(({ name }) => !temporaryName.test(name))) {
    const [from, to] = [join(source, child.name), join(target, child.name)];
    if (child.isSymbolicLink()) await symlink(await readlink(from), to);
    else if (child.isFile() || child.isDirectory()) await copyTree(from, to);
  }
  await syncFolder(target);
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
