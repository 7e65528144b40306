import type { Command } from 'commander';
import { HubError } from '#core/errors.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';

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
