import type { GuardStatus, SigningKeys } from '#core/protocol/methods/evidence.ts';
import { createQueue } from '../../../base/async/queue.ts';
import type { OpenWindow } from '../../../base/feature.ts';
import type { Handlers } from '../../../base/handlers.ts';
import { checkSigned, ensureSecretSet, retire, rotate } from '../signing/secrets.ts';
import { fingerprintOf, publicKeyOf, signingKey } from '../signing/signing-key.ts';
import { hasCurrentSnapshot, type SnapshotDependencies, takeSnapshot } from './snapshots.ts';
import { readHealth, readSnapshot } from './stored-status.ts';

interface Dependencies extends SnapshotDependencies {
  openWindow: OpenWindow;
}

export interface Guard {
  handlers: Handlers<'guard'>;
  takeSnapshot(): Promise<void>;
  /**
   * Takes a snapshot only if the last one is out of date. One that was tampered with is kept, so that it gets
   * reported.
   */
  refreshSnapshot(): Promise<void>;
}

/** Storage Guard, which records the state of the disks that hold the spaces in signed snapshots. */
export function createGuard(dependencies: Dependencies): Guard {
  const {
    paths: { evidence },
    settings,
    logger,
    openWindow,
  } = dependencies;
  const log = logger('storage-guard-service');
  // Snapshots are queued, because they all write the same files.
  const queue = createQueue();

  const status = (): GuardStatus => ({
    health: readHealth(evidence, settings.values()['guard.intervalSeconds']),
    snapshot: readSnapshot(evidence) ?? null,
    signature: checkSigned(evidence, evidence.snapshot) ?? null,
  });

  async function snapshot(accept = false): Promise<GuardStatus> {
    await queue.run(() => takeSnapshot(dependencies, accept));
    return status();
  }

  function keys(): SigningKeys {
    const { primary, trusted } = ensureSecretSet(evidence);
    const key = signingKey(evidence);
    return {
      primary: primary.keyId,
      trusted: trusted.map(({ keyId }) => keyId),
      publicKey: publicKeyOf(key),
      fingerprint: fingerprintOf(key),
    };
  }

  return {
    takeSnapshot: () => queue.run(() => takeSnapshot(dependencies)),
    refreshSnapshot: () =>
      queue.run(async () => {
        if (!hasCurrentSnapshot(dependencies)) await takeSnapshot(dependencies);
      }),
    handlers: {
      async 'guard.snapshot'({ announce }) {
        const taken = await snapshot();
        if (announce) await openWindow({ name: 'settings', page: 'storage' });
        return taken;
      },
      'guard.status': status,
      async 'guard.accept'() {
        log.info('permissions.accepted');
        return snapshot(true);
      },
      'guard.keys': keys,
      async 'guard.rotate'({ stage }) {
        rotate(evidence, stage);
        log.info(stage ? 'secret.staged' : 'secret.rotated');
        await snapshot();
        return keys();
      },
      'guard.retire'({ keyId }) {
        retire(evidence, keyId);
        log.info('secret.retired', { keyId });
        return keys();
      },
    },
  };
}
