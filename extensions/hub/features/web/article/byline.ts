import type { Byline } from '#core/clips/clip.ts';
import { oneLine } from '#core/text/excerpt.ts';
import { localDate } from '#core/text/time.ts';

const maxAuthorLength = 200;

/** Checks what a page says of itself. An author may be given as an address, and a date in any form. */
export function bylineOf({ author, published }: { author: unknown; published: unknown }): Byline {
  const name = oneLine(String(author ?? '')).replace(/^by:? /i, '');
  const day = dayOf(String(published ?? '').trim());
  return {
    ...(name && name.length <= maxAuthorLength && !/^https?:/i.test(name) && { author: name }),
    ...(day && { published: day }),
  };
}

/** The day is the publisher's own, whatever the zone. One in digits alone, such as 05/06/2024, is ambiguous. */
function dayOf(date: string): string | undefined {
  const [, ...parts] = /^(\d{4})[-/.]?(\d\d)[-/.]?(\d\d)(?!\d)/.exec(date) ?? [];
  const named = /(?:\d{1,2} [a-z]{3,9}\.?|[a-z]{3,9}\.? \d{1,2}),? \d{4}/i.exec(
    date.replace(/(?<=\d)(?:st|nd|rd|th)/, ''),
  );
  const at = Date.parse(parts.length > 0 ? `${parts.join('-')}T12:00` : (named?.[0] ?? ''));
  return Number.isNaN(at) ? undefined : localDate(at);
}
