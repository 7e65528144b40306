import { createCipheriv, createHmac, pbkdf2Sync } from 'node:crypto';

// WinZip's AE-2 with AES-256, which 7-Zip and libarchive read.

export const aesMethod = 99;
export const saltBytes = 16;
export const checkBytes = 2;
export const codeBytes = 10;

export interface Cipher {
  /** Stored after the salt, to tell a wrong password early. */
  check: Buffer;
  encrypt(plain: Buffer): Buffer;
  decrypt(encrypted: Buffer): Buffer;
  /** Authenticates all that has passed. */
  code(): Buffer;
}

export function createCipher(password: string, salt: Buffer): Cipher {
  const keys = pbkdf2Sync(password, salt, 1000, 64 + checkBytes, 'sha1');
  // Its counter is little-endian, so Node's CTR mode does not fit.
  const blocks = createCipheriv('aes-256-ecb', keys.subarray(0, 32), null).setAutoPadding(false);
  const hmac = createHmac('sha1', keys.subarray(32, 64));
  let position = 0;

  function mix(bytes: Buffer): Buffer {
    const skip = position % 16;
    const counters = Buffer.alloc(Math.ceil((skip + bytes.length) / 16) * 16);
    for (let at = 0; at < counters.length; at += 16)
      counters.writeUInt32LE((position - skip + at) / 16 + 1, at);
    const stream = blocks.update(counters).subarray(skip, skip + bytes.length);
    for (let at = 0; at < bytes.length; at++) stream[at] = (stream[at] ?? 0) ^ (bytes[at] ?? 0);
    position += bytes.length;
    return stream;
  }

  return {
    check: keys.subarray(64),
    encrypt(plain) {
      const encrypted = mix(plain);
      hmac.update(encrypted);
      return encrypted;
    },
    decrypt(encrypted) {
      hmac.update(encrypted);
      return mix(encrypted);
    },
    code: () => hmac.digest().subarray(0, codeBytes),
  };
}
