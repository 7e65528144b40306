import type { Material, Turn } from './chat.ts';

const name = '(?:pp?\\.?|pages?|parts?|results?)';
const range = '\\d{1,6}(?: ?[-–] ?\\d{1,6})?';
// Models are asked for [p. 2], and also write (page 2), [pp. 2-4] and [p. 2, p. 7].
const bracketed = `[[(【]${name}\\s?${range}(?:(?:[,;]| and) ?(?:${name}\\s?)?${range})*[\\])】]`;
// Small models just write "on page 2". Only pages count here, since "part 2" in a sentence could mean
// anything.
const inline = `(?<![\\w.])(?:pp?\\.|pages?) ${range}(?![.,]?\\w)`;
const citation = new RegExp(bracketed, 'gi');
const pageCitation = new RegExp(`${bracketed}|${inline}`, 'gi');
const reference = new RegExp(`(?:${name}\\s?)?(\\d+)(?: ?[-–] ?(\\d+))?`, 'gi');
const maxRanges = 12;

/** Words of an answer, such as `pages 10-25`, with the chunks among those that were sent. */
export interface Citation {
  text: string;
  numbers: number[];
}

/**
 * Splits an answer into plain text and citations, which together are the answer word for word. A reference to
 * chunks that were not sent stays plain text.
 */
export function withCitations(text: string, sent: number[], unit?: Material['unit']): (string | Citation)[] {
  const parts: (string | Citation)[] = [];
  let from = 0;
  for (const mark of text.matchAll(unit === 'page' ? pageCitation : citation))
    for (const { 0: words, 1: first, 2: last = first, index } of mark[0].matchAll(reference)) {
      const numbers = sent.filter((number) => number >= Number(first) && number <= Number(last));
      if (numbers.length === 0) continue;
      parts.push(text.slice(from, mark.index + index), { text: words, numbers });
      from = mark.index + index + words.length;
    }
  return [...parts, text.slice(from)].filter((part) => part !== '');
}

export function citedIn(text: string, sent: number[], unit?: Material['unit']): number[] {
  return [
    ...new Set(
      withCitations(text, sent, unit).flatMap((part) => (typeof part === 'string' ? [] : part.numbers)),
    ),
  ];
}

/** The saves that an answer cites. For a model that cites none, they are all that it was given. */
export function citedSources<Source extends { number: number }>({
  answer,
  sources = [],
}: Pick<Turn, 'answer'> & { sources?: Source[] }): Source[] {
  const cited = citedIn(
    answer,
    sources.map(({ number }) => number),
  );
  return answer ? sources.filter(({ number }) => cited.length === 0 || cited.includes(number)) : [];
}

/** Formats ascending numbers as ranges, such as `1–3, 7`. */
export function numberRanges(numbers: number[]): string {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  const shown = runs
    .slice(0, maxRanges)
    .map(([first, last]) => (first === last ? first : `${first}–${last}`));
  return shown.join(', ') + (runs.length > maxRanges ? ' and more' : '');
}
