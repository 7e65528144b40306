import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { readFile, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { dayMs } from '#core/text/time.ts';
import { createSignal } from '../../base/async/signal.ts';
import { temporaryName } from '../../base/fs/drafts.ts';
import type { Paths } from '../../base/paths.ts';

/** Called with each path that a save is about to make. */
export type NotePath = (path: string) => void;

/** Lists what each save makes, so that one which a crash or a lost disk has cut short can be tidied up later. */
export interface Journal {
  during<Value>(task: (note: NotePath) => Promise<Value>): Promise<Value>;
  /** A save under way has this path, and may not have recorded it yet. */
  isArriving(path: string): boolean;
  /** Removes the hidden drafts of unfinished saves, and hands over their files that already had names. */
  tidy(adopt: (files: string[]) => Promise<unknown>): Promise<void>;
  /** Called when a save has worked and there is something to tidy, for the disk may be back. */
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

/** One of them is there, or its disk is not. */
function mayRemain(paths: string[]): boolean {
  return paths.some((path) => existsSync(path) || !existsSync(dirname(path)));
}

function quietly(task: () => void): void {
  try {
    task();
  } catch {
    // The save matters more than the tidying.
  }
}
