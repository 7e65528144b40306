import { baseName, type Clip } from '../clips/clip.ts';
import { pictureExtensions } from '../clips/picture.ts';
import { hostOf, type Source } from '../clips/source.ts';
import { titleOf } from '../clips/title.ts';
import { nameFromContent } from '../detection/naming.ts';
import type { FileType } from '../detection/types.ts';
import { localTimestamp } from '../text/time.ts';
import { type FileName, legalFileName, legalName } from './names.ts';
import type { SaveOptions } from './options.ts';

export type FileContent = { bytes: Uint8Array } | { copyOf: string };

export type PlannedFile = FileName & FileContent;

/**
 * A save that is a folder. `contents` is called once the folder has its name, because the page inside shows
 * it.
 */
export interface PlannedFolder extends FileName {
  contents(label: string): ({ name: string } & FileContent)[];
}

export interface Destination {
  title: string;
  /** A root folder that overrides the space's. */
  root?: string;
  /** Folder names below the root. */
  folders: string[];
}

/** Everything about a save that can be decided without looking at the disk. */
export interface SavePlan extends Destination {
  files: (PlannedFile | PlannedFolder)[];
}

export function destinationOf(
  clip: Clip,
  { title, folder }: SaveOptions,
  type?: FileType,
): Destination & { stem: string } {
  const fromContent =
    type && 'text' in clip.content ? nameFromContent(clip.content.text, type.typeId) : undefined;
  const name = title?.trim() || fromContent || titleOf(clip);
  // People who type a name often type its extension too.
  const bare =
    type && name.toLowerCase().endsWith(type.extension) ? name.slice(0, -type.extension.length) : name;
  const named = { title: name, stem: legalName(bare, `Clip ${localTimestamp(clip.at)}`) };
  if (folder === undefined)
    return {
      ...named,
      folders: [sourceFolder(clip.source), ...(type ? [legalName(type.label, 'Other')] : [])],
    };
  if (/^(?:[\\/]|[a-z]:[\\/])/i.test(folder)) return { ...named, root: folder, folders: [] };
  return {
    ...named,
    folders: folder
      .split(/[\\/]/)
      .map((part) => legalName(part, ''))
      .filter(Boolean),
  };
}

/** Plans a plain save: one file with the clip's bytes, or copies of its files. */
export function planSave(clip: Clip, options: SaveOptions = {}, type?: FileType): SavePlan {
  const { content } = clip;
  const { stem, ...destination } = destinationOf(clip, options, type);
  if (content.type === 'files') {
    const isRenamed = options.title?.trim() && content.paths.length === 1;
    const files = content.paths.map((path) => {
      const name = legalFileName(baseName(path));
      return { ...name, stem: isRenamed ? stem : name.stem, copyOf: path };
    });
    return { ...destination, files };
  }
  const file =
    content.type === 'picture'
      ? { extension: pictureExtensions[content.picture.mediaType], bytes: content.picture.bytes }
      : { extension: type?.extension ?? '.txt', bytes: new TextEncoder().encode(content.text) };
  return { ...destination, files: [{ stem, ...file }] };
}

/** Folders are named by site or app, not by page or window, so that a space has dozens and not thousands. */
function sourceFolder(source: Source): string {
  const host = hostOf(source.path);
  if (host) return legalName(host, 'Web');
  const fallback = source.type === 'file' ? 'Files' : 'Clipboard';
  if (source.app === 'unknown') return fallback;
  return legalName(source.app.charAt(0).toUpperCase() + source.app.slice(1), fallback);
}
