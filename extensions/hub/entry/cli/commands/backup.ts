import type { Command } from 'commander';
import { HubError, hasCode } from '#core/errors.ts';
import type { Call, CallOptions } from '#core/protocol/client.ts';
import type { RestoreReport } from '#core/protocol/methods/archive.ts';
import { formatBytes, plural } from '#core/text/measures.ts';
import { passphraseFromVariable } from '../../../base/encryption/passphrase-variable.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';
import { resolveInput } from '../inputs.ts';
import { absolute, readPassword, withProgress } from '../long-call.ts';

export function addBackupCommands(program: Command, terminal: Terminal): void {
  const entries = (count: number): string => plural(count, 'entry', 'entries');

  program
    .command('backup')
    .description('write the archive, history and settings to one file; spaces are not in it')
    .argument('[dir]', 'the same as --out')
    .option('--out <dir>', 'the folder for it, in place of "SmrtHub Backups" in Documents')
    .action((dir: string | undefined, { out = dir }: { out?: string }) =>
      withProgress(
        terminal,
        'Backing up',
        (options) => withHub(terminal, (call) => call('archive.backup', { folder: absolute(out) }, options)),
        (backup) =>
          terminal.result(
            backup,
            `Backed up ${entries(backup.entries)} (${formatBytes(backup.bytes)}) to ${backup.path}`,
          ),
      ),
    );

  program
    .command('restore')
    .description('add what a backup has and the archive lacks; nothing newer is lost')
    .argument('[backup]', 'a backup, or a folder for the latest in it; by default the usual folder')
    .option('--passphrase-file <file>', 'the passphrase or recovery key of a backup that has another key')
    .action(async (file: string | undefined, { passphraseFile }: { passphraseFile?: string }) => {
      const passphrase = (await readPassword(terminal, passphraseFile)) ?? passphraseFromVariable();
      const path = file === undefined ? undefined : (await resolveInput(terminal, file)).path;
      await withProgress(
        terminal,
        'Restoring',
        (options) => withHub(terminal, (call) => restore(call, { path, passphrase }, options)),
        (report) => {
          const summary = `Restored ${entries(report.restored)} from ${report.path}; ${report.present} already there.`;
          return terminal.result(
            report,
            [summary, ...report.settings.map((name) => `Restored ${name}.`)].join('\n'),
          );
        },
      );
    });

  program
    .command('reindex')
    .description('index new files in the spaces, and accept saved files that you moved, edited or deleted')
    .action(() =>
      withProgress(
        terminal,
        'Reindexing',
        (options) => withHub(terminal, (call) => call('archive.reindex', {}, options)),
        (report) => {
          const { added, moved, edited, deleted, skipped } = report;
          if (skipped > 0)
            terminal.note(
              `${plural(skipped, 'file')} left as before: unreadable, on a disk that is away, or under a legal hold.`,
            );
          return terminal.result(
            report,
            `Added ${entries(added)}. Saved files: ${moved} moved, ${edited} edited, ${deleted} deleted.`,
          );
        },
      ),
    );
}

/** Asks for the passphrase of a backup that needs one. */
async function restore(
  call: Call,
  params: { path?: string; passphrase?: string },
  options: CallOptions,
): Promise<RestoreReport> {
  try {
    return await call('archive.restore', params, options);
  } catch (error) {
    if (!hasCode(error, 'locked') || (await call('encryption.status', {})).locked) throw error;
    const { askPassphrase, canAsk } = await import('../passphrase.ts');
    if (!canAsk()) throw new HubError('locked', `${Object(error).message} Give it with --passphrase-file.`);
    const passphrase = await askPassphrase("The backup's passphrase or recovery key");
    return call('archive.restore', { ...params, passphrase }, options);
  }
}
