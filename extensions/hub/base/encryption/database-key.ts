// A database is encrypted by the driver, in SQLCipher 4's format. That begins with a salt of 16 bytes, which
// need not be random when the key is. Ours is a mark and the key's id, so that a wrong key is never taken for damage.
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { HubError } from '#core/errors.ts';
import { type Key, type Keys, keyIdOf } from './key.ts';

const mark = Buffer.from('SmrtHub\x01');
export const plainHeader = Buffer.from('SQLite format 3\0');

function saltOf(key: Key): Buffer {
  return Buffer.concat([mark, Buffer.from(keyIdOf(key), 'hex')]);
}

/**
 * The driver's settings for a key, in the order in which they must be given. As with an encrypted disk, pages have no
 * HMAC, which would make reading one four times as slow.
 */
export function cipherSettings(key: Key): Record<string, string> {
  return { cipher: 'sqlcipher', legacy: '4', hmac_use: '0', key: `x'${key}${saltOf(key).toString('hex')}'` };
}

/**
 * The id of a database's key, null if it is not encrypted, or undefined if it is missing or damaged. This process
 * must not have the database open, since closing any descriptor of a file drops its POSIX locks.
 */
export function keyIdIn(path: string): string | null | undefined {
  if (!existsSync(path)) return undefined;
  const [file, header] = [openSync(path, 'r'), Buffer.alloc(plainHeader.length)];
  try {
    if (readSync(file, header) < header.length) return undefined;
  } finally {
    closeSync(file);
  }
  if (header.equals(plainHeader)) return null;
  return header.subarray(0, mark.length).equals(mark) ? header.toString('hex', mark.length) : undefined;
}

/** The key to open a database with, or to make it with. It throws if the database has a key that is not at hand. */
export function keyFor(path: string, keys: Keys): Key | undefined {
  const id = keyIdIn(path);
  if (id === null) return undefined;
  if (id === undefined) return keys.write;
  if (keys.read && keyIdOf(keys.read) === id) return keys.read;
  throw new HubError(
    'locked',
    'The archive or its automatic backup is encrypted with another key, and was left untouched. Put back the encryption.json that belongs to it, or remove that file and give the recovery key.',
  );
}
