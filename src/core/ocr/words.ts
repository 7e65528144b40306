import type { InkWord } from '../documents/ink.ts';
import type { LineWord } from './decoding/line-picture.ts';
import type { Cutout } from './lines/cutout.ts';
import { baselineAt, type Phrase } from './lines/metrics.ts';
import type { Row } from './lines/rows.ts';
import { sum } from './statistics.ts';

// Tall letters reach about this share of the font size.
const ascentPerEm = 0.73;

/** Puts a row's words back on the page, less the phrases that are pictures or dirt. */
export function placeWords(row: Row, { places }: Cutout, words: LineWord[], usualAscent: number): InkWord[] {
  const em = row.ascent / ascentPerEm;
  return places.flatMap(({ phrase, left, width, pageLeft }) => {
    const own = words.filter(
      (word) => (word.left + word.right) / 2 >= left && (word.left + word.right) / 2 < left + width,
    );
    // The network is unsure of a dash that stands alone, as in a table's empty cell. Its shape is plain enough.
    if (!row.grid && isDash(phrase, row.ascent) && legibility(words) > 1.5) {
      return [
        {
          text: '-',
          confidence: 0.9,
          left: phrase.left,
          right: phrase.right,
          top: phrase.baseline - em * 0.8,
          bottom: phrase.baseline + em * 0.2,
        },
      ];
    }
    const isSpeck = (word: LineWord): boolean => lettersIn(word.text) === 0 && word.confidence < 0.45;
    if (row.grid ? own.every(isSpeck) : !isWriting(own, words, row.ascent / usualAscent)) return [];
    return own
      .filter((word, index) => row.grid || !isSpeck(word) || (index > 0 && index < own.length - 1))
      .map(({ text, confidence, ...extent }) => {
        const [from, to] = [
          Math.max(extent.left, left) - left + pageLeft,
          Math.min(extent.right, left + width) - left + pageLeft,
        ];
        const baseline = baselineAt(phrase, (from + to) / 2);
        return {
          text,
          confidence,
          left: from,
          right: to,
          top: baseline - em * 0.8,
          bottom: baseline + em * 0.2,
          pitch: row.grid?.pitch,
        };
      });
  });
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
        lettersIn(text) * confidence ** 2 * (known || /\d\d/.test(text) ? 1 : 0.6),
    ),
  );
}

export function lettersIn(text: string): number {
  return text.match(/[\p{L}\p{N}]/gu)?.length ?? 0;
}

/** `size` compares the row's letters with the page's usual ones. The less there is to read, the more proof is needed. */
function isWriting(words: LineWord[], wholeRow: LineWord[], size: number): boolean {
  const text = words.map((word) => word.text).join('');
  const confidence = sum(words.map((word) => word.confidence * word.text.length)) / Math.max(1, text.length);
  const letters = lettersIn(text);
  const isUsualSize = size > 0.7 && size < 1.5;
  const hasCompany = legibility(wholeRow) - legibility(words) > 1.5;
  if (words.some((word) => word.known && word.confidence > 0.8 && word.text.length > 3)) return true;
  if (letters === 0)
    return confidence > (hasCompany ? 0.5 : 0.95) && isUsualSize && /[^.,:;'‘’`_|~]/.test(text);
  if (letters > 3) return confidence > (size < 0.5 ? 0.75 : 0.42);
  if (size < 0.55) return confidence > 0.97;
  // A lone digit is rarely read with confidence, but a table must not lose it.
  if (/^\W*\d/.test(text)) return confidence > (hasCompany && isUsualSize ? 0.04 : isUsualSize ? 0.3 : 0.6);
  return confidence > (hasCompany ? 0.4 : 0.75);
}
