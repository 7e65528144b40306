import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { SecureContextOptions, TLSSocket } from 'node:tls';
import { HubError, hasCode } from '#core/errors.ts';
import type { Settings } from '#core/settings/definitions.ts';
import { type EvidencePaths, signatureBeside } from '../../../base/evidence-paths.ts';
import { toHubError } from '../../../base/failure.ts';
import { jsonText, readIfPresent } from '../../../base/fs/records.ts';
import { errorFields, type Logger } from '../../../base/logs/logger.ts';
import { isSameToken } from '../../../base/request-auth.ts';
import {
  findIdentity,
  type Identity,
  isCurrent,
  plainThumbprint,
  thumbprintsOf,
} from '../signing/certificates.ts';
import { allSecrets } from '../signing/secrets.ts';
import { readHealth } from './stored-status.ts';

type Answer = [status: number, body: string | Buffer];

export interface GuardServer {
  url: string;
  close(): void;
}

/**
 * Serves snapshots over HTTPS. Settings, secrets and the certificate are read for each client, so that
 * changes apply without a restart.
 */
export async function serveGuard(
  evidence: EvidencePaths,
  settings: () => Settings,
  identity: Identity,
  port: number,
  log: Logger,
): Promise<GuardServer> {
  const refuse = (status: number, error: string): Answer => [status, jsonText({ error })];
  const file = (path: string): Answer => {
    const content = readIfPresent(path);
    return content ? [200, content] : refuse(404, 'No snapshot has been taken yet.');
  };
  const endpoints = new Map<string, () => Answer>([
    ['/healthz', () => [200, jsonText(readHealth(evidence, settings()['guard.intervalSeconds']))]],
    ['/v1/storage-guard/snapshot', () => file(evidence.snapshot)],
    ['/v1/storage-guard/signature', () => file(signatureBeside(evidence.snapshot))],
  ]);

  function answer({ socket, headers, method, url = '' }: IncomingMessage): Answer {
    const {
      'guard.allowClientBypass': bypass,
      'guard.allowedThumbprints': listed,
      'guard.secretHeader': header,
    } = settings();
    const client = (socket as TLSSocket).getPeerX509Certificate();
    const allowed = listed.map(plainThumbprint);
    if (
      !bypass &&
      !(client && isCurrent(client) && thumbprintsOf(client).some((print) => allowed.includes(print)))
    )
      return refuse(
        403,
        'The client certificate has expired, or its thumbprint is not in guard.allowedThumbprints.',
      );
    const given = String(headers[header.toLowerCase()] ?? '');
    if (!allSecrets(evidence).some(({ secret }) => isSameToken(given, secret)))
      return refuse(401, `The header ${header} is missing or does not hold a trusted secret.`);
    const endpoint = endpoints.get(url.split('?')[0] ?? '');
    if (!endpoint) return refuse(404, `The endpoints are ${[...endpoints.keys()].join(', ')}.`);
    return method === 'GET' || method === 'HEAD' ? endpoint() : refuse(405, 'Use GET.');
  }

  let context = contextOf(identity);
  const server = createServer(
    {
      ...context,
      // The handshake proves that the client owns its certificate. Trust comes from the allow-list, not from a
      // certificate authority.
      requestCert: true,
      rejectUnauthorized: false,
      handshakeTimeout: 10_000,
    },
    (request, response) => {
      let [status, body]: Answer = [500, ''];
      try {
        [status, body] = answer(request);
      } catch (error) {
        log.error('request.failed', errorFields(error));
        [status, body] = refuse(500, toHubError(error).message);
      }
      log[status === 200 ? 'debug' : 'warn']('request.answered', { status });
      response.writeHead(status, {
        'Content-Type': 'application/json',
        'Cache-Control': 'no-store',
        ...(status === 405 && { Allow: 'GET, HEAD' }),
      });
      response.end(body);
    },
  );
  server.prependListener('connection', () => {
    try {
      const wanted = settings()['guard.serverCertificate'] || join(evidence.certificates, 'server.pem');
      const current = contextOf(findIdentity(evidence, wanted));
      if (current.cert !== context.cert) server.setSecureContext(current);
      context = current;
    } catch (error) {
      // During a renewal the key and the certificate briefly do not match, so the previous pair stays in use.
      log.warn('certificate.unreadable', errorFields(error));
    }
  });
  server.prependListener('secureConnection', (socket: TLSSocket) => {
    if (socket.getPeerX509Certificate() || settings()['guard.allowClientBypass']) return;
    log.warn('client.refused');
    socket.destroy();
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    throw hasCode(error, 'EADDRINUSE')
      ? new HubError('busy', `Port ${port} is in use. Choose another with --port.`)
      : error;
  });
  return {
    url: `https://localhost:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

function contextOf({ certificate, key }: Identity): SecureContextOptions {
  return {
    cert: certificate.toString(),
    key: key.export({ type: 'pkcs8', format: 'pem' }),
    minVersion: 'TLSv1.2',
  };
}
