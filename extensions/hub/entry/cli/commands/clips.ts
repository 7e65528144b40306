import type { Command } from 'commander';
import type { ClipView, Fragment } from '#core/clips/view.ts';

import { firstWords } from '#core/text/excerpt.ts';
import { formatBytes } from '#core/text/measures.ts';
import { openSettings } from '../../../store/settings/store.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';
import { resolveInput } from '../inputs.ts';
import { addSaveOptions, printSaved, type SaveFlags, saveOptionsOf } from '../saving.ts';

export function addClipCommands(program: Command, terminal: Terminal): void {
  program
    .command('source')
    .description('show the current clip and where it came from')
    .action(async () => {
      const view = await withHub(terminal, (call) => call('clipboard.source', { whole: terminal.json }), {
        needsDesktop: true,
      });
      await terminal.result(view, describeView(view));
    });

  addSaveOptions(program.command('save'))
    .description('save the clipboard, files, or standard input (-) to the active space')
    .argument('[files...]')
    .option('--type <extension>', 'in place of the detected type of text')
    .option('--url <url>', 'record where it came from')
    .action(async (files: string[], flags: SaveFlags & { url?: string }) => {
      const given = saveOptionsOf(flags);
      if (files.length === 0)
        return printSaved(
          terminal,
          await withHub(terminal, (call) => call('save.clipboard', given), { needsDesktop: true }),
        );
      const maxBytes = openSettings(terminal.paths, terminal.flags).values()['clipboard.maxBytes'];
      const inputs = new Map(
        [...new Set(files)].map((file) => [file, resolveInput(terminal, file, maxBytes)]),
      );
      await Promise.allSettled(inputs.values());
      await withHub(terminal, (call) =>
        terminal.forEachInput(files, async (file) =>
          printSaved(terminal, await call('save.file', { path: '', ...(await inputs.get(file)), ...given })),
        ),
      );
    });
  addSaveOptions(program.command('article'))
    .description('fetch a web page and save its article')
    .argument('<url>')
    .option('--whole-page', 'save all of the page, not only its article')
    .action(async (url: string, flags: SaveFlags & { wholePage?: boolean }) =>
      printSaved(
        terminal,
        await withHub(terminal, (call) => call('web.saveArticle', { url, ...saveOptionsOf(flags) })),
      ),
    );
}

function describeView({ sourceName, sourcePath, fragments, withheld }: ClipView): string {
  if (fragments.length === 0) return withheld?.message ?? 'The clipboard is empty.';
  return [sourceName, sourcePath, ...fragments.map(describeFragment)].filter(Boolean).join('\n');
}

function describeFragment(fragment: Fragment): string {
  if (fragment.type === 'file') return fragment.path;
  return fragment.type === 'picture'
    ? `${fragment.mediaType}, ${formatBytes(fragment.bytes)}`
    : firstWords(fragment.content, 200);
}
