import { canonicalSite } from '../clips/source.ts';
import { spellingsOf } from '../clips/type-names.ts';
import { HubError } from '../errors.ts';
import { hourMs } from '../text/time.ts';
import { fold } from './fold.ts';

export const maxQueryLength = 1000;

export const sortOrders = ['newest', 'best'] as const;
export type SortOrder = (typeof sortOrders)[number];

/** Every value is folded. All terms must match; several values of one filter are alternatives. */
export interface Query {
  terms: string[];
  /** For a term listed here, an entry must hold one of these as a whole word instead. */
  standIns?: Map<string, string[]>;
  app: string[];
  site: string[];
  type: string[];
  space: string[];
  tag: string[];
  /** Types that an entry must all have, whatever `type` allows. */
  is: string[];
  pinned?: true;
  /** The earliest time, inclusive, in milliseconds since the epoch. */
  after?: number;
  /** The latest time, exclusive. */
  before?: number;
}

/** There are no operators: whatever is not a filter is text to find, punctuation included. */
export function parseQuery(input: string, now: number): Query {
  const query: Query = { terms: [], app: [], site: [], type: [], space: [], tag: [], is: [] };
  const parts = /(app|site|type|space|tag|after|before):(?:"([^"]+)"|(\S+))|\S+/g;
  for (const [part, filter, quoted, bare] of fold(withCanonicalSites(input)).matchAll(parts)) {
    const value = quoted ?? bare ?? '';
    if (filter === 'after' || filter === 'before') query[filter] = parseMoment(filter, value, now);
    else if (filter === 'type') query.type.push(...typeLabels(value));
    else if (filter === 'app' || filter === 'site' || filter === 'space') query[filter].push(value);
    else if (filter === 'tag') query.tag.push(value.replace(/^#(?=\S)/, ''));
    else if (part === 'is:pinned') query.pinned = true;
    else if (/^is:(?:saved|history|snippet|code|link|picture|table|files)$/.test(part))
      query.is.push(part.slice(3));
    else if (!query.terms.includes(part)) query.terms.push(part);
  }
  return query;
}

/**
 * Reparses a query with "quoted words" as phrases. It is the fallback when no text has the literal quotes.
 */
export function asPhrases(input: string, now: number): Query | undefined {
  const phrase = /(?<=^| )"([^"]*[^" ][^"]*)"(?= |$)/g;
  const folded = fold(withCanonicalSites(input));
  const phrases = [...folded.matchAll(phrase)].map((match) => match[1]?.trim() ?? '');
  if (phrases.length === 0) return undefined;
  const rest = parseQuery(folded.replace(phrase, ' '), now);
  return { ...rest, terms: [...phrases, ...rest.terms] };
}

/** Entries indexed by earlier versions have only their own spelling, and a CSV text was not yet a table. */
function typeLabels(value: string): string[] {
  const names = spellingsOf(value);
  return names.includes('table') ? ['table', 'csv', 'tsv'] : names;
}

/** Sites are read before folding, because `münchen.example` and `munchen.example` are different hosts. */
function withCanonicalSites(input: string): string {
  return input.replace(
    /(?<!\S)site:(?:"([^"\s]+)"|([^"\s]\S*))/gi,
    (part, quoted?: string, bare?: string) => {
      const site = canonicalSite(quoted ?? bare ?? '');
      return site ? `site:${site}` : part;
    },
  );
}

const hoursPer = { h: 1, d: 24, w: 168 };

function parseMoment(filter: string, value: string, now: number): number {
  const today = new Date(now);
  if (value === 'today' || value === 'yesterday') {
    return new Date(
      today.getFullYear(),
      today.getMonth(),
      today.getDate() - Number(value !== 'today'),
    ).getTime();
  }
  const [, count, unit] = /^(\d{1,5})([hdw])$/.exec(value) ?? [];
  if (unit) return now - Number(count) * hoursPer[unit as keyof typeof hoursPer] * hourMs;
  const [, year, month = '1', day = '1', time] =
    /^(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?)(t.+)?)?)?$/.exec(value) ?? [];
  const date = new Date(Number(year), Number(month) - 1, Number(day));
  // JavaScript would take 30 February for a day in March, and the year 26 for 1926.
  const exists = date.getMonth() === Number(month) - 1 && date.getFullYear() === Number(year);
  const instant = time ? Date.parse(value.toUpperCase()) : date.getTime();
  if (exists && !Number.isNaN(instant)) return instant;
  throw new HubError(
    'invalid_input',
    `The ${filter}: filter needs a date. Write 2026-03-09, 2026-03, today, yesterday, or an age such as 7d.`,
  );
}
