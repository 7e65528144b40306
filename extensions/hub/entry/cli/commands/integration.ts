import type { Command } from 'commander';
import { desktopIntegrations, type Integration } from '../../../platform/integration/integration.ts';
import type { Terminal } from '../../terminal.ts';

const titles: Record<Integration['name'], string> = {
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
      for (const { name, path } of await apply(await desktopIntegrations(), remove))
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
        (await desktopIntegrations()).filter(({ name }) => name !== 'login'),
        remove,
      );
      await terminal.result({ path: launcher?.path, registered: !remove }, launcher?.path);
    });
}

/** The link handler depends on the launcher entry, so removal runs in reverse order. */
async function apply(integrations: Integration[], remove: boolean): Promise<Integration[]> {
  for (const integration of remove ? integrations.toReversed() : integrations)
    await (remove ? integration.remove() : integration.add());
  return integrations;
}
