import { closeSync, fsyncSync, openSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { open, readdir, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '#core/errors.ts';
import { makePrivateFolder } from '../paths.ts';

// On Windows, a virus scanner or the indexer holds a new file for a moment.
const renameRetries = process.platform === 'win32' ? 40 : 0;
const retryAfterMs = 50;

function isWorthRetrying(error: unknown, retries: number): boolean {
  return retries < renameRetries && hasCode(error, 'EPERM', 'EACCES', 'EBUSY');
}

export function renameWithRetrySync(from: string, to: string, retries = 0): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (!isWorthRetrying(error, retries)) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, retryAfterMs);
    renameWithRetrySync(from, to, retries + 1);
  }
}

export function renameWithRetry(from: string, to: string, retries = 0): Promise<void> {
  return rename(from, to).catch(async (error: unknown) => {
    if (!isWorthRetrying(error, retries)) throw error;
    await sleep(retryAfterMs);
    return renameWithRetry(from, to, retries + 1);
  });
}

/** Replaces one of the app's own small files. A crash leaves the old content or the new, never a mixture. */
export function replaceFile(path: string, content: string | Uint8Array, mode = 0o600): void {
  makePrivateFolder(dirname(path));
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, content, { mode, flush: true });
    renameWithRetrySync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
  removeAbandoned(dirname(path));
  syncFolderSync(dirname(path));
}

export function syncFolderSync(path: string): void {
  if (process.platform === 'win32') return;
  const folder = openSync(path, 'r');
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}

/** Removes the temporary files of processes that were killed between writing and renaming. */
function removeAbandoned(folder: string): void {
  for (const name of readdirSync(folder)) {
    const writer = /\.(\d+)\.tmp$/.exec(name)?.[1];
    try {
      if (writer) process.kill(Number(writer), 0);
    } catch (error) {
      if (hasCode(error, 'ESRCH')) rmSync(join(folder, name), { force: true });
    }
  }
}

/** Makes the names in a folder survive a power cut. */
export async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await open(path, 'r');
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    // Windows and some network file systems cannot sync a folder.
    if (!hasCode(error, 'EINVAL', 'ENOTSUP', 'EISDIR', 'EPERM')) throw error;
  }
}

/** Makes everything in a folder survive a power cut. */
export async function syncTree(folder: string): Promise<void> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  // Several at once, so that the file system can commit them together.
  await Promise.all(
    Array.from({ length: 8 }, async () => {
      for (let entry = entries.pop(); entry; entry = entries.pop()) {
        const path = join(entry.parentPath, entry.name);
        if (entry.isDirectory()) await syncFolder(path);
        else if (entry.isFile()) await syncFile(path);
      }
    }),
  );
  await syncFolder(folder);
}

export async function syncFile(path: string): Promise<void> {
  try {
    // Windows flushes only a file that is open for writing, and so none that is read-only.
    const file = await open(path, process.platform === 'win32' ? 'r+' : 'r');
    await file.sync().finally(() => file.close());
  } catch (error) {
    if (!hasCode(error, 'EPERM')) throw error;
  }
}
