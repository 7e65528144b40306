import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { finished } from 'node:stream/promises';
import type { ErrorCode } from '#core/errors.ts';
import { failureBody, routes } from '#core/protocol/routes.ts';
import { toHubError } from '../../base/failure.ts';
import type { Logger } from '../../base/logs/logger.ts';
import { isAddressedTo, isSameToken } from '../../base/request-auth.ts';
import { readJsonBody } from './http-body.ts';
import type { Endpoint } from './session.ts';

export interface BridgeOptions {
  port: number;
  log: Logger;
  token(): string;
  maxBodyBytes(): number;
}

export interface HttpBridge {
  port: number;
  close(): Promise<void>;
}

interface Answer {
  status: number;
  body: object;
  headers?: Record<string, string>;
}

const serverLimits = { headersTimeout: 10_000, requestTimeout: 30_000, connectionsCheckingInterval: 2000 };
const closeWaitMs = 500;
const discardMs = 2000;

/**
 * Callers retry after a 5xx. An error code not listed here is a state that only the user can change, and gets
 * 409.
 */
const statuses: Partial<Record<ErrorCode, number>> = {
  bad_request: 400,
  invalid_input: 400,
  usage: 400,
  not_found: 404,
  too_large: 413,
  damaged: 422,
  encrypted: 422,
  unsupported: 422,
  internal: 500,
  io_failed: 500,
  busy: 503,
  space_unavailable: 503,
  clipboard_timeout: 504,
  timed_out: 504,
  disk_full: 507,
};

export async function serveBridge(endpoint: Endpoint, options: BridgeOptions): Promise<HttpBridge> {
  const server = createServer(serverLimits, (request, response) => void respond(request, response));
  // By default Node would send "100 Continue" before the token has been checked.
  server.on('checkContinue', (request, response) => void respond(request, response, true));
  await once(server.listen(options.port, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port}`).host);

  function refusalOf(request: IncomingMessage, name: string): Answer | undefined {
    if (!isAddressedTo(hosts, request))
      return refusal(
        403,
        'permission_denied',
        `The bridge answers programs at http://${hosts[0]}, and no web page.`,
      );
    const given = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
    if (!isSameToken(given, options.token())) {
      const message = 'Send "Authorization: Bearer TOKEN". "smrthub bridge token" prints the token.';
      return refusal(401, 'permission_denied', message, { 'WWW-Authenticate': 'Bearer' });
    }
    if (Object.hasOwn(routes, name)) return undefined;
    const names = Object.keys(routes);
    const verb = names.find((other) => other.split(' ')[1] === name.split(' ')[1])?.split(' ')[0];
    return verb
      ? refusal(405, 'bad_request', `This route takes ${verb}.`, { Allow: verb })
      : refusal(404, 'not_found', `There is no such route. The routes are ${names.join(', ')}.`);
  }

  async function answer(
    request: IncomingMessage,
    response: ServerResponse,
    name: string,
    expectsContinue: boolean,
  ): Promise<Answer> {
    const disconnect = new AbortController();
    response.once('close', () => response.writableEnded || disconnect.abort());
    const sendContinue = (): void => (expectsContinue ? response.writeContinue() : undefined);
    const given =
      request.method === 'POST' ? await readJsonBody(request, options.maxBodyBytes(), sendContinue) : {};
    const invoke = (method: string, params: unknown): Promise<unknown> =>
      endpoint.dispatch(method, params, { signal: disconnect.signal });
    return { status: 200, body: Object(await routes[name]?.(invoke, given)) };
  }

  async function respond(
    request: IncomingMessage,
    response: ServerResponse,
    expectsContinue = false,
  ): Promise<void> {
    const name = `${request.method} ${request.url?.replace(/\/?(?:\?.*)?$/s, '')}`;
    let outcome: Answer;
    let json: string;
    try {
      outcome = refusalOf(request, name) ?? (await answer(request, response, name, expectsContinue));
      json = JSON.stringify(outcome.body);
    } catch (error) {
      const { code, message } = toHubError(error);
      outcome = refusal(statuses[code] ?? 409, code, message);
      json = JSON.stringify(outcome.body);
    }
    const { status, headers } = outcome;
    options.log.debug('bridge.answered', { route: Object.hasOwn(routes, name) ? name : 'unknown', status });
    response.writeHead(status, {
      'Content-Type': 'application/json; charset=utf-8',
      'Content-Length': Buffer.byteLength(json) + 1,
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
      ...headers,
    });
    response.write(`${json}\n`);
    // The rest of the body is drained, because closing on a caller that is still sending would lose the
    // response.
    await finished(request.resume(), { signal: AbortSignal.timeout(discardMs) }).catch(() => {});
    if (request.complete) response.end();
    else request.socket.destroy();
  }

  return {
    port,
    async close() {
      // The delay lets the call that stops the hub or the bridge receive its response.
      const timer = setTimeout(() => server.closeAllConnections(), closeWaitMs);
      await once(server.close(), 'close');
      clearTimeout(timer);
    },
  };
}

function refusal(status: number, code: ErrorCode, message: string, headers?: Answer['headers']): Answer {
  return { status, headers, body: failureBody({ code, message }) };
}
