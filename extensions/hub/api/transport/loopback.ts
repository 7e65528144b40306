import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { WebSocketServer } from 'ws';
import { maxRequestBytes } from '#core/protocol/envelope.ts';
import { parseJson } from '#core/text/json.ts';
import config from '../../../../neutralino.config.json' with { type: 'json' };
import { resourcePath } from '../../base/installation.ts';
import { isAddressedTo, isSameToken } from '../../base/request-auth.ts';
import { type Endpoint, openSession } from './session.ts';

export interface Loopback {
  port: number;
  /** The address for the user to open. It contains the token. */
  address: string;
  /** Returns a single-use address for a browser's command line, which other users of the machine can read. */
  singleUseAddress(): string;
  windowCount(): number;
  close(): void;
}

const mediaTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

export function newToken(): string {
  return randomBytes(24).toString('base64url');
}

/**
 * Serves the window when there is no Neutralino runtime. The static files are public, but calls need the
 * token.
 */
export async function serveLoopback(
  endpoint: Endpoint,
  wantedPort: number,
  token: string,
): Promise<Loopback> {
  const tickets = new Set<string>();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: maxRequestBytes });
  const server = createServer((request, response) => void serveFile(request, response, isOurs(request)));
  await once(server.listen(wantedPort, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const host = `127.0.0.1:${port}`;

  const isOurs = (request: IncomingMessage): boolean => isAddressedTo([host], request);
  const admits = (key: string): boolean => tickets.delete(key) || isSameToken(key, token);

  server.on('upgrade', (request, stream, head) => {
    const key = /^\/hub\?token=([\w-]+)$/.exec(request.url ?? '')?.[1];
    stream.on('error', () => {});
    if (!key || !isOurs(request) || !admits(key))
      return void stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const session = openSession(endpoint, (reply) => socket.send(JSON.stringify(reply)));
      // A window that connected with a single-use ticket needs the token to reconnect after a restart.
      socket.send(JSON.stringify({ token }));
      socket.on('message', (text) => session.receive(parseJson(String(text))));
      socket.on('error', () => {});
      socket.on('close', session.close);
    });
  });

  return {
    port,
    address: `http://${host}/#token=${token}`,
    singleUseAddress() {
      const ticket = newToken();
      tickets.add(ticket);
      return `http://${host}/#token=${ticket}`;
    },
    windowCount: () => sockets.clients.size,
    close() {
      for (const socket of sockets.clients) socket.close();
      server.close();
      server.closeAllConnections();
    },
  };
}

async function serveFile(
  request: IncomingMessage,
  response: ServerResponse,
  allowed: boolean,
): Promise<void> {
  const path = request.url === '/' ? '/index.html' : (request.url ?? '');
  const type = /^\/(?:assets\/)?\w[\w.-]*$/.test(path) ? mediaTypes[extname(path)] : undefined;
  const body =
    allowed && type ? await readFile(resourcePath(`window${path}`)).catch(() => undefined) : undefined;
  if (body) response.writeHead(200, { ...config.serverHeaders, 'Content-Type': type }).end(body);
  else response.writeHead(allowed ? 404 : 403).end();
}
