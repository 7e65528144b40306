import { existsSync, lstatSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HubError, hasCode } from '#core/errors.ts';
import { sha256 } from '../digest.ts';
import { makePrivateFolder, type Paths } from '../paths.ts';

// Content that another process or a library must read by its path cannot be encrypted. While encryption is on it
// stays out of the data folder, and on Linux off the disk.

const temporaryName = /^(?:input|structured)-(?:(\d+)_)?/;

/** Makes the folder for temporary files with content, and returns it. */
function temporaryFolder(paths: Paths): string {
  const folder = existsSync(paths.keyFile) ? outsideFolder(paths) : paths.run;
  makePrivateFolder(folder);
  if (folder === paths.run || isOwn(folder)) return folder;
  throw new HubError(
    'permission_denied',
    "The folder for SmrtHub's temporary files belongs to another user.",
  );
}

/** The start of a path for a file that lasts no longer than this process. */
export function temporaryPrefix(paths: Paths, kind: 'input' | 'structured'): string {
  return join(temporaryFolder(paths), `${kind}-${process.pid}_`);
}

/** Where the copies of files that were dropped on a browser's window go. */
export function droppedFolder(paths: Paths): string {
  return existsSync(paths.keyFile) ? join(temporaryFolder(paths), 'dropped') : paths.droppedFiles;
}

/** Deletes the dropped files, and what killed processes left. */
export function clearTemporaryFiles(paths: Paths): void {
  const remove = (path: string): void => rmSync(path, { recursive: true, force: true });
  remove(paths.droppedFiles);
  for (const folder of [paths.run, outsideFolder(paths)].filter(isOwn)) {
    for (const name of readdirSync(folder)) {
      const match = temporaryName.exec(name);
      if (name === 'dropped' || (match && !isRunning(Number(match[1])))) remove(join(folder, name));
    }
  }
}

function outsideFolder({ run }: Paths): string {
  const inMemory = process.platform === 'linux' ? [process.env.XDG_RUNTIME_DIR, '/dev/shm'] : [];
  const parent = inMemory.find((folder) => folder && existsSync(folder)) ?? tmpdir();
  return join(parent, `smrthub-${sha256(run).slice(0, 16)}`);
}

function isOwn(folder: string): boolean {
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  return stats?.isDirectory() === true && stats.uid === (process.getuid?.() ?? stats.uid);
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return !hasCode(error, 'ESRCH');
  }
}
