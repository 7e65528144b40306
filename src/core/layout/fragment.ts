import { type Group, median, runsOf } from '../collections.ts';
import type { InkWord, Rect } from '../documents/ink.ts';
import { byLeft, centreY, heightOf, overlapX, union } from '../geometry/rect.ts';
import { inReadingOrder, isUnspaced, spaceBetween } from './script.ts';

/** A run of words on one line, with no gutter or rule between them. Its height is their median height. */
export interface Fragment extends Rect {
  /** The words in visual order, from left to right. */
  words: InkWord[];
  text: string;
  size: number;
}

// These distances are in ems.
const levelTolerance = 0.45;
const minSpace = 0.15;
// Chinese and Japanese punctuation leaves much of its square blank.
const [maxIdeographGap, maxGapAtPunctuation] = [0.6, 0.9];

/** Builds a fragment from words that are sorted from left to right. */
export function fragmentOf(words: InkWord[]): Fragment {
  const { left, right } = union(words);
  const size = median(words.map(heightOf));
  const middle = median(words.map(centreY));
  let text = '';
  let previous: InkWord | undefined;
  for (const word of inReadingOrder(words)) {
    text += (previous ? separator(previous, word, size) : '') + word.text;
    previous = word;
  }
  return { left, right, top: middle - size / 2, bottom: middle + size / 2, words, text, size };
}

function separator(before: InkWord, after: InkWord, size: number): string {
  const gap = -overlapX(before, after) / size;
  const isAtPunctuation = /\p{P}/u.test(before.text.slice(-1) + after.text.charAt(0));
  if (gap > (isAtPunctuation ? maxGapAtPunctuation : maxIdeographGap)) return ' ';
  if (gap < minSpace && (isUnspaced(after.text) || isUnspaced(before.text.slice(-1)))) return '';
  return spaceBetween(before.text, after.text);
}

export function joinFragments(fragments: Fragment[]): Fragment {
  const [only] = fragments;
  return only && fragments.length === 1
    ? only
    : fragmentOf(fragments.flatMap((fragment) => fragment.words).sort(byLeft));
}

/** Groups items into lines, sorted top to bottom and then left to right. */
export function linesOf<Item extends Rect>(items: readonly Item[]): Group<Item>[] {
  return runsOf(
    items.toSorted((a, b) => centreY(a) - centreY(b)),
    (item, _, line) => {
      const middle = line[line.length >> 1] ?? item;
      return centreY(item) - centreY(middle) < Math.max(heightOf(item), heightOf(middle)) * levelTolerance;
    },
  ).map((line) => line.sort(byLeft));
}
