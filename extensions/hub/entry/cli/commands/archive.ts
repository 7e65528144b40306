import { type Command, Option } from 'commander';
import { type ClipboardManager, clipboardManagers } from '#core/clipboard-managers.ts';
import { HubError } from '#core/errors.ts';
import { plural } from '#core/text/measures.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';
import { resolveInput } from '../inputs.ts';

export function addArchiveCommands(program: Command, terminal: Terminal): void {
  program
    .command('export')
    .description('print every entry as JSON Lines')
    .action(() =>
      withHub(terminal, async (call) => {
        for (let after: number | null = 0; after !== null; ) {
          const page: Awaited<ReturnType<typeof call<'archive.export'>>> = await call('archive.export', {
            after,
          });
          for (const line of page.lines) await terminal.result(line, JSON.stringify(line));
          after = page.next;
        }
      }),
    );

  program
    .command('import')
    .description(
      'add entries from JSON Lines, where a line needs only {"text": "…"}, or from CopyQ, Maccy or Ditto',
    )
    .argument('[file]', 'a file, or - for standard input')
    .addOption(
      new Option('--from <program>', "that program's history, from its usual place").choices(
        clipboardManagers,
      ),
    )
    .action(async (file: string | undefined, { from }: { from?: ClipboardManager }) => {
      if (file === undefined && !from) throw new HubError('usage', 'Give a file, or --from and a program.');
      const input = file === undefined ? undefined : await resolveInput(terminal, file);
      const report = await withHub(terminal, (call) =>
        input
          ? call('archive.import', { path: input.path })
          : call('archive.importHistory', { from, quiet: true }),
      );
      for (const { line, message } of report.errors)
        terminal.note(`smrthub: ${file ?? from}, line ${line}: ${message}`);
      if (report.withheld > 0)
        terminal.note(`The privacy rules kept out ${plural(report.withheld, 'item')}.`);
      await terminal.result(
        report,
        `Imported ${plural(report.imported, 'entry', 'entries')}; ${report.duplicates} already there.`,
      );
      if (report.failed > 0)
        throw new HubError(
          'invalid_input',
          `${plural(report.failed, 'line')} could not be imported. Correct the file and import it again.`,
        );
    });
}
