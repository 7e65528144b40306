import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream, rmSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { HubError } from '#core/errors.ts';
import { temporaryPrefix } from '../../base/fs/temporary.ts';
import { resolveTypedPath } from '../../base/typed-path.ts';
import type { Terminal } from '../terminal.ts';

export interface Input {
  /** The path is absolute, because the hub has a different working folder. */
  path: string;
  /** True if the input came through a pipe, so that its file name is meaningless. */
  unnamed: boolean;
}

/**
 * The hub takes files by path, so standard input and pipes are first written to a private file, which is
 * deleted on exit. Call this before `withHub`, or `smrthub export
 * smrthub import -` would deadlock. Writing stops just past `maxBytes`, so that the reader of the file can
 * refuse it.
 */
export async function resolveInput(
  { paths }: Terminal,
  input: string,
  maxBytes = Number.POSITIVE_INFINITY,
): Promise<Input> {
  // An unset shell variable must not stand for the working folder.
  if (input === '') throw new HubError('not_found', 'The file name is empty. Check the command.');
  if (input !== '-' && !isStream(input)) return { path: resolveTypedPath(input), unnamed: false };
  const path = temporaryPrefix(paths, 'input') + randomUUID();
  process.once('exit', () => rmSync(path, { force: true }));
  await pipeline(
    input === '-' || input === '/dev/stdin' ? process.stdin : createReadStream(input),
    async function* (chunks: AsyncIterable<Buffer>) {
      let size = 0;
      for await (const chunk of chunks) {
        yield chunk;
        size += chunk.length;
        if (size > maxBytes) return;
      }
    },
    createWriteStream(path, { mode: 0o600 }),
  );
  return { path, unnamed: true };
}

/** Only descriptors passed by a shell count as streams, because a named pipe with no writer would hang. */
function isStream(input: string): boolean {
  return /^\/(?:dev\/stdin|(?:dev|proc\/self)\/fd\/\d+)$/.test(input);
}
