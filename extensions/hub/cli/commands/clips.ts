import type { Command } from 'commander';
import type { ClipView, Fragment } from '#core/clips/view.ts';
import type { Saved } from '#core/protocol/methods.ts';
import { firstWords } from '#core/text/excerpt.ts';
import { formatBytes } from '#core/text/measures.ts';
import { openSettings } from '../../settings/store.ts';
import { withHub } from '../connection.ts';
import { resolveInput } from '../inputs.ts';
import type { Terminal } from '../terminal.ts';

export function addClipCommands(program: Command, terminal: Terminal): void {
  const printSaved = (saved: Saved): Promise<void> => terminal.result(saved, saved.files.join('\n'));

  program
    .command('source')
    .description('show the current clip and where it came from')
    .action(async () => {
      const view = await withHub(terminal, (call) => call('clipboard.source', { whole: terminal.json }), {
        needsDesktop: true,
      });
      await terminal.result(view, describeView(view));
    });

  program
    .command('save')
    .description('save the clipboard, files, or standard input (-) to the active space')
    .argument('[files...]')
    .option('--title <title>', 'name the save')
    .option('--url <url>', 'record where it came from')
    .action(async (files: string[], given: { title?: string; url?: string }) => {
      if (files.length === 0)
        return printSaved(
          await withHub(terminal, (call) => call('save.clipboard', given), { needsDesktop: true }),
        );
      const maxBytes = openSettings(terminal.paths, terminal.flags).values()['clipboard.maxBytes'];
      const inputs = new Map(
        [...new Set(files)].map((file) => [file, resolveInput(terminal, file, maxBytes)]),
      );
      await Promise.allSettled(inputs.values());
      await withHub(terminal, (call) =>
        terminal.forEachInput(files, async (file) =>
          printSaved(await call('save.file', { path: '', ...(await inputs.get(file)), ...given })),
        ),
      );
    });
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
