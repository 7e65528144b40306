// A file in a user's folder is written under a hidden name, and gets its real one only when it is whole.
import { randomBytes } from 'node:crypto';
import { link, lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode } from '#core/errors.ts';
import { renamePatiently } from './durable.ts';

export const temporaryName = /^\.smrthub-(\d+)-[\da-f]+\.tmp$/;

export function draftName(): string {
  return `.smrthub-${Date.now()}-${randomBytes(4).toString('hex')}.tmp`;
}

/** Gives a finished file the first of some names that is free. */
export async function publish(
  temporary: string,
  folder: string,
  names: Generator<string, never>,
  note?: (path: string) => void,
): Promise<string> {
  for (;;) {
    const path = join(folder, names.next().value);
    note?.(path);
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

/** For folders, and for file systems without links, such as FAT. */
async function renameIfFree(temporary: string, path: string): Promise<void> {
  const taken = (): Error => Object.assign(new Error('The name is taken.'), { code: 'EEXIST' });
  // An empty placeholder would be left in sight by a crash.
  if (await lstat(path).catch(() => undefined)) throw taken();
  await renamePatiently(temporary, path).catch((error: unknown) => {
    throw hasCode(error, 'ENOTEMPTY') ? taken() : error;
  });
}
