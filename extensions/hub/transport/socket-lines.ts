import { lstatSync } from 'node:fs';
import type { Socket } from 'node:net';
import { dirname } from 'node:path';
import { HubError } from '#core/errors.ts';

/** The local socket carries one JSON value per line. A longer line than the limit ends the connection. */
export function onLines(socket: Socket, maxLength: number, listener: (line: string) => void): void {
  let partial = '';
  socket.setEncoding('utf8');
  socket.on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? '';
    for (const line of lines) listener(line);
    if (partial.length > maxLength) socket.destroy();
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
