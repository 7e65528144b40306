import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { dayMs } from '#core/text/time.ts';
import { createSignal } from '../../base/async/signal.ts';
import { type ContentFolder, contentFolder } from '../../base/encryption/content-folder.ts';
import type { Keys } from '../../base/encryption/key.ts';
import { temporaryName } from '../../base/fs/drafts.ts';
import type { Paths } from '../../base/paths.ts';
import { isInside } from './disk-files.ts';

/** A save calls this with each path before creating it. */
export type TrackPath = (path: string) => void;

/**
 * Records the drafts that each save creates, so that a save interrupted by a crash or a lost disk can be cleaned
 * up.
 */
export interface Journal {
  files: ContentFolder;
  track<Value>(task: (trackPath: TrackPath) => Promise<Value>): Promise<Value>;
  /** True if a running save is creating this path or a folder above it. The archive may not list it yet. */
  isBeingWritten(path: string): boolean;
  isSaving(): boolean;
  /** Deletes the temporary files of unfinished saves. Their completed files are found like any others. */
  cleanUp(): Promise<void>;
  /**
   * The listener is called when a save succeeds while a cleanup is pending, because a lost disk may be back.
   */
  onCleanupDue(listener: () => void): () => void;
}

const prefix = 'saving-';
const abandonAfterMs = 30 * dayMs;

export function openJournal({ run }: Paths, keys: Keys): Journal {
  const running = new Set<string[]>();
  const cleanupDue = createSignal();
  const files = contentFolder(run, keys, { includes: (name) => name.startsWith(prefix) });
  const unfinished = new Set(files.names());

  function draftsIn(name: string): string[] {
    try {
      return String(files.read(name) ?? '')
        .split('\0')
        .slice(0, -1)
        .filter(isDraft);
    } catch {
      // A crash cut the record short, so its draft was never made.
      return [];
    }
  }

  return {
    files,
    onCleanupDue: cleanupDue.on,
    isBeingWritten: (path) =>
      [...running].flat().some((tracked) => tracked === path || isInside(path, tracked)),
    isSaving: () => running.size > 0,
    async track(task) {
      const records: string[] = [];
      const tracked: string[] = [];
      running.add(tracked);
      let succeeded = false;
      try {
        const value = await task((path) => {
          tracked.push(path);
          if (!isDraft(path)) return;
          const name = prefix + randomUUID();
          ignoringErrors(() => {
            files.write(name, Buffer.from(`${path}\0`));
            records.push(name);
          });
        });
        succeeded = true;
        return value;
      } finally {
        running.delete(tracked);
        if (succeeded && unfinished.size > 0) cleanupDue.emit();
        const isUnfinished = mayRemain(succeeded ? tracked.filter(isDraft) : tracked);
        for (const name of records)
          if (isUnfinished) unfinished.add(name);
          else ignoringErrors(() => files.remove(name));
      }
    },
    async cleanUp() {
      for (const name of unfinished) {
        const drafts = draftsIn(name);
        await Promise.allSettled(drafts.map((path) => rm(path, { recursive: true, force: true })));
        if (mayRemain(drafts.filter((path) => ageOf(path) < abandonAfterMs))) continue;
        files.remove(name);
        unfinished.delete(name);
      }
    },
  };
}

function ageOf(draft: string): number {
  return Date.now() - Number(temporaryName.exec(basename(draft))?.[1]);
}

function isDraft(path: string): boolean {
  return temporaryName.test(basename(path));
}

/** True if any of the files exists, or might exist on a disk that is not mounted. */
function mayRemain(paths: string[]): boolean {
  return paths.some((path) => existsSync(path) || !existsSync(dirname(path)));
}

function ignoringErrors(task: () => void): void {
  try {
    task();
  } catch {
    // A failure to keep the journal must not fail the save.
  }
}
