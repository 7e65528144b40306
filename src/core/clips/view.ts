import type { Detection } from '../detection/types.ts';
import { sliceWhole } from '../text/excerpt.ts';
import type { Clip } from './clip.ts';
import { unknownSource } from './source.ts';

export type Fragment =
  | { type: 'text' | 'table'; content: string; characters: number; hasHtml: boolean; detection?: Detection }
  | { type: 'picture'; mediaType: string; bytes: number }
  | { type: 'file'; path: string };

/** The current clip as the window and `smrthub source` show it. */
export interface ClipView {
  sourceName: string;
  sourcePath: string;
  sourceType: string;
  appIdentity: string;
  fragments: Fragment[];
  /** In milliseconds since the epoch. */
  copiedAt?: number;
  /** Why the latest copy was not kept, when it was not. */
  withheld?: { reason: string; message: string };
}

const previewCharacters = 2000;
const previewFiles = 100;

export function viewOf(clip: Clip | undefined, { whole = false } = {}): ClipView {
  const source = clip?.source ?? unknownSource;
  return {
    sourceName: source.name,
    sourcePath: source.path,
    sourceType: source.type,
    appIdentity: source.app,
    fragments: clip ? fragmentsOf(clip, whole) : [],
    copiedAt: clip?.at,
  };
}

function fragmentsOf({ content, detection }: Clip, whole: boolean): Fragment[] {
  if (content.type === 'picture') {
    return [{ type: 'picture', mediaType: content.picture.mediaType, bytes: content.picture.bytes.length }];
  }
  if (content.type === 'files') {
    return content.paths.slice(0, whole ? undefined : previewFiles).map((path) => ({ type: 'file', path }));
  }
  const { type, text, html } = content;
  const shown = whole ? text : sliceWhole(text, 0, previewCharacters);
  return [{ type, content: shown, characters: text.length, hasHtml: html !== undefined, detection }];
}
