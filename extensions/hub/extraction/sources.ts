import { stat } from 'node:fs/promises';
import type { Clip } from '#core/clips/clip.ts';
import { sniffPicture } from '#core/clips/picture.ts';
import { HubError } from '#core/errors.ts';
import { readHead } from '../saving/file-facts.ts';
import type { Reader } from './client.ts';
import type { ReadSource } from './messages.ts';
import type { Workshop } from './workshop.ts';

export function sourcesOf({ content }: Clip): ReadSource[] {
  if (content.type === 'picture') return [{ bytes: content.picture.bytes }];
  if (content.type === 'files') return content.paths.map((path) => ({ path }));
  throw new HubError('invalid_input', 'The clipboard holds text. Copy a picture or a file first.');
}

/** A copied document may be long, and must not hold up the next snip. */
export async function readerFor({ quickReader, bulkReader }: Workshop, source: ReadSource): Promise<Reader> {
  if ('bytes' in source) return quickReader;
  const type = (await stat(source.path)).isFile() ? sniffPicture(await readHead(source.path)) : undefined;
  return type && type !== 'image/tiff' ? quickReader : bulkReader;
}
