// Files are encrypted in Tink's AES-GCM-HKDF streaming format, with SHA-256, 32-byte keys and no associated data:
// https://developers.google.com/tink/streaming-aead/aes_gcm_hkdf_streaming
// Each segment is authenticated alone, so any part of a file can be read without the rest.
import { type CipherGCM, createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { HubError } from '#core/errors.ts';
import { type Key, subkey } from './key.ts';

/** Bytes that can be read at any position. A read past the end is cut short. */
export interface ByteSource {
  size: number;
  read(position: number, length: number): Buffer;
}

const segmentBytes = 16_384;
const [saltBytes, prefixBytes, tagBytes] = [32, 7, 16];
const headerBytes = 1 + saltBytes + prefixBytes;
const plainBytes = segmentBytes - tagBytes;

/** The header takes its room from the first segment. */
const plainStart = (segment: number): number => Math.max(0, segment * plainBytes - headerBytes);

export function sourceOf(bytes: Uint8Array): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return { size: buffer.length, read: (position, length) => buffer.subarray(position, position + length) };
}

/** The size of what a file of this size holds. */
export function decryptedSize(size: number): number {
  return Math.max(0, size - headerBytes - Math.ceil(size / segmentBytes) * tagBytes);
}

export function* encrypt(key: Key, source: ByteSource): Generator<Buffer> {
  const header = Buffer.concat([Buffer.of(headerBytes), randomBytes(saltBytes + prefixBytes)]);
  const secret = secretOf(key, header);
  yield header;
  for (let segment = 0, isLast = false; !isLast; segment++) {
    const [start, end] = [plainStart(segment), plainStart(segment + 1)];
    isLast = end >= source.size;
    const cipher: CipherGCM = createCipheriv('aes-256-gcm', secret, nonceOf(header, segment, isLast));
    yield Buffer.concat([
      cipher.update(source.read(start, end - start)),
      cipher.final(),
      cipher.getAuthTag(),
    ]);
  }
}

/** Reading throws `damaged` at a segment that was changed or cut short, or that has another key. */
export function decrypt(key: Key, source: ByteSource): ByteSource {
  const header = source.read(0, headerBytes);
  if (source.size < headerBytes + tagBytes || header[0] !== headerBytes) throw damaged();
  const secret = secretOf(key, header);
  const size = decryptedSize(source.size);
  const last = Math.ceil(source.size / segmentBytes) - 1;
  let latest: { segment: number; bytes: Buffer } | undefined;

  function open(segment: number): Buffer {
    if (latest?.segment === segment) return latest.bytes;
    const start = Math.max(headerBytes, segment * segmentBytes);
    const sealed = source.read(start, (segment + 1) * segmentBytes - start);
    try {
      const nonce = nonceOf(header, segment, segment === last);
      const cipher = createDecipheriv('aes-256-gcm', secret, nonce, { authTagLength: tagBytes });
      const bytes = cipher.setAuthTag(sealed.subarray(-tagBytes)).update(sealed.subarray(0, -tagBytes));
      cipher.final();
      latest = { segment, bytes };
      return bytes;
    } catch {
      throw damaged();
    }
  }

  return {
    size,
    read(position, length) {
      const end = Math.min(size, position + length);
      const parts: Buffer[] = [];
      const first = Math.floor((position + headerBytes) / plainBytes);
      for (
        let segment = first;
        segment <= last && (segment === first || plainStart(segment) < end);
        segment++
      ) {
        const start = plainStart(segment);
        parts.push(open(segment).subarray(Math.max(0, position - start), Math.max(0, end - start)));
      }
      return Buffer.concat(parts);
    },
  };
}

function secretOf(key: Key, header: Buffer): Uint8Array {
  return new Uint8Array(hkdfSync('sha256', subkey(key, 'files'), header.subarray(1, 1 + saltBytes), '', 32));
}

function nonceOf(header: Buffer, segment: number, isLast: boolean): Buffer {
  const nonce = Buffer.concat([header.subarray(-prefixBytes), Buffer.of(0, 0, 0, 0, Number(isLast))]);
  nonce.writeUInt32BE(segment, prefixBytes);
  return nonce;
}

function damaged(): HubError {
  return new HubError('damaged', 'An encrypted file is damaged, or belongs to another key.');
}
