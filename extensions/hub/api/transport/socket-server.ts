import { once } from 'node:events';
import { chmodSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { dirname } from 'node:path';
import { maxRequestBytes } from '#core/protocol/envelope.ts';
import { parseJson } from '#core/text/json.ts';
import { makePrivateFolder } from '../../base/paths.ts';
import { type Endpoint, openSession } from './session.ts';
import { checkSocketFolder, onLines, sendLine } from './socket-lines.ts';

/** The caller holds the instance lock, so a socket that is already there is stale. Returns the stop function. */
export async function serveSocket(
  endpoint: Endpoint,
  path: string,
  accepts: () => boolean,
): Promise<() => void> {
  const isFile = process.platform !== 'win32';
  if (isFile) {
    makePrivateFolder(dirname(path));
    checkSocketFolder(path);
    chmodSync(dirname(path), 0o700);
    rmSync(path, { force: true });
  }
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    if (!accepts()) return void socket.destroy();
    const session = openSession(endpoint, (reply) => sendLine(socket, reply));
    sockets.add(socket);
    onLines(socket, (line) => session.receive(parseJson(line)), {
      maxBytes: maxRequestBytes,
      exceeded: session.refuseAsTooLarge,
    });
    // Errors need no handling here, because a close event always follows.
    socket.on('error', () => {});
    socket.on('close', () => {
      sockets.delete(socket);
      session.close();
    });
  });
  await once(server.listen(path), 'listening');
  if (isFile) chmodSync(path, 0o600);
  return () => {
    server.close();
    // Running calls may still answer, but must not keep the process alive.
    for (const socket of sockets) socket.unref();
  };
}
