import { HubError } from '#core/errors.ts';
import type { Progress } from '#core/protocol/envelope.ts';
import type { EncryptionStatus, SwitchReport } from '#core/protocol/methods/encryption.ts';
import type { Check } from '#core/protocol/state.ts';
import { createQueue, type Queue } from '../../base/async/queue.ts';
import { createSignal, type Signal } from '../../base/async/signal.ts';
import type { Keys } from '../../base/encryption/key.ts';
import { passphraseFromVariable } from '../../base/encryption/passphrase-variable.ts';
import { toHubError } from '../../base/failure.ts';
import type { Feature, NotifyUser, StateChanged } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import { errorFields, type LoggerFactory } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { type KeyFile, type KeyRecord, readKeyFile, removeKeyFile, writeKeyFile } from './key-file.ts';

interface Dependencies {
  paths: Paths;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
  stateChanged: StateChanged;
  resident: boolean;
  /** Opens the archive and starts the other features, in a hub that started locked. */
  onUnlocked(): Promise<void>;
}

export interface Encryption extends Feature<Handlers<'encryption'>> {
  keys: Keys;
  /** For another process that must open the archive, and could not come by the key itself. */
  keyUnlessInKeyring(): string | undefined;
  /** What any call that needs the archive meets while the hub is locked. */
  lockedError(): HubError | undefined;
  /** Gives it the open archive. A resident hub then finishes a switch that was cut short. */
  follow(archive: Archive): void;
  /** Runs a task while no switch does, with the record of the key if there is one. */
  betweenSwitches<Value>(task: (record: KeyRecord | undefined) => Promise<Value>): Promise<Value>;
  checks(): Check[];
}

/** What the handlers share with the code that is always loaded. */
export interface EncryptionState extends Dependencies {
  keys: Keys;
  archive?: Archive;
  file: KeyFile | undefined;
  setFile(file: KeyFile | undefined): void;
  lockedBecause?: HubError;
  status(): EncryptionStatus;
  /** Whatever changes the key file or converts files takes its turn here. */
  queue: Queue;
  progress: Signal<Progress>;
  isSwitching: boolean;
  stopping: AbortSignal;
}

const unlockAdvice = 'Unlock it with "smrthub encryption unlock", or set SMRTHUB_PASSPHRASE.';

/** Finds the key if encryption is on. Without one, the hub is locked. The rest is loaded on first use. */
export async function startEncryption(dependencies: Dependencies): Promise<Encryption> {
  const { paths, logger, notifyUser, stateChanged, resident } = dependencies;
  const stopping = new AbortController();
  const state: EncryptionState = {
    ...dependencies,
    keys: {},
    file: readKeyFile(paths),
    setFile(file) {
      if (file) writeKeyFile(paths, file);
      else removeKeyFile(paths);
      state.file = file;
      stateChanged();
    },
    status: () => ({
      state: state.file?.state ?? 'off',
      locked: state.lockedBecause !== undefined,
      keyFrom: state.file?.passphrase ? 'passphrase' : state.file?.keyring ? 'keyring' : null,
      hasUnseenRecoveryKey: state.file?.hasUnseenRecoveryKey === true,
    }),
    queue: createQueue(),
    progress: createSignal(),
    isSwitching: false,
    stopping: stopping.signal,
  };
  const unlocking = (): Promise<typeof import('./unlocking.ts')> => import('./unlocking.ts');
  const switching = (): Promise<typeof import('./switching.ts')> => import('./switching.ts');

  const given = passphraseFromVariable();
  if (state.file) await (await unlocking()).findKeyAtStart(state, given);

  function lockedError(): HubError | undefined {
    const cause = state.lockedBecause;
    return (
      cause &&
      new HubError(
        cause.code,
        `SmrtHub is locked. ${cause.message} ${resident ? unlockAdvice : 'Give it in SMRTHUB_PASSPHRASE.'}`,
      )
    );
  }

  /** The file is written again if it is deleted, as the archive is. */
  function keepKeyFile(): void {
    try {
      if (state.file) writeKeyFile(paths, state.file);
    } catch (error) {
      logger('hub').error('encryption.key-file.failed', errorFields(error));
    }
  }

  function resume(): Promise<SwitchReport> {
    return switching().then(({ switchEncryption }) =>
      switchEncryption(state, { encrypts: state.file?.state !== 'decrypting' }),
    );
  }

  return {
    keys: state.keys,
    keyUnlessInKeyring: () => (state.file?.keyring ? undefined : state.keys.read),
    lockedError,
    betweenSwitches: (task) => state.queue.run(() => task(state.file)),
    checks: () => checksOf(state.status(), state.isSwitching),
    follow(archive) {
      state.archive = archive;
      // What is on the clipboard was copied while the hub was locked, and may be the passphrase.
      if (state.lockedBecause) archive.database.setFlag('skip-inherited', true);
      archive.database.onIdle(keepKeyFile);
      keepKeyFile();
      // An archive from before the switch may have been put back.
      const isDone = !state.file || (state.file.state === 'on' && archive.database.key());
      if (isDone) return;
      if (state.file?.state === 'on') state.file = { ...state.file, state: 'encrypting' };
      if (resident)
        resume().catch((error: unknown) => {
          if (!stopping.signal.aborted)
            notifyUser({
              level: 'error',
              title: 'Encryption was not switched',
              message: toHubError(error).message,
            });
        });
    },
    handlers: {
      'encryption.status': state.status,
      'encryption.unlock': async ({ passphrase }) => (await unlocking()).unlock(state, passphrase),
      async 'encryption.enable'({ passphrase }, context) {
        refuseIfLocked();
        return (await switching()).switchEncryption(state, { encrypts: true, passphrase }, context);
      },
      async 'encryption.disable'(_, context) {
        refuseIfLocked();
        return (await switching()).switchEncryption(state, { encrypts: false }, context);
      },
      async 'encryption.protect'({ passphrase }) {
        refuseIfLocked();
        return (await unlocking()).protect(state, passphrase);
      },
      async 'encryption.takeRecoveryKey'() {
        refuseIfLocked();
        return { recoveryKey: (await unlocking()).takeRecoveryKey(state) };
      },
    },
    stop() {
      stopping.abort();
      return state.queue.drained();
    },
  };

  function refuseIfLocked(): void {
    const error = lockedError();
    if (error) throw error;
  }
}

function checksOf({ state, keyFrom, hasUnseenRecoveryKey }: EncryptionStatus, isSwitching: boolean): Check[] {
  const check = (status: Check['status'], detail: string, fix?: string): Check[] => [
    { name: 'encryption', status, detail, fix },
  ];
  if (state === 'off') return [];
  const direction = state === 'decrypting' ? 'off' : 'on';
  if (isSwitching) return check('warning', `Encryption is being turned ${direction}.`);
  if (state !== 'on')
    return check(
      'failed',
      `Turning encryption ${direction} has not finished.`,
      `Run "smrthub encryption ${direction}".`,
    );
  if (hasUnseenRecoveryKey)
    return check('failed', 'You have not seen your recovery key.', 'Run "smrthub encryption on" to see it.');
  if (!keyFrom)
    return check('failed', 'Only the recovery key unlocks SmrtHub.', 'Run "smrthub encryption passphrase".');
  return check('ok', `What is stored is encrypted, and the ${keyFrom} gives the key.`);
}
