import { firstWords } from '../text/excerpt.ts';
import { localTimestamp } from '../text/time.ts';
import { baseName, type Clip } from './clip.ts';
import { hostOf } from './source.ts';

const maxLength = 60;

/**
 * Chooses a clip's title. Page titles are used, but window titles such as "user@host: ~" rarely describe a
 * copy.
 */
export function titleOf({ content, source, at, secret }: Clip): string {
  // Using the first words would leak the secret into a file name and a notification.
  if (secret) return `${secret.charAt(0).toUpperCase()}${secret.slice(1)} ${localTimestamp(at)}`;
  if (content.type === 'files') {
    const [first = '', ...others] = content.paths;
    return others.length > 0 ? `${baseName(first)} and ${others.length} more` : baseName(first);
  }
  if (source.type === 'web' && source.name !== hostOf(source.path)) return source.name;
  if (content.type === 'picture') return `Picture ${localTimestamp(at)}`;
  return firstWords(content.text, maxLength) || `Clip ${localTimestamp(at)}`;
}
