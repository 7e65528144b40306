import { type FileEntry, Uint8ArrayReader, ZipReader } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { type Package, unescaped } from '#core/documents/markup/package.ts';
import { createXmlParser, markupTooLarge, maxMarkupBytes } from '#core/documents/markup/xml-parser.ts';
import { HubError } from '#core/errors.ts';
import { markedEncoding } from '#core/text/encoding.ts';
import { formatBytes } from '#core/text/measures.ts';
import type { FileContext } from '../page-source.ts';

const [maxEntries, maxUnpackedBytes] = [20_000, 1024 ** 3];

const keyOf = (name: string): string =>
  unescaped(name).replaceAll('\\', '/').replace(/^\//, '').normalize().toLowerCase();

/** Parts are unpacked only when they are asked for, and never past the size that they declare. */
export async function openPackage(bytes: Buffer, { budget, request }: FileContext): Promise<Package> {
  const source = new Uint8ArrayReader(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
  const zip = new ZipReader(source, { strictness: 'tolerant', checkCrc32: true, useWebWorkers: false });
  const entries = new Map<string, FileEntry>();
  let count = 0;
  for await (const entry of zip.getEntriesGenerator()) {
    if (++count > maxEntries) throw new HubError('too_large', 'It has more than 20,000 parts. Split it.');
    if (!entry.directory) entries.set(keyOf(entry.filename), entry);
  }

  async function unpack(entry: FileEntry, write: (chunk: Uint8Array) => void): Promise<void> {
    if (entry.encrypted)
      throw new HubError('encrypted', 'The archive is encrypted. Unpack it, and give the document in it.');
    budget.unpackedBytes += entry.uncompressedSize;
    if (budget.unpackedBytes > maxUnpackedBytes)
      throw new HubError('too_large', `It unpacks to more than ${formatBytes(maxUnpackedBytes)}. Split it.`);
    let size = 0;
    // When the last write fails, zip.js reports only that the stream could not be closed.
    let failure: unknown;
    const sink = new WritableStream({
      write(chunk: Uint8Array) {
        try {
          size += chunk.length;
          if (size > entry.uncompressedSize) throw new Error('A part is larger than it declares');
          write(chunk);
        } catch (error) {
          failure = error;
          throw error;
        }
      },
    });
    await entry.getData(sink).catch((error: unknown) => Promise.reject(failure ?? error));
  }

  return {
    has: (name) => entries.has(keyOf(name)),
    async bytes(name) {
      const entry = entries.get(keyOf(name));
      if (!entry) return undefined;
      if (entry.uncompressedSize > request.maxBytes)
        throw new HubError(
          'too_large',
          `A part of it is larger than ${formatBytes(request.maxBytes)}. Raise localOcr.maxFileBytes to read it.`,
        );
      const chunks: Uint8Array[] = [];
      await unpack(entry, (chunk) => chunks.push(chunk));
      return Buffer.concat(chunks);
    },
    async xml(name, take) {
      const entry = entries.get(keyOf(name));
      if (!entry?.uncompressedSize) return undefined;
      if (!take && entry.uncompressedSize > maxMarkupBytes) throw markupTooLarge();
      const parser = createXmlParser(take);
      let decoder: InstanceType<typeof TextDecoder> | undefined;
      await unpack(entry, (chunk) => {
        decoder ??= new TextDecoder(encodingOf(chunk));
        parser.write(decoder.decode(chunk, { stream: true }));
      });
      return parser.end();
    },
  };
}

function encodingOf(head: Uint8Array): string {
  const declared = /^<\?xml[^>]+encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(
    String.fromCharCode(...head.subarray(0, 200)),
  );
  return markedEncoding(head) ?? declared?.[1] ?? 'utf-8';
}
