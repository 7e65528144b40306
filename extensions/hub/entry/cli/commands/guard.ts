import type { Command } from 'commander';
import { describeVolume } from '#core/guard/snapshot.ts';
import type { Call } from '#core/protocol/client.ts';
import type { GuardStatus, SigningKeys } from '#core/protocol/methods/evidence.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';

export function addGuardCommands(program: Command, terminal: Terminal): void {
  const guard = program.command('guard').description("watch each space's disk, and sign what is found");
  const { snapshot: path } = terminal.paths.evidence;
  const serving = (): Promise<typeof import('../guard-serving.ts')> => import('../guard-serving.ts');

  const showStatus = (ask: (call: Call) => Promise<GuardStatus>) => (): Promise<void> =>
    withHub(terminal, async (call) => {
      const [status, spaces] = [await ask(call), await call('space.list', {})];
      const { snapshot, signature, health } = status;
      if (signature?.verified === false) {
        process.exitCode = 1;
        return terminal.result({ path, ...status }, `storage-guard.json is not valid. ${signature.error}`);
      }
      const nameOf = (id: string): string => spaces.find((space) => space.id === id)?.name ?? id;
      const lines = snapshot && [
        ...snapshot.volumes.flatMap((volume) => [
          nameOf(volume.spaceId),
          ...describeVolume(volume).map(([label, words]) => `    ${label.padEnd(13)}${words}`),
        ]),
        ...snapshot.issues.map(({ spaceId, message }) =>
          spaceId ? `${nameOf(spaceId)}: ${message}` : message,
        ),
        `Taken ${snapshot.generatedUtc}, and signed with secret ${signature?.keyId}. ${health.lastError ?? ''}`.trim(),
      ];
      await terminal.result(
        { path, ...status },
        lines?.join('\n') ?? 'There is no snapshot yet. Run "smrthub guard snapshot".',
      );
    });

  async function showKeys(ask: (call: Call) => Promise<SigningKeys>): Promise<void> {
    const keys = await withHub(terminal, ask);
    await terminal.result(
      keys,
      [
        `Primary secret  ${keys.primary}`,
        ...keys.trusted.map((id) => `Trusted secret  ${id}`),
        `Ed25519 key     ${keys.fingerprint}`,
      ].join('\n'),
    );
  }

  guard
    .command('status')
    .description('show the latest snapshot, and check its signature')
    .action(showStatus((call) => call('guard.status', {})));
  guard
    .command('snapshot')
    .description('take a snapshot now')
    .action(showStatus((call) => call('guard.snapshot', {})));
  guard
    .command('accept')
    .description('take the present permissions as the expected ones')
    .action(showStatus((call) => call('guard.accept', {})));
  guard
    .command('keys')
    .description('list the ids of the signing secrets')
    .action(() => showKeys((call) => call('guard.keys', {})));
  guard
    .command('rotate')
    .description('sign with a new secret; the old one stays trusted')
    .option('--stage', 'only trust the next secret, so that it can be handed out first')
    .action((flags: { stage?: true }) => showKeys((call) => call('guard.rotate', flags)));
  guard
    .command('retire')
    .description('stop trusting a secret')
    .argument('<id>')
    .action((keyId: string) => showKeys((call) => call('guard.retire', { keyId })));
  guard
    .command('public-key')
    .description('print the key with which an auditor checks bundles')
    .action(async () => {
      const { publicKey, fingerprint } = await withHub(terminal, (call) => call('guard.keys', {}));
      await terminal.result({ publicKey, fingerprint }, publicKey);
    });
  guard
    .command('certificates')
    .description('make a server and a client certificate, and allow the client')
    .option('--renew', 'replace those that are there')
    .action(async ({ renew = false }) => (await serving()).makeCertificates(terminal, renew));
  guard
    .command('header')
    .description('print the secret header for a client')
    .action(async () => (await serving()).printHeader(terminal));
  guard
    .command('serve')
    .description('serve the snapshot over HTTPS on loopback, until interrupted')
    .option('--port <n>', 'in place of guard.port; 0 takes a free one')
    .action(async ({ port }: { port?: string }) => (await serving()).serve(terminal, port));
}
