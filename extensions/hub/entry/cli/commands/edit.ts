import type { Command } from 'commander';
import { withHub, withRunningHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';
import { textArgument } from '../text-input.ts';
import { describeHit } from './entries.ts';

export function addEditCommand(program: Command, terminal: Terminal): void {
  program
    .command('edit')
    .description('add an edited text beside an entry, which stays as it is')
    .argument('<id>')
    .argument('<text>', 'the new text, or - for standard input')
    .option('--copy', 'put it on the clipboard too')
    .option('--paste', 'paste it into the app in use too')
    .action(async (id: string, given: string, { copy, paste }: { copy?: true; paste?: true }) => {
      const text = await textArgument(terminal, given);
      const next = paste ? 'paste' : copy ? 'copy' : 'keep';
      const result = await (next === 'keep' ? withHub : withRunningHub)(terminal, (call) =>
        call('entry.edit', { id, text, next }),
      );
      await terminal.result(result, result.entry ? describeHit(result.entry) : undefined);
      if (!result.entry)
        terminal.note(
          'The edited text is not in history: history is off or paused, or the privacy rules keep it out.',
        );
    });
}
