// The three ways to a key: the keyring, a passphrase, and the recovery key, which is the key itself.
import { randomBytes, scrypt } from 'node:crypto';
import { HubError, hasCode } from '#core/errors.ts';
import { type Key, keyIdOf, unwrap, wrap } from '../../base/encryption/key.ts';
import type { KeyRecord, WrappedKey } from './key-file.ts';
import { runJob } from './worker-client.ts';

/** 128 MiB, as OWASP recommends for scrypt. */
const cost = { N: 2 ** 17, r: 8, p: 1 };
const maxmem = 2 ** 30;

export function newKey(): Key {
  return randomBytes(32).toString('hex');
}

export function recoveryKeyOf(key: Key): string {
  return key.toUpperCase().replace(/.{8}(?!$)/g, '$&-');
}

/** Wraps the key with the passphrase, or without one, stores it in the keyring. */
export async function protectKey(
  key: Key,
  passphrase: string | undefined,
  signal: AbortSignal,
): Promise<KeyRecord> {
  const keyId = keyIdOf(key);
  if (passphrase === undefined) {
    await runJob('storeKey', { keyId, key }, signal);
    return { keyId, keyring: true, passphrase: undefined };
  }
  const inputs = { scrypt: cost, salt: randomBytes(16).toString('hex') };
  const wrapped = wrap(await stretch(passphrase, inputs), Buffer.from(key, 'hex')).toString('hex');
  return { keyId, keyring: undefined, passphrase: { ...inputs, wrapped } };
}

/** A keyring that cannot be reached keeps the entry, which does no more than the recovery key. */
export async function removeFromKeyring({ keyId, keyring }: KeyRecord, signal: AbortSignal): Promise<void> {
  if (keyring) await runJob('deleteKey', { keyId }, signal).catch(() => {});
}

/**
 * Finds the key by what was typed, or else in the keyring. `isInKeyring` says which. It throws `wrong_passphrase`,
 * or `locked` if nothing was typed. `subject` names what the key opens.
 */
export async function obtainKey(
  record: KeyRecord,
  typed: string | undefined,
  subject: 'archive' | 'backup',
  signal: AbortSignal,
): Promise<{ key: Key; isInKeyring: boolean }> {
  const fits = (key: Key | null | undefined): key is Key =>
    Boolean(key) && keyIdOf(key as Key) === record.keyId;
  if (typed !== undefined) {
    // People who copy from paper mistake these letters for digits.
    const digits = typed.toLowerCase().replace(/[\s-]/g, '').replace(/o/g, '0').replace(/[il]/g, '1');
    const isRecoveryKey = /^[\da-f]{64}$/.test(digits);
    if (isRecoveryKey && fits(digits)) return { key: digits, isInKeyring: false };
    const key = record.passphrase && (await unwrapKey(record.passphrase, typed));
    if (fits(key)) return { key, isInKeyring: false };
    const problem = isRecoveryKey
      ? `Wrong recovery key: it is not this ${subject}'s. Check it for typing mistakes.`
      : record.passphrase
        ? `Wrong passphrase for this ${subject}. Try again, or give the recovery key.`
        : `Wrong passphrase: this ${subject} has none. Give the recovery key.`;
    throw new HubError('wrong_passphrase', problem);
  }
  if (record.passphrase)
    throw new HubError('locked', `The ${subject} is encrypted, and needs its passphrase.`);
  const key = await runJob('readKey', { keyId: record.keyId }, signal).catch((error: unknown) => {
    throw hasCode(error, 'no_keyring')
      ? new HubError('locked', `The ${subject} is encrypted. ${Object(error).message}`)
      : error;
  });
  if (fits(key)) return { key, isInKeyring: true };
  throw new HubError(
    'locked',
    `The ${subject} is encrypted, and the system keyring does not have its key. It needs the recovery key.`,
  );
}

async function unwrapKey(stored: WrappedKey, passphrase: string): Promise<Key | undefined> {
  const secret = await stretch(passphrase, stored).catch(() => undefined);
  return secret && unwrap(secret, Buffer.from(stored.wrapped, 'hex'))?.toString('hex');
}

function stretch(passphrase: string, inputs: Omit<WrappedKey, 'wrapped'>): Promise<Buffer> {
  // Keyboards differ in how they compose an accented letter.
  const text = passphrase.normalize('NFKC');
  return new Promise((resolve, reject) =>
    scrypt(text, Buffer.from(inputs.salt, 'hex'), 32, { ...inputs.scrypt, maxmem }, (error, secret) =>
      error ? reject(error) : resolve(secret),
    ),
  );
}
