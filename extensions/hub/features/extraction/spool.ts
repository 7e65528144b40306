import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { makePrivateFolder } from '../../base/paths.ts';

/** Text that waits for its turn to be written. */
export interface Spool {
  append(text: string): void;
  isEmpty(): boolean;
  chunks(): Iterable<string>;
  close(): void;
}

const maxHeldCharacters = 512 * 1024;
const chunkBytes = 64 * 1024;

/** A long text goes to a file that has no name, so that not even a crash leaves it behind. */
export function createSpool(folder: string): Spool {
  let held = '';
  let file: number | undefined;

  return {
    append(text) {
      held += text;
      if (file === undefined && held.length <= maxHeldCharacters) return;
      file ??= openNameless(folder);
      writeFileSync(file, held);
      held = '';
    },
    isEmpty: () => file === undefined && held === '',
    *chunks() {
      if (file === undefined) return yield held;
      const [decoder, buffer] = [new StringDecoder(), Buffer.allocUnsafe(chunkBytes)];
      for (let position = 0, size = 1; size > 0; position += size) {
        size = readSync(file, buffer, 0, chunkBytes, position);
        yield decoder.write(buffer.subarray(0, size));
      }
    },
    close() {
      if (file !== undefined) closeSync(file);
      [held, file] = ['', undefined];
    },
  };
}

function openNameless(folder: string): number {
  makePrivateFolder(folder);
  const path = join(folder, `spool-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  rmSync(path);
  return file;
}
