import { createCipheriv, createDecipheriv, randomBytes, randomUUID } from 'node:crypto';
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

/** A long text goes to an unlinked file, under a key that only this spool has, so that it leaves nothing legible. */
export function createSpool(folder: string): Spool {
  let buffered = '';
  let file: number | undefined;
  const cipherInputs = ['aes-256-ctr', randomBytes(32), Buffer.alloc(16)] as const;
  const cipher = createCipheriv(...cipherInputs);

  return {
    append(text) {
      buffered += text;
      if (file === undefined && buffered.length <= maxBufferedCharacters) return;
      file ??= openUnlinkedFile(folder);
      writeFileSync(file, cipher.update(buffered, 'utf8'));
      buffered = '';
    },
    isEmpty: () => file === undefined && buffered === '',
    *chunks() {
      if (file === undefined) return yield buffered;
      const [decoder, buffer] = [new StringDecoder(), Buffer.allocUnsafe(chunkBytes)];
      const decipher = createDecipheriv(...cipherInputs);
      for (let position = 0, size = 1; size > 0; position += size) {
        size = readSync(file, buffer, 0, chunkBytes, position);
        yield decoder.write(decipher.update(buffer.subarray(0, size)));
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
