import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HubError } from '#core/errors.ts';
import type { RetentionHealth } from '#core/retention/records.ts';
import type { Settings } from '#core/settings/definitions.ts';
import type { EvidencePaths } from '../../base/evidence-paths.ts';
import { readRecord } from '../../base/fs/records.ts';
import { createLogger, errorFields } from '../../base/logs/logger.ts';
import { serveGuard } from '../../features/compliance/guard/server.ts';
import { readHealth } from '../../features/compliance/guard/stored-status.ts';
import {
  findIdentity,
  type Identity,
  isCurrent,
  keyPathOf,
  plainThumbprint,
  readIdentity,
  thumbprintsOf,
  writeIdentity,
} from '../../features/compliance/signing/certificates.ts';
import { ensureSecretSet } from '../../features/compliance/signing/secrets.ts';
import { openSettings } from '../../store/settings/store.ts';
import { withHub } from '../connection.ts';
import type { Terminal } from '../terminal.ts';

const maxWaitSeconds = 30;

export async function makeCertificates(terminal: Terminal, renew: boolean): Promise<void> {
  const { evidence } = terminal.paths;
  const [server, client] = [ownCertificate(evidence, 'server'), ownCertificate(evidence, 'client')];
  const printOf = (path: string): string | undefined => {
    const identity = readIdentity(path);
    return identity && thumbprintsOf(identity.certificate)[0];
  };
  const replaced = printOf(client);
  for (const role of ['server', 'client'] as const)
    if (renew || !existsSync(ownCertificate(evidence, role))) await writeOwnCertificate(evidence, role);
  const [clientThumbprint] = thumbprintsOf(findIdentity(evidence, client).certificate);
  await withHub(terminal, async (call) => {
    const key = 'guard.allowedThumbprints';
    const listed = (await call('config.get', { key })).value as string[];
    const others = listed.filter((print) => ![replaced, clientThumbprint].includes(plainThumbprint(print)));
    await call('config.set', { key, value: [...others, clientThumbprint] });
  });
  const made = {
    path: evidence.certificates,
    server,
    serverThumbprint: printOf(server),
    client,
    clientKey: keyPathOf(client),
    clientThumbprint,
  };
  await terminal.result(
    made,
    `Server certificate  ${server}\nClient certificate  ${client}\nClient key          ${made.clientKey}\nAllowed thumbprint  ${clientThumbprint}`,
  );
}

/** The secret is read from its file, because no method of the hub returns it. */
export async function printHeader(terminal: Terminal): Promise<void> {
  await withHub(terminal, (call) => call('guard.keys', {}));
  const header = openSettings(terminal.paths, terminal.flags).values()['guard.secretHeader'];
  const { secret } = ensureSecretSet(terminal.paths.evidence).primary;
  await terminal.result({ header, secret }, `${header}: ${secret}`);
}

export async function serve(terminal: Terminal, port: string | undefined): Promise<void> {
  const { paths } = terminal;
  const { evidence } = paths;
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65_535))
    throw new HubError('usage', 'The port must be a whole number from 0 to 65535.');
  const settings = (): Settings => openSettings(paths, terminal.flags).values();
  const log = createLogger(paths, 'storage-guard-service');
  const {
    'guard.allowedThumbprints': allowed,
    'guard.allowClientBypass': bypass,
    'guard.port': usualPort,
  } = settings();
  const identity = await serverIdentity(evidence, settings());
  if (!isCurrent(identity.certificate))
    throw new HubError(
      'invalid_setting',
      'The server certificate has expired. Run "smrthub guard certificates --renew".',
    );
  if (bypass)
    terminal.note(
      'smrthub: guard.allowClientBypass is on, so clients need no certificate. It is meant for development.',
    );
  else if (allowed.length === 0)
    throw new HubError(
      'invalid_setting',
      'No client is allowed. Run "smrthub guard certificates", or set guard.allowedThumbprints.',
    );

  await withHub(terminal, (call) => call('guard.snapshot', {}));
  const server = await serveGuard(evidence, settings, identity, Number(port ?? usualPort), log);
  const stopping = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => stopping.abort());
  log.info('server.started', { bypass });
  await terminal.result(
    { url: server.url, thumbprint: thumbprintsOf(identity.certificate)[0] },
    `Storage Guard is at ${server.url}`,
  );

  // A running hub keeps the records fresh. Without one, this loop does.
  while (!stopping.signal.aborted) {
    const {
      'guard.intervalSeconds': guardSeconds,
      'retention.intervalSeconds': retentionSeconds,
      'retention.verifierEnabled': verifies,
    } = settings();
    const isDue = (last: string | null | undefined, seconds: number): boolean =>
      !last || Date.now() - Date.parse(last) >= seconds * 1000;
    const { signal } = stopping;
    try {
      await sleep(Math.min(guardSeconds, retentionSeconds, maxWaitSeconds) * 1000, undefined, { signal });
      if (isDue(readHealth(evidence, 0).lastIssuedAtUtc, guardSeconds))
        await withHub(terminal, (call) => call('guard.snapshot', {}));
      if (
        verifies &&
        isDue(readRecord<RetentionHealth>(evidence.retentionHealth)?.lastRunUtc, retentionSeconds)
      )
        await withHub(terminal, (call) => call('retention.verify', {}, { signal }));
    } catch (error) {
      if (!signal.aborted) log.warn('refresh.failed', errorFields(error));
    }
  }
  server.close();
  log.info('server.stopped');
}

function ownCertificate({ certificates }: EvidencePaths, role: 'server' | 'client'): string {
  return join(certificates, `${role}.pem`);
}

/** Loads the certificate library only when it is needed, so that a running server does not keep it in memory. */
async function writeOwnCertificate(evidence: EvidencePaths, role: 'server' | 'client'): Promise<void> {
  const { createIdentity } = await import('../../features/compliance/signing/self-signed.ts');
  writeIdentity(ownCertificate(evidence, role), await createIdentity(role));
}

async function serverIdentity(evidence: EvidencePaths, settings: Settings): Promise<Identity> {
  const own = ownCertificate(evidence, 'server');
  try {
    return findIdentity(evidence, settings['guard.serverCertificate'] || own);
  } catch (error) {
    if (settings['guard.allowCertificateFallback']) {
      if (!existsSync(own)) await writeOwnCertificate(evidence, 'server');
      return findIdentity(evidence, own);
    }
    throw settings['guard.serverCertificate']
      ? error
      : new HubError('not_found', 'There is no server certificate. Run "smrthub guard certificates" first.');
  }
}
