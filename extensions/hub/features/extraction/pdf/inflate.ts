import { inflateSync } from 'node:zlib';

const smallOutput = 16 << 20;
/** Room for the largest picture allowed. The system lends only the pages that are written. */
const largeOutput = 400 << 20;

function inflate(packed: Uint8Array): Uint8Array {
  try {
    return new Uint8Array(inflateSync(packed, { maxOutputLength: smallOutput }));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const { buffer, byteOffset, length } = inflateSync(packed, { chunkSize: largeOutput });
    return new Uint8Array(buffer, byteOffset, length);
  }
}

/**
 * pdf.js inflates through `DecompressionStream` and joins its chunks, which holds a picture twice and goes through
 * the thread pool for every 16 KB. This gives it the whole result as one chunk.
 */
export function inflateInOneChunk(): void {
  globalThis.DecompressionStream = new Proxy(DecompressionStream, {
    construct(Standard, [format]) {
      if (format !== 'deflate') return new Standard(format);
      const chunks: Uint8Array[] = [];
      return new TransformStream<Uint8Array, Uint8Array>({
        transform: (chunk) => void chunks.push(chunk),
        flush: (output) => output.enqueue(inflate(Buffer.concat(chunks))),
      });
    },
  });
}
