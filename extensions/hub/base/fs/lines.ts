import { createReadStream } from 'node:fs';
import { decodeAs, decodeUnicode, markedEncoding } from '#core/text/encoding.ts';
import { guessCodePage } from './text-file.ts';

const carriageReturn = 13;

/**
 * Yields the lines of a text file in any encoding and with any line ends. A line over the limit yields
 * undefined.
 */
export async function* readLines(path: string, maxLineBytes: number): AsyncGenerator<string | undefined> {
  let parts: Buffer[] = [];
  let size = 0;
  let codePage: string | undefined;
  let previous = 0;

  function finish(neighbourhood: Buffer): string | undefined {
    const line = size > maxLineBytes ? undefined : Buffer.concat(parts);
    [parts, size] = [[], 0];
    if (!line) return undefined;
    const text = decodeUnicode(line);
    if (text !== undefined) return text;
    codePage ??= guessCodePage(Buffer.concat([line, neighbourhood]));
    return decodeAs(codePage, line);
  }

  function keep(part: Buffer): void {
    size += part.length;
    if (size <= maxLineBytes) parts.push(part);
    else parts = [];
  }

  for await (const chunk of asciiCompatible(createReadStream(path))) {
    let start = 0;
    for (const { index, 0: end } of chunk.toString('latin1').matchAll(/[\r\n]/g)) {
      keep(chunk.subarray(start, index));
      start = index + 1;
      if (end === '\r' || (chunk[index - 1] ?? previous) !== carriageReturn) yield finish(chunk);
    }
    previous = chunk.at(-1) ?? previous;
    keep(chunk.subarray(start));
  }
  if (size > 0) yield finish(Buffer.alloc(0));
}

/** Turns UTF-16 into UTF-8, so that line ends are single bytes. */
async function* asciiCompatible(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let decoder: InstanceType<typeof TextDecoder> | null | undefined;
  for await (const chunk of chunks) {
    if (decoder === undefined) {
      const encoding = markedEncoding(chunk);
      decoder = encoding?.startsWith('utf-16') ? new TextDecoder(encoding) : null;
    }
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
}
