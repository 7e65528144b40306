// Changes to the `updates` folder of a portable build. All but the record need its lock.
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { renameWithRetrySync, replaceFile } from '../../base/fs/durable.ts';
import { tryLock } from '../../base/fs/lock.ts';
import { readRecord, writeRecord } from '../../base/fs/records.ts';
import { type Build, updatePath } from './versions.ts';

export interface UpdateRecord {
  checkedAt?: string;
  /** Why the last check or download failed. */
  problem?: string;
  /** The trials of the staged version that have begun and not ended. */
  trials?: { version: string; count: number };
  /** The last version that did not come up healthy. */
  rejected?: { version: string; reason: string };
  /** The news that the user has dismissed. */
  dismissed?: string[];
}

/** The signed release notes, in the folder of a downloaded version. */
export const notesFileName = 'CHANGES.txt';

const draftPrefix = 'draft-';

export function readUpdateRecord(root: string): UpdateRecord {
  try {
    return readRecord<UpdateRecord>(updatePath(root, 'record.json')) ?? {};
  } catch {
    // It is another user's, as after "sudo smrthub update".
    return {};
  }
}

export function changeUpdateRecord(root: string, change: UpdateRecord): void {
  makeUpdatesFolder(root);
  writeRecord(updatePath(root, 'record.json'), { formatVersion: 1, ...readUpdateRecord(root), ...change });
}

/** Unlike the data, it is not private: other users may run the same build. */
function makeUpdatesFolder(root: string): void {
  mkdirSync(updatePath(root), { recursive: true });
}

export function makeCurrent(root: string, { version }: Build): void {
  replaceFile(updatePath(root, 'current'), version, 0o644);
}

export function notesOf({ folder }: Build): string {
  try {
    return readFileSync(join(folder, notesFileName), 'utf8');
  } catch {
    return '';
  }
}

/** Resolves to the release function, or to undefined if another process keeps the lock for `waitMs`. */
export async function lockUpdates(root: string, waitMs: number): Promise<(() => void) | undefined> {
  makeUpdatesFolder(root);
  const deadline = performance.now() + waitMs;
  for (;;) {
    const release = tryLock(updatePath(root, 'lock'));
    if (release || performance.now() > deadline) return release;
    await sleep(100);
  }
}

/** A path for something unfinished, which `removeDrafts` deletes. */
export function draftPath(root: string, name: string): string {
  return updatePath(root, draftPrefix + name);
}

export function removeDrafts(root: string): void {
  for (const name of readdirSync(updatePath(root)))
    if (name.startsWith(draftPrefix))
      rmSync(updatePath(root, name), { recursive: true, force: true, maxRetries: 5 });
}

/** The folder loses its name first, so that a kill cannot leave half a version under it. */
export function removeBuild(root: string, { version, folder }: Build): void {
  removeDrafts(root);
  renameWithRetrySync(folder, draftPath(root, version));
  removeDrafts(root);
}
