import type { Command } from 'commander';
import { HubError } from '#core/errors.ts';
import { withHub, withRunningHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';
import { textArgument } from '../text-input.ts';
import { describeHit } from './entries.ts';

export function addSnippetCommands(program: Command, terminal: Terminal): void {
  const snippet = program.command('snippet').description('keep named texts that never expire');

  snippet
    .command('add')
    .description('add a snippet; {date}, {time} and {clipboard} are filled in when it is used')
    .argument('<name>')
    .argument('[text]', 'its text, or - for standard input')
    .option('--from <id>', 'take the text of this entry')
    .option('--replace', 'replace the snippet that has this name')
    .action(
      async (
        name: string,
        given: string | undefined,
        { from, replace }: { from?: string; replace?: true },
      ) => {
        if ((given === undefined) === (from === undefined))
          throw new HubError('usage', "Give either the snippet's text or --from ID.");
        const text = given === undefined ? undefined : await textArgument(terminal, given);
        const hit = await withHub(terminal, (call) => call('snippet.set', { name, text, from, replace }));
        await terminal.result(hit, describeHit(hit));
      },
    );

  snippet
    .command('list')
    .description('list the snippets')
    .action(async () => {
      const { hits } = await withHub(terminal, (call) =>
        call('entry.search', { query: 'type:snippet', limit: 100_000 }),
      );
      for (const hit of hits) await terminal.result(hit, describeHit(hit));
    });

  for (const verb of ['copy', 'paste'] as const)
    snippet
      .command(verb)
      .description(verb === 'copy' ? 'put a snippet on the clipboard' : 'paste a snippet into the app in use')
      .argument('<name>')
      .action(async (name: string) =>
        terminal.result(
          await withRunningHub(terminal, async (call) =>
            call(`entry.${verb}`, { id: (await call('snippet.find', { name })).id }),
          ),
        ),
      );

  snippet
    .command('remove')
    .description('erase a snippet')
    .argument('<name>')
    .option('--confirm', 'required, because this cannot be undone')
    .action(async (name: string, { confirm }: { confirm?: true }) => {
      if (!confirm)
        throw new HubError('usage', 'Removing a snippet cannot be undone. Add --confirm to go ahead.');
      const result = await withHub(terminal, async (call) =>
        call('entry.forget', { id: (await call('snippet.find', { name })).id, confirm }),
      );
      await terminal.result(result, 'Removed.');
    });
}
