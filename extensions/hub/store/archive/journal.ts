import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { readFile, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { dayMs } from '#core/text/time.ts';
import { createSignal } from '../../base/async/signal.ts';
import { temporaryName } from '../../base/fs/drafts.ts';
import type { Paths } from '../../base/paths.ts';

/** A save calls this with each path before creating it. */
export type NotePath = (path: string) => void;

/**
 * Lists the files that each save creates, so that a save interrupted by a crash or a lost disk can be cleaned
 * up.
 */
export interface Journal {
  during<Value>(task: (note: NotePath) => Promise<Value>): Promise<Value>;
  /** True if a running save is creating this path. The archive may not list it yet. */
  isArriving(path: string): boolean;
  /** Deletes the temporary files of unfinished saves, and passes their completed files to `adopt`. */
  tidy(adopt: (files: string[]) => Promise<unknown>): Promise<void>;
  /**
   * The listener is called when a save succeeds while a cleanup is pending, because a lost disk may be back.
   */
  onChance(listener: () => void): () => void;
}

const prefix = 'saving-';
const givenUpAfterMs = 30 * dayMs;

export function openJournal({ run }: Paths): Journal {
  const underWay = new Set<string[]>();
  const chance = createSignal();
  const names = existsSync(run) ? readdirSync(run).filter((name) => name.startsWith(prefix)) : [];
  const unfinished = new Set(names.map((name) => join(run, name)));

  return {
    onChance: chance.on,
    isArriving: (path) => [...underWay].some((noted) => noted.includes(path)),
    async during(task) {
      const file = join(run, prefix + randomUUID());
      const noted: string[] = [];
      underWay.add(noted);
      let hasWorked = false;
      try {
        const value = await task((path) => {
          noted.push(path);
          quietly(() => appendFileSync(file, `${path}\0`, { mode: 0o600 }));
        });
        hasWorked = true;
        return value;
      } finally {
        underWay.delete(noted);
        if (hasWorked && unfinished.size > 0) chance.emit();
        if (mayRemain(hasWorked ? noted.filter(isDraft) : noted) && existsSync(file)) unfinished.add(file);
        else quietly(() => rmSync(file));
      }
    },
    async tidy(adopt) {
      for (const file of unfinished) {
        const noted = (await readFile(file, 'utf8').catch(() => '')).split('\0').slice(0, -1);
        const drafts = noted.filter(isDraft);
        await Promise.allSettled(drafts.map((path) => rm(path, { recursive: true, force: true })));
        if (mayRemain(drafts) && Date.now() - (await stat(file)).mtimeMs < givenUpAfterMs) continue;
        await adopt(noted.filter((path) => !isDraft(path) && existsSync(path)));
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

function quietly(task: () => void): void {
  try {
    task();
  } catch {
    // A failure to keep the journal must not fail the save.
  }
}
