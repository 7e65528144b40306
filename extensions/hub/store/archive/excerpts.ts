import { fold } from '#core/search/fold.ts';
import { snippetOf } from '#core/search/snippet.ts';
import { sliceWhole } from '#core/text/excerpt.ts';
import type { Database } from './database.ts';
import type { EntryRow } from './rows.ts';

// How many characters around a match are read to make a snippet.
const excerptLength = 1500;

export function snippetFor(
  database: Database,
  { seq, identity, longBytes }: EntryRow,
  terms: string[],
): string {
  const longest = longestOf(terms);
  const stretch = longBytes !== null && longest && database.longTexts.stretchNear(identity, longest);
  if (stretch) return snippetOf(excerptHolding(stretch.text, longest), terms);
  // Folding barely changes offsets, so the match's position in the folded text locates it in the original.
  const near = database.one<{ hasNul: number; excerpt: string }>(
    `SELECT instr(text, char(0)) AS hasNul, substr(text || coalesce(' ' || recognisedText, ''), start, ?1) AS excerpt
     FROM (SELECT max(1, instr(folded, ?2) - ?1 / 2) AS start, text, recognisedText FROM contents WHERE seq = ?3)`,
    BigInt(excerptLength),
    longest,
    seq,
  );
  // SQLite cuts a text short at a NUL character.
  if (!near || (!near.hasNul && fold(near.excerpt).includes(longest)))
    return snippetOf(near?.excerpt ?? '', terms);
  const whole = database.one<{ body: string }>(
    "SELECT text || coalesce(' ' || recognisedText, '') AS body FROM contents WHERE seq = ?",
    seq,
  );
  return snippetOf(excerptHolding(whole?.body ?? '', longest), terms);
}

/**
 * The slow path, for texts whose length changes when folded. Returns the start of the text if the match is
 * only in the title or source.
 */
function excerptHolding(text: string, term: string): string {
  const start = startNear(text, term);
  return text.slice(start, start + excerptLength + term.length * 3);
}

function startNear(text: string, term: string): number {
  for (let start = 0; start < text.length; start += excerptLength)
    if (fold(text.slice(start, start + excerptLength + term.length * 3)).includes(term)) return start;
  return 0;
}

/** The start of an entry's text, or the lines around its match if that comes later. */
export function excerptFor(
  database: Database,
  { seq, identity, longBytes }: EntryRow,
  terms: string[],
  length: number,
): { text: string; whole: boolean } {
  const stretch = longBytes !== null && database.longTexts.stretchNear(identity, longestOf(terms));
  if (stretch) {
    const from = Math.max(0, startNear(stretch.text, longestOf(terms)) + excerptLength - length / 2);
    const text = sliceWhole(stretch.text, from, from + length);
    return { text, whole: stretch.isFirst && stretch.isLast && text === stretch.text };
  }
  // SQLite cuts a text short at a NUL character, so a text that has one is sliced in JavaScript.
  const {
    start = 1,
    hasNul = 0,
    portion = '',
  } = database.one<{ start: number; hasNul: number; portion: string }>(
    `SELECT start, hasNul, iif(hasNul, body, substr(body, start, ?1 + 1)) AS portion
       FROM (SELECT iif(found > ?1 * 0.9 AND found < iif(hasNul, octet_length(body), length(body)), found - ?1 / 2, 1) AS start, *
             FROM (SELECT instr(folded, ?2) AS found, instr(text, char(0)) AS hasNul,
                          iif(text = '' OR recognisedText IS NULL, text, text || char(10, 10)) || coalesce(recognisedText, '') AS body
                   FROM contents WHERE seq = ?3))`,
    BigInt(length),
    longestOf(terms),
    seq,
  ) ?? {};
  const excerpt = hasNul ? portion.slice(start - 1, start + length) : portion;
  return {
    text: start > 1 ? excerpt.replace(/^.{0,500}\n/, '') : excerpt,
    whole: start === 1 && [...excerpt].length <= length,
  };
}

function longestOf(terms: string[]): string {
  return terms.reduce((best, term) => (term.length > best.length ? term : best), '');
}
