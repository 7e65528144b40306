import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { leftOutNote } from '#core/pages/provenance.ts';
import type { Saved } from '#core/protocol/methods/saving.ts';
import { type SaveOptions, saveFormats } from '#core/saving/options.ts';
import type { Terminal } from '../terminal.ts';

export type SaveFlags = Omit<SaveOptions, 'format'> & { format?: string };

const formatAliases: Record<string, string> = { txt: 'text', html: 'reader', md: 'markdown' };

export function formatNamed(name: string): NonNullable<SaveOptions['format']> {
  return (formatAliases[name] ?? name) as NonNullable<SaveOptions['format']>;
}

export const formatChoices = [...saveFormats, ...Object.keys(formatAliases)];

export function addSaveOptions(command: Command): Command {
  return command
    .option('--title <title>', 'name the save')
    .addOption(new Option('--format <format>', "in place of the space's format").choices(formatChoices))
    .option('--folder <folder>', 'a folder within the space, or a path that starts with /, ~ or ./');
}

export function saveOptionsOf<Flags extends SaveFlags>({
  format,
  folder,
  ...rest
}: Flags): Omit<Flags, 'format' | 'folder'> & SaveOptions {
  return {
    ...rest,
    format: format === undefined ? undefined : formatNamed(format),
    folder: folder && /^\.\.?(?:[\\/]|$)/.test(folder) ? resolve(folder) : folder,
  };
}

export function printSaved(terminal: Terminal, saved: Saved): Promise<void> {
  if (saved.duplicate) terminal.note('Already saved, so nothing was written.');
  if (saved.leftOut) terminal.note(`${leftOutNote(saved.leftOut)} Add --whole-page to save all of it.`);
  return terminal.result(saved, saved.files.join('\n'));
}
