import { baseName, type Clip, type Content } from '../clips/clip.ts';
import { pictureExtensions } from '../clips/picture.ts';
import { hostOf, type Source } from '../clips/source.ts';
import { titleOf } from '../clips/title.ts';
import { nameFromContent } from '../detection/naming.ts';
import type { FileType } from '../detection/types.ts';
import { localTimestamp } from '../text/time.ts';
import { type FileName, fileNameFor, legalFileName, legalName } from './names.ts';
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

/** `name` is that of the save's file, which has the given extension. */
export function destinationOf(
  clip: Clip,
  { title, folder }: SaveOptions,
  extension: string,
  type?: FileType,
): Destination & { name: FileName } {
  const fromContent =
    type && 'text' in clip.content ? nameFromContent(clip.content.text, type.typeId) : undefined;
  const chosen = title?.trim() || fromContent || titleOf(clip);
  const named = { title: chosen, name: fileNameFor(chosen, extension, `Clip ${localTimestamp(clip.at)}`) };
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
  const { name, ...destination } = destinationOf(clip, options, plainExtensionOf(content, type), type);
  if (content.type === 'files') {
    const isRenamed = options.title?.trim() && content.paths.length === 1;
    const files = content.paths.map((path) => ({
      ...(isRenamed ? name : legalFileName(baseName(path))),
      copyOf: path,
    }));
    return { ...destination, files };
  }
  const bytes = content.type === 'picture' ? content.picture.bytes : new TextEncoder().encode(content.text);
  return { ...destination, files: [{ ...name, bytes }] };
}

function plainExtensionOf(content: Content, type?: FileType): string {
  if (content.type === 'files') return legalFileName(baseName(content.paths[0] ?? '')).extension;
  return content.type === 'picture'
    ? pictureExtensions[content.picture.mediaType]
    : (type?.extension ?? '.txt');
}

/** Folders are named by site or app, not by page or window, so that a space has dozens and not thousands. */
function sourceFolder(source: Source): string {
  const host = hostOf(source.path);
  if (host) return legalName(host, 'Web');
  const fallback = source.type === 'file' ? 'Files' : 'Clipboard';
  if (source.app === 'unknown') return fallback;
  return legalName(source.app.charAt(0).toUpperCase() + source.app.slice(1), fallback);
}
