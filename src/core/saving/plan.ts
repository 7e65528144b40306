import { baseName, type Clip } from '../clips/clip.ts';
import { pictureExtensions } from '../clips/picture.ts';
import { hostOf, type Source } from '../clips/source.ts';
import { titleOf } from '../clips/title.ts';
import { localTimestamp } from '../text/time.ts';
import { type FileName, legalFileName, legalName } from './names.ts';

export type PlannedFile = FileName & ({ bytes: Uint8Array } | { copyOf: string });

/** Everything about a save that can be decided without looking at the disk. */
export interface SavePlan {
  title: string;
  /** Folder names below the space's root. */
  folders: string[];
  files: PlannedFile[];
}

export function planSave(clip: Clip, chosenTitle?: string): SavePlan {
  const { content } = clip;
  const title = chosenTitle?.trim() || titleOf(clip);
  const folders = [sourceFolder(clip.source)];
  const stem = legalName(title, `Clip ${localTimestamp(clip.at)}`);
  if (content.type === 'files') {
    const renamed = chosenTitle?.trim() && content.paths.length === 1;
    const files = content.paths.map((path) => {
      const name = legalFileName(baseName(path));
      return { ...name, stem: renamed ? stem : name.stem, copyOf: path };
    });
    return { title, folders, files };
  }
  const file =
    content.type === 'picture'
      ? { extension: pictureExtensions[content.picture.mediaType], bytes: content.picture.bytes }
      : { extension: '.txt', bytes: new TextEncoder().encode(content.text) };
  return { title, folders, files: [{ stem, ...file }] };
}

/** A site or an app, not a page or a window, so that a space has dozens of folders and not thousands. */
function sourceFolder(source: Source): string {
  const host = hostOf(source.path);
  if (host) return legalName(host, 'Web');
  const fallback = source.type === 'file' ? 'Files' : 'Clipboard';
  if (source.app === 'unknown') return fallback;
  return legalName(source.app.charAt(0).toUpperCase() + source.app.slice(1), fallback);
}
