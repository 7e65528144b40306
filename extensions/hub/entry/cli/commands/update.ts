import type { Command } from 'commander';
import { describeOutcome } from '#core/updates/wording.ts';
import { openSettings } from '../../../store/settings/store.ts';
import type { Terminal } from '../../terminal.ts';
import { withProgress } from '../long-call.ts';

export function addUpdateCommand(program: Command, terminal: Terminal): void {
  program
    .command('update')
    .description('download a newer portable build, which is used from the next start')
    .option('--check', 'only say whether there is one')
    .option('--yes', 'agree to updates without being asked')
    // No hub is opened, so this works even when the archive needs a newer version.
    .action(async ({ check, yes }: { check?: boolean; yes?: boolean }) => {
      const { requestUpdate } = await import('../../../features/updates/request.ts');
      const settings = openSettings(terminal.paths, terminal.flags);
      await withProgress(
        terminal,
        'Downloading',
        (options) =>
          requestUpdate(settings, check ? 'check' : 'download', {
            ...options,
            agrees: (terms) => yes || ask(terms),
          }),
        (outcome) => {
          const advice = outcome.status === 'available' ? ' Run "smrthub update" to get it.' : '';
          return terminal.result(outcome, `${describeOutcome(outcome)}${advice}\n${outcome.notes ?? ''}`);
        },
      );
    });
}

/** Without a terminal there is nobody to ask, and the answer is no. */
async function ask(terms: string): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return false;
  const { createInterface } = await import('node:readline/promises');
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await prompt.question(`${terms}\nAgree? [y/N] `).catch(() => '');
  prompt.close();
  return /^y(?:es)?$/i.test(answer.trim());
}
