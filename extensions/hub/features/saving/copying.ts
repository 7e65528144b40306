import { constants, lstatSync } from 'node:fs';
import {
  chmod,
  copyFile,
  mkdir,
  open,
  readdir,
  readlink,
  realpath,
  stat,
  symlink,
  writeFile,
} from 'node:fs/promises';
import { join, sep } from 'node:path';
import { HubError, hasCode } from '#core/errors.ts';
import type { FileContent } from '#core/saving/plan.ts';
import { temporaryName } from '../../base/fs/drafts.ts';
import { syncFolder } from '../../base/fs/durable.ts';

/** Writes or copies content to a new path, and syncs it to disk. */
export async function writeContent(content: FileContent, target: string, root: string): Promise<void> {
  if ('bytes' in content)
    return writeFile(target, content.bytes, { flag: 'wx', flush: true }).catch(rethrowAsSpaceError);
  await checkCopyable(content.copyOf, root);
  await copyTree(content.copyOf, target);
}

export function rethrowAsSpaceError(cause: unknown): never {
  if (!hasCode(cause, 'EACCES', 'EPERM', 'EROFS')) throw cause;
  throw new HubError(
    'space_unavailable',
    'The active SmrtSpace is read-only. Make it writable, or switch with "smrthub space use".',
    { cause },
  );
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
    // The source is opened first, so that an unreadable source is not reported as a read-only space.
    await (await open(source)).close();
    await copyFile(source, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE).catch(
      rethrowAsSpaceError,
    );
    // Windows syncs only what is open for writing, and a copy of a read-only file is read-only.
    if (process.platform === 'win32') await chmod(target, 0o666);
    const copy = await open(target, process.platform === 'win32' ? 'r+' : 'r');
    return copy.sync().finally(() => copy.close());
  }
  const children = await readdir(source, { withFileTypes: true });
  await mkdir(target).catch(rethrowAsSpaceError);
  // Temporary files are skipped, or saving a folder that contains the target would recurse forever.
  for (const child of children.filter(({ name }) => !temporaryName.test(name))) {
    const [from, to] = [join(source, child.name), join(target, child.name)];
    // Node cannot open a name that is not UTF-8, and its error would wrongly say that the folder is missing.
    if (child.name.includes('\ufffd') && !lstatSync(from, { throwIfNoEntry: false }))
      throw new HubError('invalid_input', 'A name in that folder is not UTF-8. Rename it, as convmv does.');
    if (child.isSymbolicLink()) await symlink(await readlink(from), to);
    else if (child.isFile() || child.isDirectory()) await copyTree(from, to);
  }
  await syncFolder(target);
}
