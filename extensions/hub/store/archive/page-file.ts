import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { readSync, writeSync } from 'node:fs';
import { plainHeader } from '../../base/encryption/database-key.ts';
import type { Key } from '../../base/encryption/key.ts';

/** A database's pages, read and written past SQLite. They are numbered from 1. */
export interface PageFile {
  /** Returns undefined past the end. The next read may reuse the buffer. */
  read(number: number): Buffer | undefined;
  /** Zeroes a range of the page that was just read. */
  zero(number: number, page: Buffer, start: number, end: number): void;
}

export function pageFile(file: number, key: Key | undefined): PageFile {
  return key ? encryptedPages(file, key) : plainPages(file);
}

function plainPages(file: number): PageFile {
  const header = Buffer.alloc(18);
  readSync(file, header, 0, header.length, 0);
  const size = header.readUInt16BE(16) === 1 ? 65_536 : header.readUInt16BE(16);
  const buffer = Buffer.alloc(size);
  return {
    read: (number) =>
      size >= 512 && readSync(file, buffer, 0, size, (number - 1) * size) === size ? buffer : undefined,
    zero: (number, page, start, end) =>
      void writeSync(file, page.fill(0, start, end), start, end - start, (number - 1) * size + start),
  };
}

/**
 * The driver gives no access to single pages, so this follows SQLCipher's format, as described at
 * https://www.zetetic.net/sqlcipher/design/: AES-256-CBC, and then the IV. The first page begins with the salt.
 */
function encryptedPages(file: number, key: Key): PageFile {
  const [size, ivAt] = [4096, 4080];
  const [secret, stored] = [Buffer.from(key, 'hex'), Buffer.alloc(size)];
  return {
    read(number) {
      if (readSync(file, stored, 0, size, (number - 1) * size) < size) return undefined;
      const cipher = createDecipheriv('aes-256-cbc', secret, stored.subarray(ivAt)).setAutoPadding(false);
      if (number > 1) return cipher.update(stored.subarray(0, ivAt));
      return Buffer.concat([plainHeader, cipher.update(stored.subarray(plainHeader.length, ivAt))]);
    },
    zero(number, page, start, end) {
      const iv = randomBytes(size - ivAt);
      const cipher = createCipheriv('aes-256-cbc', secret, iv).setAutoPadding(false);
      writeSync(
        file,
        Buffer.concat([cipher.update(page.fill(0, start, end)), iv]),
        0,
        size,
        (number - 1) * size,
      );
    },
  };
}
