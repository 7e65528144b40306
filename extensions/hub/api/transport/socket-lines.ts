import { lstatSync } from 'node:fs';
import type { Socket } from 'node:net';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { HubError } from '#core/errors.ts';

/** The local socket carries one JSON value per line. A line past the limit is reported at once, and then skipped. */
export function onLines(
  socket: Readable,
  listener: (line: string) => void,
  limit?: { maxBytes: number; exceeded(): void },
): void {
  let pieces: Buffer[] | undefined = [];
  let size = 0;
  socket.on('data', (chunk: Buffer) => {
    for (let start = 0; start < chunk.length; ) {
      const found = chunk.indexOf(0x0a, start);
      const end = found < 0 ? chunk.length : found;
      pieces?.push(chunk.subarray(start, end));
      size += end - start;
      start = end + 1;
      if (pieces && limit && size > limit.maxBytes) {
        pieces = undefined;
        limit.exceeded();
      }
      if (found < 0) return;
      // Trimming also takes off a byte-order mark, which .NET writes at the start of a stream.
      const line = pieces && Buffer.concat(pieces).toString().trim();
      [pieces, size] = [[], 0];
      if (line) listener(line);
    }
  });
}

export function sendLine(socket: Socket, message: unknown): void {
  if (socket.writable) socket.write(`${JSON.stringify(message)}\n`);
}

/** The socket's folder may be under /tmp, where another user could have made it first. */
export function checkSocketFolder(socketPath: string): void {
  if (process.platform === 'win32') return;
  const folder = lstatSync(dirname(socketPath), { throwIfNoEntry: false });
  if (!folder || (folder.isDirectory() && folder.uid === process.getuid?.())) return;
  throw new HubError(
    'permission_denied',
    "The folder for SmrtHub's socket belongs to another user. Remove it, or set SMRTHUB_HOME.",
  );
}
