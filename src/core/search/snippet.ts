import { oneLine, sliceWhole } from '../text/excerpt.ts';
import { fold } from './fold.ts';

export type Range = [start: number, end: number];

const snippetLength = 180;
const lead = 40;

/** A line of the text around the first place where a folded term matches. */
export function snippetOf(text: string, terms: string[]): string {
  const line = oneLine(text);
  const folded = fold(line);
  const found = terms.map((term) => folded.indexOf(term)).filter((at) => at >= 0);
  const match = found.length > 0 ? unfoldedOffset(line, Math.min(...found)) : 0;
  // The match must show even where the line is cut short to fit a narrow window.
  let start = match < lead * 1.5 ? 0 : match - lead;
  const space = line.indexOf(' ', start);
  if (start > 0 && space >= 0 && space < match) start = space + 1;
  const end = start + snippetLength;
  return `${start > 0 ? '…' : ''}${sliceWhole(line, start, end)}${end < line.length ? '…' : ''}`;
}

// Matches pieces that can be folded independently: a run of ASCII, or one character with its combining marks.
const pieces = /\p{ASCII}+(?!\p{M})|.(?:\p{M}|[\u1160-\u11ff]|\uff9e|\uff9f)*/gsu;

/** Folds text, and maps folded offsets back to the original. Offsets must be requested in ascending order. */
function foldInPieces(text: string): { folded: string; original(offset: number): number } {
  const parts = text.match(pieces) ?? [];
  const folds = parts.map(fold);
  let [index, from, foldedFrom] = [0, 0, 0];
  return {
    folded: folds.join(''),
    original(offset) {
      for (; index < parts.length && foldedFrom + (folds[index]?.length ?? 0) <= offset; index++) {
        from += parts[index]?.length ?? 0;
        foldedFrom += folds[index]?.length ?? 0;
      }
      // A character that folds to several is marked from its start.
      return from + (parts[index]?.length === folds[index]?.length ? offset - foldedFrom : 0);
    },
  };
}

/** Finds the ranges of a text that match the folded terms, in order and without overlaps. */
export function matchRanges(text: string, terms: string[]): Range[] {
  if (terms.length === 0) return [];
  const { folded, original } = foldInPieces(text);
  const marked = new Uint8Array(folded.length + 1);
  for (const term of terms.filter(Boolean)) {
    for (let at = folded.indexOf(term); at >= 0; at = folded.indexOf(term, at + term.length)) {
      marked.fill(1, at, at + term.length);
    }
  }
  const ranges: Range[] = [];
  for (let start = marked.indexOf(1); start >= 0; ) {
    const end = marked.indexOf(0, start);
    ranges.push([original(start), original(end)]);
    start = marked.indexOf(1, end);
  }
  return ranges;
}

/** Folding changes lengths, so this finds the longest prefix that folds to no more than the offset. */
function unfoldedOffset(text: string, foldedOffset: number): number {
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (fold(text.slice(0, middle)).length <= foldedOffset) low = middle;
    else high = middle - 1;
  }
  return low;
}
