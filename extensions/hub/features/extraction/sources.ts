import type { Clip } from '#core/clips/clip.ts';
import { HubError } from '#core/errors.ts';
import type { ReadSource } from './messages.ts';

export function sourcesOf({ content }: Clip): ReadSource[] {
  if (content.type === 'picture') return [{ bytes: content.picture.bytes }];
  if (content.type === 'files') return content.paths.map((path) => ({ path }));
  throw new HubError('invalid_input', 'The clipboard holds text. Copy a picture or a file first.');
}
