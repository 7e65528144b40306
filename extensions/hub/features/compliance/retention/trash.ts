import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { lstat, mkdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, extname, isAbsolute, join, parse, relative } from 'node:path';
import { promisify } from 'node:util';
import { HubError, hasCode } from '#core/errors.ts';
import { localDate } from '#core/text/time.ts';
import type { Logger } from '../../../base/logs/logger.ts';
import { runJob } from './jobs.ts';

const macScript = `ObjC.import('Foundation');
function run([path]) { return $.NSFileManager.defaultManager.trashItemAtURLResultingItemURLError($.NSURL.fileURLWithPath(path), null, null); }`;
const timeoutMs = 20_000;
const maxStemLength = 60;

/** Moves a file to the system's trash. If that fails, the file stays: it is never deleted instead. */
export async function moveToTrash(path: string, log: Logger): Promise<void> {
  const signal = AbortSignal.timeout(timeoutMs);
  // The three systems report failure differently, so success is judged by whether the file has gone.
  if (process.platform === 'win32')
    await runJob('recycle', { path }, { signal, log, progress() {} }).catch(() => {});
  else if (process.platform === 'darwin')
    await promisify(execFile)('/usr/bin/osascript', ['-l', 'JavaScript', '-e', macScript, path], {
      signal,
    }).catch(() => {});
  else await toFreedesktopTrash(path);
  if (!existsSync(path)) return;
  throw signal.aborted
    ? new HubError('timed_out', 'The trash did not take the file in time, so it stays.')
    : noTrash();
}

function noTrash(cause?: unknown): HubError {
  return new HubError('unsupported', 'The file could not be moved to a trash on its disk, so it stays.', {
    cause,
  });
}

/** Follows the FreeDesktop.org Trash specification. */
async function toFreedesktopTrash(given: string): Promise<void> {
  const path = join(await realpath(dirname(given)), basename(given));
  const { trash, top } = await trashFor(path).catch((cause: unknown) => Promise.reject(noTrash(cause)));
  const now = new Date();
  const address = (top ? relative(top, path) : path).split('/').map(encodeURIComponent).join('/');
  const info = `[Trash Info]\nPath=${address}\nDeletionDate=${localDate(now.getTime())}T${now.toTimeString().slice(0, 8)}\n`;
  // The name is shortened to leave room for a number and ".trashinfo".
  const stem = [...parse(path).name].slice(0, maxStemLength).join('');
  for (let count = 1; ; count++) {
    const name = `${stem}${count > 1 ? `.${count}` : ''}${extname(path).slice(0, 12)}`;
    const [infoFile, target] = [join(trash, 'info', `${name}.trashinfo`), join(trash, 'files', name)];
    if (existsSync(target)) continue;
    try {
      // Creating this file is what reserves the name.
      await writeFile(infoFile, info, { flag: 'wx', mode: 0o600, flush: true });
    } catch (error) {
      if (hasCode(error, 'EEXIST')) continue;
      throw error;
    }
    return rename(path, target).catch(async (error: unknown) => {
      await rm(infoFile, { force: true });
      throw hasCode(error, 'EXDEV') ? noTrash(error) : error;
    });
  }
}

/** Returns the home trash if it is on the file's disk, and otherwise a trash under `top`, that disk's mount point. */
async function trashFor(path: string): Promise<{ trash: string; top?: string }> {
  const { XDG_DATA_HOME: data = '' } = process.env;
  const home = join(isAbsolute(data) ? data : join(homedir(), '.local', 'share'), 'Trash');
  const deviceOf = async (of: string): Promise<number> =>
    existsSync(of) ? (await stat(of)).dev : deviceOf(dirname(of));
  const device = await deviceOf(dirname(path));
  if (device === (await deviceOf(home))) return { trash: await createTrashFolders(home) };
  let top = dirname(path);
  while (top !== dirname(top) && (await deviceOf(dirname(top))) === device) top = dirname(top);
  const shared = await lstat(join(top, '.Trash')).catch(() => undefined);
  const user = String(process.getuid?.());
  const isSticky = shared?.isDirectory() && (shared.mode & 0o1000) !== 0;
  const trash = await createTrashFolders(isSticky ? join(top, '.Trash', user) : join(top, `.Trash-${user}`));
  // On a shared disk someone else could have put a link or a folder of their own there.
  const stats = await lstat(trash);
  if (!stats.isDirectory() || String(stats.uid) !== user) throw noTrash();
  return { trash, top };
}

async function createTrashFolders(trash: string): Promise<string> {
  for (const folder of ['files', 'info']) await mkdir(join(trash, folder), { recursive: true, mode: 0o700 });
  return trash;
}
