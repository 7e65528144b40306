import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { readFile, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { dayMs } from '#core/text/time.ts';
import { createSignal } from '../../base/async/signal.ts';
import { temporaryName } from '../../base/fs/drafts.ts';
import type { Paths } from '../../base/paths.ts';
import { isInside } from './disk-files.ts';

/** A save calls this with each path before creating it. */
export type TrackPath = (path: string) => void;

/**
 * Lists the files that each save creates, so that a save interrupted by a crash or a lost disk can be cleaned
 * up.
 */
export interface Journal {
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

export function openJournal({ run }: Paths): Journal {
  const running = new Set<string[]>();
  const cleanupDue = createSignal();
  const names = existsSync(run) ? readdirSync(run).filter((name) => name.startsWith(prefix)) : [];
  const unfinished = new Set(names.map((name) => join(run, name)));

  return {
    onCleanupDue: cleanupDue.on,
    isBeingWritten: (path) =>
      [...running].flat().some((tracked) => tracked === path || isInside(path, tracked)),
    isSaving: () => running.size > 0,
    async track(task) {
      const file = join(run, prefix + randomUUID());
      const tracked: string[] = [];
      running.add(tracked);
      let succeeded = false;
      try {
        const value = await task((path) => {
          tracked.push(path);
          ignoringErrors(() => appendFileSync(file, `${path}\0`, { mode: 0o600 }));
        });
        succeeded = true;
        return value;
      } finally {
        running.delete(tracked);
        if (succeeded && unfinished.size > 0) cleanupDue.emit();
        if (mayRemain(succeeded ? tracked.filter(isDraft) : tracked) && existsSync(file))
          unfinished.add(file);
        else ignoringErrors(() => rmSync(file));
      }
    },
    async cleanUp() {
      for (const file of unfinished) {
        const tracked = (await readFile(file, 'utf8').catch(() => '')).split('\0').slice(0, -1);
        const drafts = tracked.filter(isDraft);
        await Promise.allSettled(drafts.map((path) => rm(path, { recursive: true, force: true })));
        if (mayRemain(drafts) && Date.now() - (await stat(file)).mtimeMs < abandonAfterMs) continue;
        await rm(file, { force: true });
        unfinished.delete(file);
      }
    },
  };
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
