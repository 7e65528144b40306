// A copy of the user's data, which exists only while a new version is on trial. Files are copied as they are, so
// their format and encryption do not matter. Whoever takes the instance lock settles the copy first, and a hub on
// trial answers nobody. So nothing can be saved or forgotten while there is a copy to go back to.
import {
  accessSync,
  constants,
  existsSync,
  readdirSync,
  rmSync,
  type Stats,
  statfsSync,
  statSync,
} from 'node:fs';
import { copyFile, mkdir, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HubError, hasCode } from '#core/errors.ts';
import { formatBytes } from '#core/text/measures.ts';
import { replaceFile, syncFile, syncFolder, syncTree } from '../../base/fs/durable.ts';
import { tryLock } from '../../base/fs/lock.ts';
import { makePrivateFolder, type Paths } from '../../base/paths.ts';

const spareBytes = 16 * 1024 * 1024;
const trialEndWaitMs = 60_000;

/** The ledgers are among them, because `verify` compares them with the archive's chain. */
function copiedFolders(paths: Paths): [live: string, copy: string][] {
  const { config, systemInfo } = paths.evidence;
  return Object.entries({
    Config: config,
    SmrtDB: dirname(paths.archive),
    'encounter-log': paths.encounterLog,
    'system-info': systemInfo,
  }).map(([name, live]) => [live, join(paths.beforeUpdate, name)]);
}

/** This file is written last and deleted first. */
function markerOf(paths: Paths): string {
  return join(paths.beforeUpdate, 'complete');
}

/** The caller holds the instance lock. Resolves to the size of the copy. */
export async function copyData(paths: Paths): Promise<number> {
  const bytes = copiedFolders(paths).reduce((sum, [live]) => sum + sizeOf(live), 0);
  // A migration makes a backup of its own.
  const needed = 2 * bytes + spareBytes;
  const { bavail, bsize } = statfsSync(dirname(paths.beforeUpdate));
  if (bavail * bsize < needed)
    throw new HubError(
      'disk_full',
      `It needs ${formatBytes(needed)} free on the disk of your data, to keep a copy while it is tried.`,
    );
  try {
    makePrivateFolder(paths.beforeUpdate);
    for (const [live, copy] of copiedFolders(paths)) await mirror(live, copy);
    await syncTree(paths.beforeUpdate);
    replaceFile(markerOf(paths), '');
    await syncFolder(dirname(paths.beforeUpdate));
    return bytes;
  } catch (error) {
    await settleData(paths, 'keep');
    throw error;
  }
}

/** For the hub on trial, in place of the instance lock. Returns undefined if the trial has been given up. */
export function joinTrial(paths: Paths): (() => void) | undefined {
  const release = tryLock(trialLock(paths));
  if (existsSync(markerOf(paths))) return release;
  release?.();
  return undefined;
}

/** Ends a trial, and deletes the copy. The caller holds the instance lock. After a kill, it can be run again. */
export async function settleData(paths: Paths, data: 'keep' | 'restore'): Promise<void> {
  const release = await trialEnded(paths);
  try {
    if (existsSync(markerOf(paths))) {
      if (data === 'restore')
        for (const [live, copy] of copiedFolders(paths)) await mirror(copy, live, syncFile);
      rmSync(markerOf(paths));
      await syncFolder(paths.beforeUpdate);
    }
    rmSync(paths.beforeUpdate, { recursive: true, force: true, maxRetries: 5 });
  } finally {
    release();
  }
}

function trialLock(paths: Paths): string {
  return join(paths.run, 'trial.lock');
}

/** A hub on trial may outlive the process that started it, by a moment. */
async function trialEnded(paths: Paths): Promise<() => void> {
  const deadline = performance.now() + trialEndWaitMs;
  while (performance.now() < deadline) {
    const release = tryLock(trialLock(paths));
    if (release) return release;
    await sleep(25);
  }
  throw new HubError(
    'busy',
    'A new version of SmrtHub is still being tried. End its processes, and start again.',
  );
}

/** Lock files are left alone, because closing any descriptor of one would release its lock. */
function namesIn(folder: string): string[] {
  return readdirSync(folder).filter((name) => !name.endsWith('.lock'));
}

/** Links are followed, as SmrtHub follows them when it writes. */
function statOf(path: string): Stats | undefined {
  return statSync(path, { throwIfNoEntry: false });
}

function sizeOf(path: string): number {
  const stats = statOf(path);
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  return namesIn(path).reduce((sum, name) => sum + sizeOf(join(path, name)), 0);
}

/** Makes `to` the same as `from`, which is left as it is. `sync` is called with each path that was written. */
async function mirror(from: string, to: string, sync?: (path: string) => Promise<void>): Promise<void> {
  const [source, target] = [statOf(from), statOf(to)];
  if (source && !source.isDirectory() && !source.isFile()) return;
  const isSameKind = source && target && source.isDirectory() === target.isDirectory();
  if (target && !isSameKind && (target.isDirectory() || target.isFile())) rmSync(to, { recursive: true });
  if (source?.isDirectory()) {
    await mkdir(to, { recursive: true, mode: source.mode | 0o700 });
    // What must go comes first, to make room on a full disk.
    const names = new Set(namesIn(from));
    for (const name of [...namesIn(to).filter((other) => !names.has(other)), ...names])
      await mirror(join(from, name), join(to, name), sync);
    if (sync) await syncFolder(to);
  } else if (source && !isReadOnly(to)) {
    await copyFile(from, to, constants.COPYFILE_FICLONE);
    await utimes(to, source.atimeMs / 1000, source.mtimeMs / 1000);
    await sync?.(to);
  }
}

/** The new version cannot have changed such a file either. */
function isReadOnly(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return false;
  } catch (error) {
    return !hasCode(error, 'ENOENT');
  }
}
