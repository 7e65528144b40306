import type { Detection } from '../detection/types.ts';
import type { PictureType } from './picture.ts';
import type { Source } from './source.ts';

export interface Picture {
  mediaType: PictureType;
  bytes: Uint8Array;
}

export type TextContent = { type: 'text' | 'table'; text: string; html?: string };

export type Content =
  TextContent | { type: 'picture'; picture: Picture } | { type: 'files'; paths: string[] };

export interface Clip {
  content: Content;
  source: Source;
  /** Milliseconds since the epoch. */
  at: number;
  /** For text: what kind it is. */
  detection?: Detection;
  /** Set when the text is plainly a secret of this kind. */
  secret?: string;
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

/** Lower case with its dot, or empty. A leading dot starts a name, not an extension. */
export function extensionOf(name: string): string {
  return /(?<=[^\\/])(?:\.tar)?\.[\p{L}\p{N}]{1,10}$/iu.exec(name)?.[0].toLowerCase() ?? '';
}

/** What search and `show` treat as the content's text. */
export function textOf(content: Content): string {
  if (content.type === 'picture') return '';
  return content.type === 'files' ? content.paths.join('\n') : content.text;
}
