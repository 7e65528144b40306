import type { InkWord } from '../documents/ink.ts';
import { centreX, centreY, expand, heightOf, widthOf } from '../geometry/rect.ts';
import type { LineWord } from './decoding/line-picture.ts';
import type { Cutout } from './lines/cutout.ts';
import { baselineAt, type Phrase } from './lines/metrics.ts';
import type { Row } from './lines/rows.ts';
import type { PointMap } from './pixels/resample.ts';
import { best, sum } from './statistics.ts';

/** A word with its place on the page, and all that is known of its reading. */
export type PlacedWord = InkWord & LineWord;

// Tall letters reach about this share of the font size.
const ascentPerEm = 0.73;
// How many ems tall the ink of a line is.
const inkHeights: [letters: RegExp, ems: number][] = [
  [/[\p{sc=Han}\p{sc=Hangul}\u3040-\u30ff]/gu, 0.95],
  [/[\p{sc=Arabic}\p{sc=Devanagari}]/gu, 1.15],
];

/** Puts a row's words back on the page. */
export function placeWords(row: Row, { places }: Cutout, words: LineWord[]): PlacedWord[] {
  const { em, drop } = bodyOf(row, words);
  // Cyrillic letters are so alike in width that a short line of them may fit a grid by chance.
  const isOffGrid = words.every(
    ({ text, isMonospaced }) => !isMonospaced && /[^\p{sc=Latin}\P{L}]/u.test(text),
  );
  const pitch = isOffGrid ? undefined : row.grid?.pitch;
  return places.flatMap(({ phrase, left, width, pageLeft }) => {
    const place = (word: LineWord): PlacedWord => {
      const baseline = baselineAt(phrase, (word.left + word.right) / 2) + drop;
      return { ...word, top: baseline - em * 0.8, bottom: baseline + em * 0.2, pitch };
    };
    // The networks are unsure of a dash that stands alone, as in a table's empty cell. Its shape is plain enough.
    if (!row.grid && isDash(phrase, row.ascent) && legibility(words) > 1.5)
      return [place({ text: '-', confidence: 0.9, known: false, left: phrase.left, right: phrase.right })];
    return words
      .filter((word) => (word.left + word.right) / 2 >= left && (word.left + word.right) / 2 < left + width)
      .map((word) =>
        place({
          ...word,
          left: Math.max(word.left, left) - left + pageLeft,
          right: Math.min(word.right, left + width) - left + pageLeft,
        }),
      );
  });
}

/** The font size, and how far below the measured baseline the true one is. Only Latin letters and their like show both. */
function bodyOf({ phrases, ascent }: Row, words: LineWord[]): { em: number; drop: number } {
  const text = words.map((word) => word.text).join('');
  const inkPerEm = inkHeights.find(([letters]) => (text.match(letters)?.length ?? 0) * 3 > text.length)?.[1];
  const main = best(phrases, widthOf);
  if (!inkPerEm || !main || main.slope !== 0) return { em: ascent / ascentPerEm, drop: 0 };
  const em = heightOf(main) / inkPerEm;
  return { em, drop: centreY(main) + em * 0.3 - main.baseline };
}

function isDash({ blobs, left, top, right, bottom, baseline }: Phrase, ascent: number): boolean {
  const rise = (baseline - (top + bottom) / 2) / ascent;
  return (
    blobs.length === 1 &&
    right - left >= (bottom - top) * 1.5 &&
    right - left < ascent * 1.6 &&
    bottom - top < ascent * 0.3 &&
    rise > 0.2 &&
    rise < 0.65
  );
}

/** How many letters and digits were read with confidence. */
export function legibility(words: LineWord[]): number {
  return sum(
    words.map(
      ({ text, confidence, known }) =>
        // A long word has more letters to be unsure of.
        lettersIn(text) * confidence ** (2 / Math.sqrt(text.length)) * (known || /\d\d/.test(text) ? 1 : 0.6),
    ),
  );
}

export function lettersIn(text: string): number {
  return text.match(/[\p{L}\p{N}]/gu)?.length ?? 0;
}

export function moved(word: PlacedWord, map: PointMap): PlacedWord {
  const { x, y } = map({ x: centreX(word), y: centreY(word) });
  return {
    ...word,
    ...expand({ left: x, right: x, top: y, bottom: y }, widthOf(word) / 2, heightOf(word) / 2),
  };
}
