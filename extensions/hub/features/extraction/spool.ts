import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { makePrivateFolder } from '../../base/paths.ts';

/** Buffers text until it is written out. */
export interface Spool {
  append(text: string): void;
  isEmpty(): boolean;
  chunks(): Iterable<string>;
  close(): void;
}

const maxBufferedCharacters = 512 * 1024;
const chunkBytes = 64 * 1024;

/** A long text goes to an unlinked file, so that not even a crash leaves it behind. */
export function createSpool(folder: string): Spool {
  let buffered = '';
  let file: number | undefined;

  return {
    append(text) {
      buffered += text;
      if (file === undefined && buffered.length <= maxBufferedCharacters) return;
      file ??= openUnlinkedFile(folder);
      writeFileSync(file, buffered);
      buffered = '';
    },
    isEmpty: () => file === undefined && buffered === '',
    *chunks() {
      if (file === undefined) return yield buffered;
      const [decoder, buffer] = [new StringDecoder(), Buffer.allocUnsafe(chunkBytes)];
      for (let position = 0, size = 1; size > 0; position += size) {
        size = readSync(file, buffer, 0, chunkBytes, position);
        yield decoder.write(buffer.subarray(0, size));
      }
    },
    close() {
      if (file !== undefined) closeSync(file);
      [buffered, file] = ['', undefined];
    },
  };
}

function openUnlinkedFile(folder: string): number {
  makePrivateFolder(folder);
  const path = join(folder, `spool-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  rmSync(path);
  return file;
}
