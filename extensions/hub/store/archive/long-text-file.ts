import { promisify } from 'node:util';
import { gunzipSync, gzip } from 'node:zlib';
import type { TextContent } from '#core/clips/clip.ts';
import { fold } from '#core/search/fold.ts';
import { bucketBits, forEachGram, queryBuckets } from '#core/search/ngrams.ts';
import { slicesOf } from '#core/text/excerpt.ts';
import type { OpenFile } from '../../base/encryption/content-folder.ts';

// The file of a long copy is a row of blocks. Each is a byte for its kind, its length in four bytes, and its
// data. The first is a bitmap of the text's n-grams, with which a search rules the file out. The others are the
// text and then the markup, in parts that are gzipped one by one, so that no step takes long.

const kinds = { grams: 0, text: 1, html: 2 };
const headerBytes = 5;
const partLength = 128 * 1024;
// This much of a part is indexed again with the next, for the n-grams that span the two.
const overlap = 64;

/** Returns the file's content in pieces. The event loop runs between any two parts. */
export async function encodeLongText({ text, html = '' }: TextContent): Promise<Uint8Array[]> {
  const bits = 2 ** Math.min(bucketBits, Math.ceil(Math.log2(text.length / 2 + 8)));
  const grams = new Uint8Array(bits / 8);
  const blocks = block(kinds.grams, grams);
  let before = '';
  for (const part of slicesOf(text, partLength)) {
    const packing = promisify(gzip)(part);
    forEachGram(fold(before + part), (bucket) => {
      const byte = (bucket & (bits - 1)) >> 3;
      grams[byte] = (grams[byte] ?? 0) | (1 << (bucket & 7));
    });
    before = part.slice(-overlap);
    blocks.push(...block(kinds.text, await packing));
  }
  for (const part of slicesOf(html, partLength))
    blocks.push(...block(kinds.html, await promisify(gzip)(part)));
  return blocks;
}

function block(kind: number, data: Uint8Array): Uint8Array[] {
  const header = Buffer.alloc(headerBytes, kind);
  header.writeUInt32BE(data.length, 1);
  return [header, data];
}

/** Every method throws if the file is damaged. */
export interface LongTextFile {
  /** False if the text cannot hold this folded term. */
  mayHold(term: string): boolean;
  /** A function for each part, which reads it. */
  parts(kind: 'text' | 'html'): (() => string)[];
  close(): void;
}

export function openLongText(file: OpenFile): LongTextFile {
  function read(position: number, length: number): Buffer {
    const bytes = file.read(position, Math.min(length, partLength * 4));
    if (bytes.length < length) throw new RangeError('The file is cut short.');
    return bytes;
  }

  return {
    mayHold(term) {
      const bits = read(1, 4).readUInt32BE() * 8;
      return queryBuckets([term]).every(
        (bucket) => read(headerBytes + ((bucket & (bits - 1)) >> 3), 1).readUInt8() & (1 << (bucket & 7)),
      );
    },
    parts(kind) {
      const parts: (() => string)[] = [];
      for (let position = 0; position < file.size; ) {
        const header = read(position, headerBytes);
        const [start, length] = [position + headerBytes, header.readUInt32BE(1)];
        if (header[0] === kinds[kind])
          parts.push(() => gunzipSync(read(start, length), { maxOutputLength: partLength * 4 }).toString());
        position = start + length;
      }
      return parts;
    },
    close: file.close,
  };
}
