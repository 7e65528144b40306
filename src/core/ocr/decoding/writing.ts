// How a model's script is written, and so how its network expects a line to be scaled.
import { best } from '../statistics.ts';
import type { Alphabet } from './alphabet.ts';
import type { LinePicture } from './line-picture.ts';
import { type Script, scripts } from './scripts.ts';
import type { View } from './strip.ts';

export interface Writing {
  /** `Other` is any script that the Latin model cannot name. */
  script: Script | 'Latin' | 'Other';
  /** Its letters stand side by side on a baseline, in two heights, as Latin ones do. */
  isLikeLatin: boolean;
  reads(script: Script | undefined): boolean;
}

const minLetters = 20;
// The share of a line of Latin letters that is above its baseline.
const ascentShare = 0.785;
// In ascents: an accent that stands higher than this makes the line taller.
const maxRise = 1.1;
// The share of a line's height that its ink fills.
const inkShares: Partial<Record<Writing['script'], number>> = { Arabic: 1, Han: 0.86 };
const usualInkShare = 0.92;
// In line heights.
const maxWordWidth = 3;

const lettersOf = (script: string): RegExp =>
  new RegExp(script === 'Kana' ? '[\\p{sc=Hiragana}\\p{sc=Katakana}]' : `\\p{sc=${script}}`, 'u');

export function writingOf({ letters }: Alphabet): Writing {
  const count = (pattern: RegExp): number => letters.filter((letter) => pattern.test(letter)).length;
  const named = scripts.filter((script) => count(lettersOf(script)) >= minLetters);
  const isOther = count(/(?![\p{sc=Latin}\p{sc=Common}])\p{L}/u) >= minLetters;
  const script = best(named, (one) => count(lettersOf(one))) ?? (isOther ? 'Other' : 'Latin');
  return {
    script,
    isLikeLatin: ['Latin', 'Cyrillic', 'Greek'].includes(script),
    reads: (wanted) => wanted !== undefined && named.includes(wanted),
  };
}

/**
 * Tesseract's networks learned from lines that were scaled by the rectangle around their ink. For Latin letters the
 * measured ascent gives the same more steadily, unless an accent stands above it.
 */
export function fittedToInk(line: LinePicture, { isLikeLatin, script }: Writing): LinePicture {
  const { width, pixels } = line;
  const isInk = (shade: number): boolean => shade > 110;
  const top = Math.floor(pixels.findIndex(isInk) / width);
  const bottom = Math.floor(pixels.findLastIndex(isInk) / width) + 1;
  const plain = { ...line, grids: [] };
  if (top < 0) return plain;
  if (isLikeLatin) return { ...plain, ascent: Math.max(line.ascent, (line.baseline - top) / maxRise) };
  const height = (bottom - top) / (inkShares[script] ?? usualInkShare);
  const ascent = height * ascentShare;
  // An Arabic word alone may have no tall letter.
  const mayBeShort = script === 'Arabic' && width < height * maxWordWidth;
  return { ...plain, mayBeShort, ascent, baseline: (top + bottom - height) / 2 + ascent };
}

/** With too little paper after a line a network misses its last letter, and with too much it imagines a stop. */
export function viewsFor({ isLikeLatin, script }: Writing): [View, ...View[]] {
  const [first, second, third] = isLikeLatin
    ? [0, 0, 2]
    : script === 'Han'
      ? [10, 14, 6]
      : script === 'Arabic'
        ? [6, 12, 9]
        : [6, 6, 6];
  return [
    { ascent: 0.62, baseline: 0.73, stretch: 1, faint: 0.05, full: 0.9, trailing: first },
    { ascent: 0.7, baseline: 0.76, stretch: 1.1, faint: 0.15, full: 0.85, trailing: second },
    { ascent: 0.55, baseline: 0.7, stretch: 1, faint: 0.05, full: 0.75, trailing: third },
  ];
}
