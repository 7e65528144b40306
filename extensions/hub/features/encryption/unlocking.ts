import { HubError, hasCode } from '#core/errors.ts';
import type { EncryptionStatus } from '#core/protocol/methods/encryption.ts';
import { toHubError } from '../../base/failure.ts';
import type { EncryptionState } from './feature.ts';
import { obtainKey, protectKey, recoveryKeyOf, removeFromKeyring } from './key-sources.ts';

async function findKey(state: EncryptionState, typed: string | undefined): Promise<void> {
  if (!state.file) return;
  const { key, isInKeyring } = await obtainKey(state.file, typed, 'archive', state.stopping);
  // A key file that was lost did not say so.
  if (isInKeyring) state.file = { ...state.file, keyring: true };
  Object.assign(state.keys, { read: key, write: state.file.state === 'decrypting' ? undefined : key });
}

/** Leaves the hub locked if neither the variable nor the keyring gives the key. */
export async function findKeyAtStart(state: EncryptionState, given: string | undefined): Promise<void> {
  await findKey(state, given)
    .catch((error: unknown) => {
      // A variable that is left over from a passphrase does not stand in the keyring's way.
      if (!hasCode(error, 'wrong_passphrase') || state.file?.passphrase) throw error;
      return findKey(state, undefined);
    })
    .catch((error: unknown) => {
      state.lockedBecause = toHubError(error);
    });
}

/** A wrong passphrase is refused even when the hub is not locked, so that one can be tried. */
export function unlock(state: EncryptionState, typed: string | undefined): Promise<EncryptionStatus> {
  return state.queue.run(async () => {
    if (state.lockedBecause || typed !== undefined) await findKey(state, typed);
    if (state.lockedBecause) {
      await state.onUnlocked();
      state.lockedBecause = undefined;
      state.logger('hub').info('encryption.unlocked');
      state.stateChanged();
    }
    return state.status();
  });
}

/** The key stays the same, so nothing else is rewritten. */
export function protect(state: EncryptionState, passphrase: string | undefined): Promise<EncryptionStatus> {
  return state.queue.run(async () => {
    const { file, keys, stopping } = state;
    if (!file || !keys.read)
      throw new HubError('invalid_input', 'Encryption is off. Turn it on with "smrthub encryption on".');
    const record = await protectKey(keys.read, passphrase, stopping);
    state.setFile({ ...file, ...state.file, ...record });
    if (!record.keyring) await removeFromKeyring(file, stopping);
    state.logger('hub').info('encryption.protected', { inKeyring: record.keyring });
    return state.status();
  });
}

export function takeRecoveryKey(state: EncryptionState): string | null {
  const { file, keys } = state;
  if (!file?.hasUnseenRecoveryKey || !keys.read) return null;
  state.setFile({ ...file, hasUnseenRecoveryKey: undefined });
  return recoveryKeyOf(keys.read);
}
