// A file in a user's folder is written under a hidden temporary name, and renamed only when it is complete.
import { randomBytes } from 'node:crypto';
import { link, lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode } from '#core/errors.ts';
import { renameWithRetry } from './durable.ts';

export const temporaryName = /^\.smrthub-(\d+)-[\da-f]+\.tmp$/;

export function draftName(): string {
  return `.smrthub-${Date.now()}-${randomBytes(4).toString('hex')}.tmp`;
}

/** Gives a finished file the first free name in `names`, and returns its path. */
export async function publish(
  temporary: string,
  folder: string,
  names: Generator<string, never>,
  trackPath?: (path: string) => void,
): Promise<string> {
  for (;;) {
    const path = join(folder, names.next().value);
    trackPath?.(path);
    try {
      // Unlike a rename, a link fails when the name is taken.
      await link(temporary, path).catch((error: unknown) =>
        hasCode(error, 'EEXIST') ? Promise.reject(error) : renameIfFree(temporary, path),
      );
      return path;
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw error;
    }
  }
}

/** The fallback for folders, and for file systems without hard links, such as FAT. */
async function renameIfFree(temporary: string, path: string): Promise<void> {
  const taken = (): Error => Object.assign(new Error('The name is taken.'), { code: 'EEXIST' });
  // The name is checked, not reserved with an empty file, because a crash would leave that file visible.
  if (await lstat(path).catch(() => undefined)) throw taken();
  await renameWithRetry(temporary, path).catch((error: unknown) => {
    throw hasCode(error, 'ENOTEMPTY') ? taken() : error;
  });
}
