import type { Detection } from '../detection/types.ts';
import type { PictureType } from './picture.ts';
import type { Source } from './source.ts';

export interface Picture {
  mediaType: PictureType;
  bytes: Uint8Array;
}

export type TextContent = { type: 'text' | 'table'; text: string; html?: string };

/** A format that only the copying app and its like understand, such as a spreadsheet's cells with their formulas. */
export interface AppFormat {
  name: string;
  bytes: Uint8Array;
}

/** `appFormats` are present only on the way back to the clipboard. */
export type Content = (
  | TextContent
  | { type: 'picture'; picture: Picture }
  | { type: 'files'; paths: string[] }
) & { appFormats?: AppFormat[] };

/** Who wrote an article, and the day that it appeared, as `2024-05-06`. */
export interface Byline {
  author?: string;
  published?: string;
}

export interface Clip {
  content: Content;
  source: Source;
  /** Milliseconds since the epoch. */
  at: number;
  byline?: Byline;
  /** The detected file type of a text clip. */
  detection?: Detection;
  /** The kind of secret, if the text is clearly one. */
  secret?: string;
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

/** Returns the lower-case extension with its dot, or an empty string. A dotfile has no extension. */
export function extensionOf(name: string): string {
  return /(?<=[^\\/])(?:\.tar)?\.[\p{L}\p{N}]{1,10}$/iu.exec(name)?.[0].toLowerCase() ?? '';
}

/** Returns the text of a clip's content, for search and `smrthub show`. */
export function textOf(content: Content): string {
  if (content.type === 'picture') return '';
  return content.type === 'files' ? content.paths.join('\n') : content.text;
}

/** A picture's size in bytes, or the length of a text and its markup. */
export function sizeOf(content: Content): number {
  if (content.type === 'picture') return content.picture.bytes.length;
  return textOf(content).length + ('html' in content ? (content.html?.length ?? 0) : 0);
}
