import type { Command } from 'commander';
import { desktopTies, type Tie } from '../../../platform/integration/integration.ts';
import type { Terminal } from '../../terminal.ts';

const titles: Record<Tie['name'], string> = {
  login: 'Start at login',
  launcher: 'Launcher entry',
  links: 'smrthub:// links',
};

export function addIntegrationCommands(program: Command, terminal: Terminal): void {
  program
    .command('integrate')
    .description('add start at login, the launcher entry with its actions, and the smrthub:// handler')
    .option('--remove', 'take them away again')
    .action(async ({ remove = false }: { remove?: boolean }) => {
      for (const { name, path } of await apply(await desktopTies(), remove))
        await terminal.result(
          { name, path, present: !remove },
          `${titles[name]} ${remove ? 'removed' : 'added'}: ${path}`,
        );
    });

  program
    .command('register')
    .description('as integrate, but without start at login')
    .option('--remove', 'take it out again')
    .action(async ({ remove = false }: { remove?: boolean }) => {
      const [launcher] = await apply(
        (await desktopTies()).filter(({ name }) => name !== 'login'),
        remove,
      );
      await terminal.result({ path: launcher?.path, registered: !remove }, launcher?.path);
    });
}

/** The link handler depends on the launcher entry, so removal runs in reverse order. */
async function apply(ties: Tie[], remove: boolean): Promise<Tie[]> {
  for (const tie of remove ? ties.toReversed() : ties) await (remove ? tie.remove() : tie.add());
  return ties;
}
