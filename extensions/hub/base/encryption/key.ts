import { createCipheriv, createDecipheriv, createHmac } from 'node:crypto';

/** 256 random bits, in hexadecimal. */
export type Key = string;

/** The keys in use. They differ while encryption is being turned off, and are both absent once it is. */
export interface Keys {
  /** Opens what is encrypted. */
  read?: Key;
  /** Encrypts what is written. */
  write?: Key;
}

const keyWrap = 'id-aes256-wrap-pad';
const keyWrapIv = Buffer.from('a65959a6', 'hex');

/** A key for one purpose, which tells nothing of the one that it comes from. */
export function subkey(key: Key, purpose: 'id' | 'files' | 'names'): Buffer {
  return createHmac('sha256', Buffer.from(key, 'hex')).update(`SmrtHub ${purpose}`).digest();
}

/** Names a key in public. */
export function keyIdOf(key: Key): string {
  return subkey(key, 'id').toString('hex', 0, 8);
}

/** AES key wrap, as in RFC 5649. It is authenticated, and gives the same result each time. */
export function wrap(secret: Buffer, bytes: Buffer): Buffer {
  const cipher = createCipheriv(keyWrap, secret, keyWrapIv);
  return Buffer.concat([cipher.update(bytes), cipher.final()]);
}

/** Returns undefined if the secret is wrong, or the bytes have been changed. */
export function unwrap(secret: Buffer, bytes: Buffer): Buffer | undefined {
  try {
    const cipher = createDecipheriv(keyWrap, secret, keyWrapIv);
    return Buffer.concat([cipher.update(bytes), cipher.final()]);
  } catch {
    return undefined;
  }
}
