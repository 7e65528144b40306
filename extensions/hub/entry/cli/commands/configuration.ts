import type { Command } from 'commander';
import { HubError } from '#core/errors.ts';
import { plural } from '#core/text/measures.ts';
import { localDate } from '#core/text/time.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';

const confirmHelp = 'apply a lower limit of history now, and not after a week';

export function addConfigCommands(program: Command, terminal: Terminal): void {
  const asText = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  const config = program.command('config').description('read and change settings');

  async function change(
    key: string,
    value: string | undefined,
    { confirm }: { confirm?: true },
  ): Promise<void> {
    const row = await withHub(terminal, async (call) => {
      const changed = await call('config.set', { key, value, confirm });
      if (changed.waiting) {
        const { erases } = await call('config.preview', { key, value: changed.value });
        terminal.note(
          `This erases ${plural(erases, 'entry', 'entries')} of history, so ${changed.waiting.inForce} applies until ${localDate(Date.parse(changed.waiting.until))}. Add --confirm to apply it now.`,
        );
      }
      return changed;
    });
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
    .option('--confirm', confirmHelp)
    .action(change);
  config
    .command('reset')
    .description('return a setting to its default')
    .argument('<key>')
    .option('--confirm', confirmHelp)
    .action((key: string, flags: { confirm?: true }) => change(key, undefined, flags));
}
