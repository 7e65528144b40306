import type { Command } from 'commander';
import type { Terminal } from '../../terminal.ts';
import type { PassphraseOptions } from '../encryption.ts';

export function addEncryptionCommands(program: Command, terminal: Terminal): void {
  const load = (): Promise<typeof import('../encryption.ts')> => import('../encryption.ts');
  const encryption = program.command('encryption').description('encrypt the archive, history and backups');
  const file = '--passphrase-file <file>';

  encryption
    .command('status', { isDefault: true })
    .description('say whether encryption is on, and what gives the key')
    .action(async () => (await load()).showStatus(terminal));

  encryption
    .command('on')
    .description("encrypt what is stored, with a key in the system's keyring or behind SMRTHUB_PASSPHRASE")
    .option('--passphrase', 'ask for a passphrase instead')
    .option(file, 'read the passphrase from a file, or - for standard input')
    .action(async (options: PassphraseOptions) => (await load()).turnOn(terminal, options));

  encryption
    .command('off')
    .description('decrypt what is stored, and delete the key')
    .action(async () => (await load()).turnOff(terminal));

  encryption
    .command('passphrase')
    .description('change the passphrase, or set one in place of the keyring')
    .option(file, 'read the new one from a file, or - for standard input')
    .option('--keyring', "drop the passphrase, and keep the key in the system's keyring")
    .action(async (options: PassphraseOptions) => (await load()).changePassphrase(terminal, options));

  encryption
    .command('unlock')
    .description('give the running SmrtHub its passphrase or recovery key')
    .option(file, 'read it from a file, or - for standard input')
    .action(async (options: PassphraseOptions) => (await load()).unlock(terminal, options));
}
