import type { GuardStatus, Keys } from '#core/protocol/methods/evidence.ts';
import type { Handlers } from '../../../base/handlers.ts';
import type { Desk } from '../bundles/destination.ts';
import { checkSigned, retire, rotate, secretSet } from '../signing/secrets.ts';
import { fingerprintOf, publicKeyOf, signingKey } from '../signing/signing-key.ts';
import { readHealth, readSnapshot } from './latest.ts';
import { takeSnapshot } from './snapshots.ts';

export function guardHandlers(desk: Desk): Handlers<'guard'> {
  const { places, settings } = desk;
  const log = desk.logger('storage-guard-service');

  const status = (): GuardStatus => ({
    health: readHealth(places, settings.values()['guard.intervalSeconds']),
    snapshot: readSnapshot(places) ?? null,
    signature: checkSigned(places, places.snapshot) ?? null,
  });

  async function snapshot(accept = false): Promise<GuardStatus> {
    await desk.probing.run(() => takeSnapshot(desk, accept));
    return status();
  }

  function keys(): Keys {
    const { primary, trusted } = secretSet(places);
    const key = signingKey(places);
    return {
      primary: primary.keyId,
      trusted: trusted.map(({ keyId }) => keyId),
      publicKey: publicKeyOf(key),
      fingerprint: fingerprintOf(key),
    };
  }

  return {
    async 'guard.snapshot'({ announce }) {
      const taken = await snapshot();
      if (announce) await desk.windows.open({ name: 'settings', page: 'storage' });
      return taken;
    },
    'guard.status': status,
    async 'guard.accept'() {
      log.info('permissions.accepted');
      return snapshot(true);
    },
    'guard.keys': keys,
    async 'guard.rotate'({ stage }) {
      rotate(places, stage);
      log.info(stage ? 'secret.staged' : 'secret.rotated');
      await snapshot();
      return keys();
    },
    'guard.retire'({ keyId }) {
      retire(places, keyId);
      log.info('secret.retired', { keyId });
      return keys();
    },
  };
}
