import { rmSync } from 'node:fs';
import { mkdir, readdir, rm, rmdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { draftName, temporaryName } from '../../../base/fs/drafts.ts';

const abandonedAfterMs = 3_600_000;
const removeOptions = { recursive: true, force: true, maxRetries: 3 };

/**
 * Runs a task with a hidden temporary folder inside `out`. If the task fails or is cancelled, `out` is
 * removed too when it was created here.
 */
export async function withStagingFolder<Value>(
  out: string,
  task: (staging: string) => Promise<Value>,
): Promise<Value> {
  const created = await mkdir(out, { recursive: true });
  const staging = join(out, draftName());
  const remove = (path: string): Promise<void> => rm(path, removeOptions);
  const removeOnExit = (): void => rmSync(staging, removeOptions);
  process.on('exit', removeOnExit);
  try {
    for (const name of await readdir(out))
      if (Date.now() - Number(temporaryName.exec(name)?.[1]) > abandonedAfterMs)
        await remove(join(out, name));
    await mkdir(staging, { mode: 0o700 });
    return await task(staging).finally(() => remove(staging));
  } catch (error) {
    // On Windows, `mkdir` returns the created folder with the long-path prefix.
    const top = created?.replace(/^\\\\\?\\/, '') ?? `${out}/`;
    for (let folder = out; folder.length >= top.length; folder = dirname(folder))
      await rmdir(folder).catch(() => {});
    throw error;
  } finally {
    process.off('exit', removeOnExit);
  }
}

/** `20260309-140531`, in UTC. */
export function fileTimestamp(at: number): string {
  return new Date(at).toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
}

export function* numberedNames(stem: string, extension = ''): Generator<string, never> {
  for (let count = 1; ; count++) yield `${stem}${count > 1 ? `-${count}` : ''}${extension}`;
}
