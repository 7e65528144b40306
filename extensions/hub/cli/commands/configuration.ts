import { resolve } from 'node:path';
import { Argument, type Command, Option } from 'commander';
import { HubError } from '#core/errors.ts';
import type { Call } from '#core/protocol/client.ts';
import type { Space } from '#core/protocol/state.ts';
import { withHub } from '../connection.ts';
import { formatChoices, formatNamed } from '../saving.ts';
import type { Terminal } from '../terminal.ts';

export function addSpaceCommands(program: Command, terminal: Terminal): void {
  const print = (space: Space): Promise<void> =>
    terminal.result(space, `${space.active ? '*' : ' '} ${space.name}  ${space.root}  (${space.format})`);
  const run = async (task: (call: Call) => Promise<Space>): Promise<void> =>
    print(await withHub(terminal, task));
  const space = program.command('space').description('manage the folders that saves go to');

  space
    .command('list')
    .description('list the spaces; * marks the active one')
    .action(async () => {
      for (const entry of await withHub(terminal, (call) => call('space.list', {}))) await print(entry);
    });
  space
    .command('create')
    .description('add a space; without a folder it goes beside the first')
    .argument('<name>')
    .argument('[folder]')
    .option('--root <folder>', 'the same as the folder argument')
    .option('--use', 'make it the active space')
    .addOption(
      new Option('--format <format>', 'what text is saved as').choices(formatChoices).default('text'),
    )
    .action(
      (
        name: string,
        folder: string | undefined,
        { root = folder, use, format }: { root?: string; use?: boolean; format: string },
      ) =>
        run((call) =>
          call('space.create', { name, root: root && resolve(root), use, format: formatNamed(format) }),
        ),
    );
  space
    .command('use')
    .description('make a space active')
    .argument('<name>', 'its name or id')
    .action((id: string) => run((call) => call('space.use', { id })));
  space
    .command('format')
    .description('set what a space saves text as')
    .argument('<name>', 'its name or id')
    .addArgument(new Argument('<format>').choices(formatChoices))
    .action((id: string, format: string) =>
      run((call) => call('space.setFormat', { id, format: formatNamed(format) })),
    );
  space
    .command('remove')
    .description('take a space out of the list; its files stay')
    .argument('<name>', 'its name or id')
    .action((id: string) => run((call) => call('space.remove', { id })));
}

export function addConfigCommands(program: Command, terminal: Terminal): void {
  const asText = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  const config = program.command('config').description('read and change settings');

  async function change(key: string, value?: string): Promise<void> {
    const row = await withHub(terminal, (call) => call('config.set', { key, value }));
    if (row.origin === 'environment' || row.origin === 'flag')
      terminal.note(`Saved, but the ${row.origin} overrides it.`);
    await terminal.result(row, `${row.key} = ${asText(row.value)}`);
  }

  config
    .command('list')
    .description('print every setting')
    .action(async () => {
      const { settings, problems } = await withHub(terminal, (call) => call('config.list', {}));
      for (const row of settings)
        await terminal.result(
          row,
          `${row.key} = ${asText(row.value)}${row.origin === 'default' ? '' : `  (${row.origin})`}`,
        );
      if (problems.length > 0)
        throw new HubError('invalid_setting', problems.map(({ message }) => message).join(' '));
    });
  config
    .command('get')
    .description('print one setting')
    .argument('<key>')
    .action(async (key: string) => {
      const row = await withHub(terminal, (call) => call('config.get', { key }));
      await terminal.result(row, asText(row.value));
    });
  config
    .command('set')
    .description('change a setting; a list is JSON')
    .argument('<key>')
    .argument('<value>')
    .action(change);
  config
    .command('reset')
    .description('return a setting to its default')
    .argument('<key>')
    .action((key: string) => change(key));
}
