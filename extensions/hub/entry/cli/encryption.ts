import { HubError, hasCode } from '#core/errors.ts';
import type { Call } from '#core/protocol/client.ts';
import type { EncryptionStatus, SwitchReport } from '#core/protocol/methods/encryption.ts';
import { passphraseFromVariable } from '../../base/encryption/passphrase-variable.ts';
import { withHub, withRunningHub } from '../connection.ts';
import type { Terminal } from '../terminal.ts';
import { readPassword, withProgress } from './long-call.ts';
import { askNewPassphrase, askPassphrase, canAsk } from './passphrase.ts';

export interface PassphraseOptions {
  passphrase?: boolean;
  passphraseFile?: string;
  keyring?: boolean;
}

export async function showStatus(terminal: Terminal): Promise<void> {
  const status = await withHub(terminal, (call) => call('encryption.status', {}));
  await terminal.result(status, describe(status));
}

export async function turnOn(terminal: Terminal, options: PassphraseOptions): Promise<void> {
  const given = (await readPassword(terminal, options.passphraseFile)) ?? passphraseFromVariable();
  await withHub(terminal, async (call) => {
    const { state } = await unlocked(call, given);
    const enable = (passphrase: string | undefined): Promise<void> =>
      withProgress(
        terminal,
        'Encrypting',
        (progress) => call('encryption.enable', { passphrase }, progress),
        async (report) => {
          const { recoveryKey } = await call('encryption.takeRecoveryKey', {});
          const status = { ...report, hasUnseenRecoveryKey: false };
          const lines = [describe(status), 'Backups outside "SmrtHub Backups" stay as they were made.'];
          if (recoveryKey)
            lines.push(
              `\nRecovery key: ${recoveryKey}\n`,
              `It is shown only this once. Keep it away from this computer: without it or the ${report.keyFrom}, nobody can open your history or its backups.`,
            );
          noteUnchanged(terminal, report, 'encrypted');
          await terminal.result({ ...status, recoveryKey: recoveryKey ?? undefined }, lines.join('\n'));
        },
      );
    const asks = state === 'off' && options.passphrase && given === undefined;
    await enable(asks ? await newPassphrase() : given).catch(async (error: unknown) => {
      if (!hasCode(error, 'no_keyring')) throw error;
      if (!canAsk())
        throw new HubError('no_keyring', `${Object(error).message} Give one in SMRTHUB_PASSPHRASE.`);
      terminal.note(
        'The system keyring is locked or missing, so SmrtHub will ask for a passphrase at each start.',
      );
      await enable(await askNewPassphrase());
    });
  });
}

export function turnOff(terminal: Terminal): Promise<void> {
  return withHub(terminal, async (call) => {
    const { state } = await unlocked(call);
    const backups =
      '\nBackups outside "SmrtHub Backups" stay encrypted, and need their passphrase or the recovery key.';
    await withProgress(
      terminal,
      'Decrypting',
      (progress) => call('encryption.disable', {}, progress),
      (report) => {
        noteUnchanged(terminal, report, 'decrypted');
        return terminal.result(report, describe(report) + (state === 'off' ? '' : backups));
      },
    );
  });
}

export async function changePassphrase(
  terminal: Terminal,
  { keyring, passphraseFile }: PassphraseOptions,
): Promise<void> {
  if (keyring && passphraseFile !== undefined)
    throw new HubError('usage', 'Give either --keyring or --passphrase-file.');
  const given = await readPassword(terminal, passphraseFile);
  const status = await withHub(terminal, async (call) => {
    const { state } = await unlocked(call);
    const passphrase = keyring || state === 'off' ? undefined : (given ?? (await newPassphrase()));
    return call('encryption.protect', { passphrase });
  });
  await terminal.result(
    status,
    keyring
      ? describe(status)
      : 'The passphrase is set. Earlier backups keep the one that they were made with.',
  );
}

export async function unlock(terminal: Terminal, { passphraseFile }: PassphraseOptions): Promise<void> {
  const passphrase = (await readPassword(terminal, passphraseFile)) ?? passphraseFromVariable();
  const status = await withRunningHub(terminal, (call) =>
    call('encryption.unlock', { passphrase }).catch(askToUnlock(call)),
  );
  await terminal.result(status, describe(status));
}

/** Unlocks the hub if it needs that, asking if there is a terminal. */
async function unlocked(call: Call, passphrase = passphraseFromVariable()): Promise<EncryptionStatus> {
  const status = await call('encryption.status', {});
  return status.locked ? call('encryption.unlock', { passphrase }).catch(askToUnlock(call)) : status;
}

function askToUnlock(call: Call): (error: unknown) => Promise<EncryptionStatus> {
  return async (error) => {
    if (!hasCode(error, 'locked')) throw error;
    if (!canAsk()) throw new HubError('locked', `${Object(error).message} Give it in SMRTHUB_PASSPHRASE.`);
    return call('encryption.unlock', { passphrase: await askPassphrase('Passphrase or recovery key') });
  };
}

function newPassphrase(): Promise<string> {
  if (canAsk()) return askNewPassphrase();
  throw new HubError(
    'usage',
    'There is no terminal to ask on. Give the new passphrase with --passphrase-file.',
  );
}

function noteUnchanged(terminal: Terminal, { unchanged }: SwitchReport, wanted: string): void {
  for (const path of unchanged) terminal.note(`smrthub: ${path} could not be read, and was not ${wanted}.`);
}

function describe({ state, locked, keyFrom, hasUnseenRecoveryKey }: EncryptionStatus): string {
  if (state === 'off') return 'Encryption is off.';
  const direction = state === 'decrypting' ? 'off' : 'on';
  const sources = {
    keyring: "The key is in the system's keyring.",
    passphrase: 'The key is behind a passphrase.',
  };
  return [
    state === 'on'
      ? 'Encryption is on.'
      : `Encryption is being turned ${direction}; "smrthub encryption ${direction}" finishes that.`,
    keyFrom ? sources[keyFrom] : 'Only the recovery key unlocks it.',
    ...(locked ? ['SmrtHub is locked.'] : []),
    ...(hasUnseenRecoveryKey ? ['"smrthub encryption on" shows the recovery key.'] : []),
    'Files in your spaces stay ordinary files, and are not encrypted.',
  ].join(' ');
}
