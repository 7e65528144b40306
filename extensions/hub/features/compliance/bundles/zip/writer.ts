import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import { ZipWriter } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { Deflate } from 'fflate';
import { HubError } from '#core/errors.ts';
import type { ListedFile } from '#core/support/manifest.ts';

/** An entry that has been compressed into a temporary `file`. */
export interface StagedEntry extends ListedFile {
  file: string;
  packedBytes: number;
  crc: number;
  modified: Date;
}

const maxBytes = 0xffff_0000;
const maxEntries = 0xfffe;
const deflateMethod = 8;
const zipOptions = {
  // `stage` has already compressed the entries, so zip.js only encrypts and frames them.
  passThrough: 'compressed',
  compressionMethod: deflateMethod,
  unixMode: 0o600,
  // This field holds UTC, so a deterministic bundle's fixed local date would give away the time zone.
  extendedTimestamp: false,
} as const;

/** Compresses an entry before the ZIP is written, because the size cap needs to know its compressed size. */
export async function stage(
  folder: string,
  path: string,
  chunks: AsyncIterable<string | Buffer> | Iterable<string | Buffer>,
  modified = new Date(),
): Promise<StagedEntry> {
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
  entries: StagedEntry[],
  password?: string,
): Promise<{ bytes: number; sha256: string }> {
  const total = entries.reduce((sum, { packedBytes }) => sum + packedBytes + 1000, 0);
  if (entries.length > maxEntries || total > maxBytes || entries.some(({ bytes }) => bytes > maxBytes))
    throw new HubError(
      'too_large',
      'The bundle would pass the 4 GiB or 65,534 files that a ZIP holds. Narrow the time window, or set a size cap.',
    );
  const hash = createHash('sha256');
  const output = await open(target, 'w', 0o600);
  const sink = new WritableStream<Uint8Array>({
    write(chunk) {
      hash.update(chunk);
      return output.writeFile(chunk);
    },
  });
  try {
    const zip = new ZipWriter(sink, { ...zipOptions, password });
    for (const { path, file, bytes, packedBytes, crc, modified } of entries) {
      const content = { readable: ReadableStream.from(createReadStream(file)), size: packedBytes };
      await zip.add(path, content, { uncompressedSize: bytes, crc32: crc, lastModDate: modified });
    }
    await zip.close();
    await output.sync();
    return { bytes: (await output.stat()).size, sha256: hash.digest('hex') };
  } finally {
    await output.close();
  }
}
