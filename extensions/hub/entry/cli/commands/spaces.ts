import { Argument, type Command, Option } from 'commander';
import type { Call } from '#core/protocol/client.ts';
import type { Space } from '#core/protocol/state.ts';
import { resolveTypedPath } from '../../../base/typed-path.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';
import { formatChoices, formatNamed } from '../saving.ts';

const sharingNote =
  'Anyone who shares this folder can read the titles and addresses of its saves. "smrthub space sharing NAME off" keeps them out of it.';

export function addSpaceCommands(program: Command, terminal: Terminal): void {
  const print = (space: Space): Promise<void> =>
    terminal.result(
      space,
      `${space.active ? '*' : ' '} ${space.name}  ${space.root}  (${[space.format, !space.sharing && 'not sharing', space.offline && 'offline'].filter(Boolean).join(', ')})`,
    );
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
    .option('--no-sharing', "keep its saves' titles and addresses out of the folder's hidden records")
    .addOption(
      new Option('--format <format>', 'what text is saved as').choices(formatChoices).default('text'),
    )
    .action(
      (
        name: string,
        folder: string | undefined,
        {
          root = folder,
          use,
          format,
          sharing,
        }: { root?: string; use?: boolean; format: string; sharing: boolean },
      ) =>
        run(async (call) => {
          const created = await call('space.create', {
            name,
            root: root && resolveTypedPath(root),
            use,
            sharing,
            format: formatNamed(format),
          });
          if (sharing && root) terminal.note(sharingNote);
          return created;
        }),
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
    .command('sharing')
    .description(
      "record the saves' titles and addresses in the folder, where anyone who shares it can read them",
    )
    .argument('<name>', 'its name or id')
    .addArgument(new Argument('<state>').choices(['on', 'off']))
    .action((id: string, state: string) =>
      run((call) => call('space.setSharing', { id, on: state === 'on' })),
    );
  space
    .command('remove')
    .description('take a space out of the list; its files stay')
    .argument('<name>', 'its name or id')
    .action((id: string) => run((call) => call('space.remove', { id })));
}
