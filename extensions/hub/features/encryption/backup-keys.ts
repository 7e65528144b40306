// An encrypted backup ends with its key's record, so that the passphrase opens it on any machine. The record is a
// line of JSON after the last page, where SQLite does not look.
import { appendFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { parseJson } from '#core/text/json.ts';
import { keyIdIn } from '../../base/encryption/database-key.ts';
import { type Key, type Keys, keyIdOf } from '../../base/encryption/key.ts';
import { type KeyRecord, parseKeyFile } from './key-file.ts';
import { obtainKey } from './key-sources.ts';

const pageBytes = 4096;

export function appendKeyRecord(path: string, { keyId, keyring, passphrase }: KeyRecord): void {
  appendFileSync(path, `${JSON.stringify({ keyId, keyring, passphrase })}\n`, { flush: true });
}

/** The key of a backup, if it has one: the archive's own, the one that `typed` gives, or one in the keyring. */
export async function keyOfBackup(
  path: string,
  keys: Keys,
  typed: string | undefined,
  signal: AbortSignal,
): Promise<Key | undefined> {
  const keyId = keyIdIn(path);
  if (!keyId) return undefined;
  if (keys.read && keyIdOf(keys.read) === keyId) return keys.read;
  return (await obtainKey({ ...(await keyRecordIn(path)), keyId }, typed, 'backup', signal)).key;
}

async function keyRecordIn(path: string): Promise<KeyRecord | undefined> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const tail = Buffer.alloc(size % pageBytes);
    await file.read(tail, 0, tail.length, size - tail.length);
    return parseKeyFile(parseJson(tail.toString()));
  } finally {
    await file.close();
  }
}
