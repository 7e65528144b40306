import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import { Deflate } from 'fflate';
import { HubError } from '#core/errors.ts';
import type { ListedFile } from '#core/support/manifest.ts';
import { aesMethod, checkBytes, codeBytes, createCipher, saltBytes } from './cipher.ts';

// fflate compresses. The container is written here because its own cannot mark an entry as encrypted.

/** A file that has been compressed, and waits for its place in the ZIP. */
export interface Staged extends ListedFile {
  file: string;
  packedBytes: number;
  crc: number;
  modified: Date;
}

const maxBytes = 0xffff_0000;
const maxEntries = 0xfffe;
const utf8Flag = 0x800;
const deflateMethod = 8;

export async function stage(
  folder: string,
  path: string,
  chunks: AsyncIterable<string | Buffer> | Iterable<string | Buffer>,
  modified = new Date(),
): Promise<Staged> {
  const staged = { path, file: join(folder, randomUUID()), bytes: 0, packedBytes: 0, crc: 0, modified };
  const hash = createHash('sha256');
  const ready: Uint8Array[] = [];
  const deflate = new Deflate({ level: 1 }, (packed) => {
    staged.packedBytes += packed.length;
    ready.push(packed);
  });
  await pipeline(
    async function* () {
      for await (const chunk of chunks) {
        const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
        if (bytes.length === 0) continue;
        hash.update(bytes);
        staged.crc = crc32(bytes, staged.crc);
        staged.bytes += bytes.length;
        deflate.push(bytes);
        yield* ready.splice(0);
      }
      deflate.push(new Uint8Array(0), true);
      yield* ready;
    },
    createWriteStream(staged.file, { mode: 0o600 }),
  );
  return { ...staged, sha256: hash.digest('hex') };
}

/** Resolves to the ZIP's size and SHA-256. */
export async function writeZip(
  target: string,
  entries: Staged[],
  password?: string,
): Promise<{ bytes: number; sha256: string }> {
  const total = entries.reduce((sum, { packedBytes }) => sum + packedBytes + 1000, 0);
  if (entries.length > maxEntries || total > maxBytes || entries.some(({ bytes }) => bytes > maxBytes))
    throw new HubError(
      'too_large',
      'The bundle would pass the 4 GiB or 65,534 files that a ZIP holds. Narrow the time window, or set a size cap.',
    );
  const hash = createHash('sha256');
  let offset = 0;

  async function* parts(): AsyncGenerator<Buffer> {
    const directory: Buffer[] = [];
    for (const entry of entries) {
      const { shared, name, extra } = headerOf(entry, password !== undefined);
      // Made on Unix, as a file that only its owner reads.
      const attributes = numbers([0, 2], [0, 2], [0, 2], [0o100600 * 0x10000, 4], [offset, 4]);
      directory.push(numbers([0x02014b50, 4], [0x0333, 2]), shared, attributes, name, extra);
      yield Buffer.concat([numbers([0x04034b50, 4]), shared, name, extra]);
      yield* password === undefined ? createReadStream(entry.file) : encrypted(entry.file, password);
    }
    const listing = Buffer.concat(directory);
    const count = entries.length;
    yield Buffer.concat([
      listing,
      numbers([0x06054b50, 4], [0, 4], [count, 2], [count, 2], [listing.length, 4], [offset, 4], [0, 2]),
    ]);
  }

  await pipeline(
    async function* () {
      for await (const part of parts()) {
        offset += part.length;
        hash.update(part);
        yield part;
      }
    },
    createWriteStream(target, { mode: 0o600, flush: true }),
  );
  return { bytes: offset, sha256: hash.digest('hex') };
}

async function* encrypted(file: string, password: string): AsyncGenerator<Buffer> {
  const salt = randomBytes(saltBytes);
  const cipher = createCipher(password, salt);
  yield Buffer.concat([salt, cipher.check]);
  for await (const chunk of createReadStream(file)) yield cipher.encrypt(chunk);
  yield cipher.code();
}

/** `shared` is what the local header and the central directory both hold. */
function headerOf(
  { path, bytes, packedBytes, crc, modified }: Staged,
  isEncrypted: boolean,
): Record<'shared' | 'name' | 'extra', Buffer> {
  const name = Buffer.from(path);
  const extra = isEncrypted
    ? numbers([0x9901, 2], [7, 2], [2, 2], [0x4541, 2], [3, 1], [deflateMethod, 2])
    : Buffer.alloc(0);
  const year = Math.min(Math.max(modified.getFullYear() - 1980, 0), 127);
  const shared = numbers(
    [isEncrypted ? 51 : 20, 2],
    [utf8Flag | Number(isEncrypted), 2],
    [isEncrypted ? aesMethod : deflateMethod, 2],
    [(modified.getHours() << 11) | (modified.getMinutes() << 5) | (modified.getSeconds() >> 1), 2],
    [(year << 9) | ((modified.getMonth() + 1) << 5) | modified.getDate(), 2],
    [isEncrypted ? 0 : crc, 4],
    [packedBytes + (isEncrypted ? saltBytes + checkBytes + codeBytes : 0), 4],
    [bytes, 4],
    [name.length, 2],
    [extra.length, 2],
  );
  return { shared, name, extra };
}

function numbers(...fields: [value: number, bytes: number][]): Buffer {
  return Buffer.concat(
    fields.map(([value, bytes]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, bytes);
      return field;
    }),
  );
}
