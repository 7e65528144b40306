import type { Command } from 'commander';
import type { PasteQueue } from '#core/protocol/methods/archive.ts';
import { oneLine } from '#core/text/excerpt.ts';
import { withRunningHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';

// Copying needs a running hub, because on X11 the clipboard lasts only as long as the process that offers it.

export function addPastingCommands(program: Command, terminal: Terminal): void {
  for (const verb of ['copy', 'paste'] as const) {
    const paste = verb === 'paste';
    program
      .command(verb)
      .description(
        `${paste ? 'paste an entry into the app in use' : 'put an entry on the clipboard'}, or several joined`,
      )
      .argument('<id>')
      .argument('[more...]')
      .option('--plain', 'as plain text')
      .option('--separator <text>', 'what stands between joined entries, instead of a line break')
      .action(
        async (id: string, more: string[], { plain, separator }: { plain?: true; separator?: string }) =>
          terminal.result(
            await withRunningHub<object>(terminal, (call) =>
              more.length > 0
                ? call('entry.join', { ids: [id, ...more], separator, paste })
                : call(`entry.${verb}`, { id, plain }),
            ),
          ),
      );
  }

  addQueueCommands(program, terminal);
}

function addQueueCommands(program: Command, terminal: Terminal): void {
  const queue = program.command('queue').description('paste several entries one after another');
  const print = (result: PasteQueue): Promise<void> =>
    terminal.result(
      result,
      result.entries.map(({ id, title }) => `${id}  ${oneLine(title)}`).join('\n') || 'Nothing is queued.',
    );
  const set = async (ids: string[]): Promise<void> =>
    print(await withRunningHub(terminal, (call) => call('queue.set', { ids })));

  queue.command('set').description('queue these entries, in this order').argument('<ids...>').action(set);
  queue
    .command('next')
    .description('paste the next entry')
    .option('--no-paste', 'only put it on the clipboard')
    .action(async ({ paste }: { paste: boolean }) =>
      print(await withRunningHub(terminal, (call) => call('queue.next', { paste }))),
    );
  queue
    .command('list')
    .description('show what is still queued')
    .action(async () => print(await withRunningHub(terminal, (call) => call('queue.list', {}))));
  queue
    .command('clear')
    .description('empty the queue')
    .action(() => set([]));
}
