import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type FileName, freeNames } from '#core/saving/names.ts';
import { draftName, publish } from '../../base/fs/drafts.ts';

/** Writes a whole file or none, under the first free form of its name, and returns its path. */
export async function writeOutput(folder: string, name: FileName, chunks: Iterable<string>): Promise<string> {
  await mkdir(folder, { recursive: true });
  const temporary = join(folder, draftName());
  try {
    await writeFile(temporary, chunks, { flag: 'wx', flush: true });
    return await publish(temporary, folder, freeNames(name, await readdir(folder)));
  } finally {
    await rm(temporary, { force: true });
  }
}
