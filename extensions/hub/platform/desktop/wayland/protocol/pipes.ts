import { closeSync, createWriteStream, fstatSync } from 'node:fs';
import { Socket } from 'node:net';
import { timedOut, tooLarge } from '../../failures.ts';

const idleTimeoutMs = 4000;
const stalledWriteMs = 60_000;

/** Reads a pipe to its end, and closes it. */
export async function readPipe(fd: number, limit: number): Promise<Buffer> {
  const pipe = new Socket({ fd, readable: true, writable: false });
  pipe.setTimeout(idleTimeoutMs, () => pipe.destroy(timedOut()));
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of pipe) {
    size += chunk.length;
    if (size > limit) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Writes to a descriptor that a pasting program sent, and closes it. The program may close its end early. */
export function writePipe(fd: number, bytes: Uint8Array | undefined): void {
  if (!bytes) return void closeSync(fd);
  if (!fstatSync(fd).isFIFO())
    return void createWriteStream('', { fd })
      .on('error', () => {})
      .end(bytes);
  const pipe = new Socket({ fd, readable: false, writable: true }).on('error', () => {});
  pipe.setTimeout(stalledWriteMs, () => pipe.destroy()).write(bytes, () => pipe.destroy());
}
