// The key file says where a switch is going before any file changes, and says that it has arrived only after the
// last. In between, every file is readable in either form, so a switch that is cut short is simply run again.
import type { SwitchReport } from '#core/protocol/methods/encryption.ts';
import type { CallContext } from '../../base/handlers.ts';
import { checkFreeSpace, convertAll, removeLeftovers } from './convert.ts';
import type { EncryptionState } from './feature.ts';
import type { KeyFile } from './key-file.ts';
import { newKey, protectKey, removeFromKeyring } from './key-sources.ts';

interface Request {
  encrypts: boolean;
  /** For a new key. */
  passphrase?: string;
}

/** In a resident hub a switch goes on when its caller leaves. */
export async function switchEncryption(
  state: EncryptionState,
  request: Request,
  caller?: Pick<CallContext, 'signal' | 'progress'>,
): Promise<SwitchReport> {
  const signal =
    state.resident || !caller ? state.stopping : AbortSignal.any([state.stopping, caller.signal]);
  const stopReporting = state.progress.on((progress) => caller?.progress(progress));
  const unchanged = await state.queue
    .run(async () => {
      state.isSwitching = true;
      try {
        return await runSwitch(state, request, signal);
      } finally {
        state.isSwitching = false;
        state.stateChanged();
      }
    })
    .finally(stopReporting);
  return { ...state.status(), unchanged };
}

async function runSwitch(
  state: EncryptionState,
  { encrypts, passphrase }: Request,
  signal: AbortSignal,
): Promise<string[]> {
  const { paths, archive, keys } = state;
  if (!archive || !(encrypts || state.file)) return [];
  signal.throwIfAborted();
  removeLeftovers(paths);
  checkFreeSpace({ paths, archive }, encrypts);

  const key = keys.read ?? newKey();
  const known = state.file ?? { ...(await protectKey(key, passphrase, signal)), hasUnseenRecoveryKey: true };
  const file: KeyFile = { ...known, state: encrypts ? 'encrypting' : 'decrypting' };
  try {
    state.setFile(file);
  } catch (error) {
    // One of its two copies may have been written.
    if (!state.file) state.setFile(undefined);
    throw error;
  }
  Object.assign(keys, { read: key, write: encrypts ? key : undefined });

  const unchanged = await convertAll({ paths, archive }, file, signal, state.progress.emit);
  state.setFile(encrypts ? { ...file, ...state.file, state: 'on' } : undefined);
  if (!encrypts) {
    keys.read = undefined;
    await removeFromKeyring(file, signal);
  }
  state.logger('hub').info('encryption.switched', { on: encrypts, unchanged: unchanged.length });
  return unchanged;
}
