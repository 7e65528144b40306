import { hostOf, type Source } from '../clips/source.ts';
import { localDate, localTimestamp } from '../text/time.ts';

/** The source's address, if it is one that a page may link to. */
export function sourceUrl({ path }: Source): string | undefined {
  return hostOf(path) ? new URL(path).href : undefined;
}

/** Returns the source's site, file path or app, or an empty string if none is known. */
export function sourceLabel(source: Source): string {
  return hostOf(source.path) || source.path || (source.app === 'unknown' ? '' : source.app);
}

/** Formats a time like `2026-03-09T14:05:31+01:00`. */
export function zonedTime(at: number): string {
  const offset = -new Date(at).getTimezoneOffset();
  const parts = [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60].map((part) =>
    String(part).padStart(2, '0'),
  );
  return `${localDate(at)}T${localTimestamp(at).slice(-8).replaceAll('.', ':')}${offset < 0 ? '-' : '+'}${parts.join(':')}`;
}

const months = 'January February March April May June July August September October November December'.split(
  ' ',
);

/** Formats a date like `9 March 2026`. */
export function readableDate(at: number): string {
  const date = new Date(at);
  return `${date.getDate()} ${months[date.getMonth()]} ${date.getFullYear()}`;
}

/** Formats a time like `9 March 2026, 14:05 UTC+01:00`. */
export function readableTime(at: number): string {
  const zoned = zonedTime(at);
  return `${readableDate(at)}, ${zoned.slice(-14, -9)} UTC${zoned.slice(-6).replace('+00:00', '')}`;
}

export function leftOutNote(share: number): string {
  return `About ${Math.round(share * 100)}% of the page’s text was left out, as not part of its article.`;
}
