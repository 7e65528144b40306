import { stat } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { type Clip, extensionOf } from '#core/clips/clip.ts';
import type { SavedFile } from '#core/entries.ts';
import type { SaveOptions } from '#core/saving/options.ts';
import type { Destination } from '#core/saving/plan.ts';
import { describeFile } from '../../base/fs/file-info.ts';
import type { Database } from '../../store/archive/database.ts';
import { contentOf, entriesWithIdentity } from '../../store/archive/entries.ts';
import { type EntryRow, filesOf, identityOf } from '../../store/archive/rows.ts';

export interface SaveTarget extends Destination {
  root: string;
  /** The extension of the save's first file. */
  extension: string;
  /** The save is a folder of its own, as a reader page is. */
  isFolder: boolean;
  options: SaveOptions;
  /** The save's text, if it comes from the markup. Two formulas can have the same plain text. */
  text?: string;
}

/** Finds an earlier save of the same clip, in the requested format and folder, whose files are unchanged. */
export async function findDuplicateSave(
  database: Database,
  { content }: Clip,
  wanted: SaveTarget,
): Promise<EntryRow | undefined> {
  const { options, root, folders } = wanted;
  // Unless a folder was asked for, a save anywhere in the space will do.
  const isInPlace = (path: string): boolean =>
    options.folder === undefined
      ? path.startsWith(join(root, sep))
      : relative(join(root, ...folders), wanted.isFolder ? dirname(dirname(path)) : dirname(path)) === '';
  const row = entriesWithIdentity(database, identityOf(content)).findLast((other) => {
    const [first] = filesOf(other);
    if (
      !first ||
      first.foreign ||
      !isInPlace(first.path) ||
      extensionOf(first.path) !== wanted.extension.toLowerCase()
    )
      return false;
    if (wanted.text !== undefined && wanted.text.toWellFormed() !== contentOf(database, other).text)
      return false;
    return !options.title?.trim() || other.title === wanted.title;
  });
  const files = row ? filesOf(row) : [];
  if (files.some(({ foreign }) => foreign)) return undefined;
  for (const file of files) if (!(await isOneOf(file.path, [file]))) return undefined;
  // The originals of copied files may have changed too.
  for (const path of content.type === 'files' ? content.paths : [])
    if (!(await isOneOf(path, files))) return undefined;
  return row;
}

/** Compares content, because file times are coarse and the clock can be set back. A folder never matches. */
async function isOneOf(path: string, files: SavedFile[]): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isFile() || !files.some(({ bytes }) => bytes === stats.size)) return false;
  // An unreadable file counts as no match. The save that follows reports the error.
  const found = await describeFile(path).catch(() => undefined);
  return found !== undefined && files.some((file) => file.sha256 === found.sha256);
}
