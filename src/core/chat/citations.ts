import type { Material } from './chat.ts';

const name = '(?:pp?\\.?|pages?|parts?|results?)';
const range = '\\d{1,6}(?: ?[-–] ?\\d{1,6})?';
// Models are asked for [p. 2], and also write (page 2), [pp. 2-4] and [p. 2, p. 7].
const bracketed = `[[(【]${name}\\s?${range}(?:(?:[,;]| and) ?(?:${name}\\s?)?${range})*[\\])】]`;
// Small models just write "on page 2". Only pages count here, since "part 2" in a sentence could mean
// anything.
const inline = `(?<![\\w.])(?:pp?\\.|pages?) ${range}(?![.,]?\\w)`;
const citation = new RegExp(bracketed, 'gi');
const pageCitation = new RegExp(`${bracketed}|${inline}`, 'gi');
const [maxRange, maxRanges] = [8, 12];

/**
 * Splits an answer into plain text and cited numbers. A citation of a chunk that was not sent stays as text.
 */
export function withCitations(text: string, sent: number[], unit?: Material['unit']): (string | number)[] {
  const parts: (string | number)[] = [];
  let from = 0;
  for (const { 0: mark, index } of text.matchAll(unit === 'page' ? pageCitation : citation)) {
    const numbers = [...mark.matchAll(/(\d+)(?: ?[-–] ?(\d+))?/g)].flatMap(([, first, last = first]) =>
      between(Number(first), Number(last)),
    );
    const known = [...new Set(numbers)].filter((number) => sent.includes(number));
    if (known.length === 0) continue;
    parts.push(text.slice(from, index), ...known);
    from = index + mark.length;
  }
  return [...parts, text.slice(from)].filter((part) => part !== '');
}

export function citedIn(text: string, sent: number[], unit?: Material['unit']): number[] {
  return [...new Set(withCitations(text, sent, unit).filter((part) => typeof part === 'number'))];
}

function between(first: number, last: number): number[] {
  if (last < first || last - first >= maxRange) return [first, last];
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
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
