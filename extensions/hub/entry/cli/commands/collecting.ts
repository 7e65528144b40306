import type { Command } from 'commander';
import type { Call } from '#core/protocol/client.ts';
import type { Collection } from '#core/protocol/state.ts';
import { oneLine } from '#core/text/excerpt.ts';
import { withRunningHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';
import { addSaveOptions, printSaved, type SaveFlags, saveOptionsOf } from '../saving.ts';

export function addCollectCommands(program: Command, terminal: Terminal): void {
  const collect = program.command('collect').description('gather several copies and save them as one folder');

  function addListing(
    name: string,
    description: string,
    task: (call: Call) => Promise<Collection | null>,
  ): void {
    collect
      .command(name)
      .description(description)
      .action(async () => {
        const collection = await withRunningHub(terminal, task);
        const lines = collection?.items.map(({ title, sourceName }, index) =>
          oneLine(`${index + 1}. ${title} (${sourceName})`),
        );
        await terminal.result(
          collection,
          lines ? lines.join('\n') || 'Collecting; nothing yet.' : 'Not collecting.',
        );
      });
  }

  addListing('start', 'collect every copy from now on', (call) => call('collection.start', {}));
  addListing('add', 'start with, or add, what is on the clipboard now', (call) => call('collection.add', {}));
  addListing('list', 'show what has been collected', (call) => call('collection.list', {}));
  addListing('discard', 'stop without saving; the copies stay in history', (call) =>
    call('collection.discard', {}),
  );
  addSaveOptions(collect.command('save').description('save the collection and stop')).action(
    async (flags: SaveFlags) =>
      printSaved(
        terminal,
        await withRunningHub(terminal, (call) => call('collection.save', saveOptionsOf(flags))),
      ),
  );
}
