import { type Command, InvalidArgumentError, Option } from 'commander';
import { formatNames } from '#core/documents/formats.ts';
import { HubError } from '#core/errors.ts';
import { requestIdPattern } from '#core/protocol/extraction.ts';
import { type OcrMode, ocrModes, requestedOcrMode } from '#core/providers/ocr-modes.ts';
import { formatBytes } from '#core/text/measures.ts';
import { resolveTypedPath } from '../../../base/typed-path.ts';
import {
  type Language,
  listLanguages,
  removeLanguage,
} from '../../../features/extraction/languages/installed.ts';
import { openSettings } from '../../../store/settings/store.ts';
import type { Terminal } from '../../terminal.ts';
import type { ExtractOptions } from '../extraction.ts';
import { interruptible } from '../interruption.ts';
import { showProgress } from '../progress-line.ts';
import type { ReadingOptions } from '../reading.ts';

const modeHelp: Record<OcrMode, string> = {
  'local-only': 'send nothing to a provider, whatever cloudOcr.mode says',
  'local-first': 'send a provider the pages that local OCR is unsure of',
  'cloud-first': 'have a provider do the OCR, and do it locally if that fails',
  'cloud-only': 'have a provider do the OCR, or fail',
};

export function addExtractionCommands(program: Command, terminal: Terminal): void {
  const reading = (name: string): Command => {
    const command = program
      .command(name)
      .argument('<files...>', 'files, folders, or - for standard input')
      .option('--lang <codes>', 'the languages to recognise, such as eng+deu')
      .option('--password <password>', 'for encrypted PDFs; or set SMRTHUB_PDF_PASSWORD')
      .option('--recursive', 'read subfolders too');
    const switches: Partial<Record<OcrMode, boolean>> = {};
    for (const mode of ocrModes)
      command.option(`--${mode}`, modeHelp[mode]).on(`option:${mode}`, () => {
        switches[mode] = true;
        command.setOptionValue('mode', requestedOcrMode(switches));
      });
    return command;
  };

  reading('ocr')
    .description('print the text of pictures and documents')
    .action(async (files: string[], options: ReadingOptions) =>
      (await import('../extraction.ts')).runOcr(terminal, files, options),
    );

  reading('extract')
    .description('print or save the headings, paragraphs, lists, code and tables of pictures and documents')
    .addOption(
      new Option('--format <format>', 'csv holds only the tables').choices(formatNames).default('json'),
    )
    .option('--out <folder>', 'write a file for each input, never over another')
    .option('--save', 'save the JSON to the active space')
    .option('--request-id <id>', 'makes --save safe to repeat', requestId)
    .action(async (files: string[], options: ExtractOptions) => {
      if (options.out === '') throw new HubError('usage', 'The folder of --out is empty. Check the command.');
      await (await import('../extraction.ts')).runExtract(terminal, files, options);
    });
}

export function addLanguageCommands(program: Command, terminal: Terminal): void {
  const { paths } = terminal;
  const defaults = (): string[] =>
    openSettings(paths, terminal.flags).values()['localOcr.languages'].split('+');
  const language = program.command('ocr-language').description('manage the languages that OCR can read');

  function print({ code, builtIn }: Language): Promise<void> {
    const isDefault = defaults().includes(code);
    return terminal.result(
      { code, builtIn, default: isDefault },
      `${isDefault ? '*' : ' '} ${code}${builtIn ? '  (built in)' : ''}`,
    );
  }

  language
    .command('list')
    .description('list the installed languages; * marks those used without --lang')
    .action(async () => {
      for (const entry of listLanguages(paths)) await print(entry);
    });
  language
    .command('add')
    .description('download languages, or install them from .traineddata files')
    .argument('<languages...>', 'codes such as deu, or files')
    .option('--out <folder>', 'also copy each model there, to carry to a computer with no network')
    .action((given: string[], { out }: { out?: string }) =>
      interruptible(terminal, async (signal) => {
        const { addLanguage, copyModel } = await import('../../../features/extraction/languages/add.ts');
        for (const one of given) {
          const onProgress = ({ done, total }: { done: number; total: number }): void =>
            showProgress(
              `Downloading ${one}: ${formatBytes(done)}${total ? ` of ${formatBytes(total)}` : ''}`,
            );
          const code = await addLanguage(paths, one, { signal, onProgress }).finally(() => showProgress(''));
          if (out !== undefined)
            terminal.note(`Copied to ${await copyModel(paths, code, resolveTypedPath(out))}`);
          await print({ code, builtIn: false });
        }
      }),
    );
  language
    .command('remove')
    .description('delete an installed language')
    .argument('<code>')
    .action((code: string) => {
      removeLanguage(paths, code);
      if (code !== 'eng' && defaults().includes(code))
        terminal.note('localOcr.languages still names it. Change that with "smrthub config set".');
      return terminal.result({ code, removed: true }, `Removed ${code}.`);
    });
}

function requestId(text: string): string {
  if (!requestIdPattern.test(text)) throw new InvalidArgumentError('Give up to 64 letters, digits, - and _.');
  return text;
}
