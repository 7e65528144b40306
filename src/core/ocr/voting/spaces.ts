// Decides where the spaces fall in a stretch whose letters are settled.
import type { LineWord } from '../decoding/line-picture.ts';
import type { Character } from '../paddle/steps.ts';
import { best, clamp, quantile } from '../statistics.ts';

/** Letters with no possible space among them. */
export interface Piece extends LineWord {
  /** The natural logarithm of the odds that a space comes before it. */
  spaceOdds: number;
}

const maxPiecesInWord = 48;
// A gap is as likely a space as not when it exceeds the usual one by this share of a letter's width.
const [evenGap, evenBesideNarrow] = [0.36, 0.56];
const narrow = /[.,:;!|'()[\]1]/;

/** Gives the log odds of a space before each of PP-OCR's characters, by its own output and by the gap in the ink. */
export function spaceOddsAmong(characters: Character[], em: number): (character: Character) => number {
  const later = characters.slice(1);
  const pitches = later.map(({ x }, at) => x - (characters[at] as Character).x);
  const gaps = later.map(({ gapBefore }) => gapBefore);
  const pitch = later.length >= 4 ? quantile(pitches, 0.5) : em * 0.55;
  const usualGap = Math.min(quantile(gaps, 0.4), pitch * 0.3);
  // A busy background fills every gap.
  const showsGaps = gaps.some((gap) => gap > 0);
  return (character) => {
    const pair = (characters[characters.indexOf(character) - 1]?.text ?? '') + character.text;
    const excess =
      (character.gapBefore - usualGap) / pitch - (narrow.test(pair) ? evenBesideNarrow : evenGap);
    // The model was trained mostly on Chinese, and is shy of spaces.
    const said = clamp(Math.log(character.spaceChance / 0.06), -1.5, 2.5);
    return said + (showsGaps ? clamp(excess * 9, -3, 7) : 0);
  };
}

/** Joins pieces into the words that best fit both the odds and `costOf`, which says how unlike writing a word is. */
export function withSpacesPlaced(pieces: Piece[], costOf: (text: string) => number): LineWord[] {
  const paths = [{ score: 0, words: [] as LineWord[] }];
  for (let end = 1; end <= pieces.length; end++) {
    const starts = Array.from({ length: Math.min(end, maxPiecesInWord) }, (_, back) => end - 1 - back);
    const choices = starts.map((start) => {
      const { score, words } = paths[start] as (typeof paths)[number];
      const word = joined(pieces.slice(start, end));
      // The cost grows with the length, or running two unknown words together would save the cost of one.
      const cost = costOf(word.text) * clamp(word.text.length / 6, 0.7, 4);
      const odds = start > 0 ? (pieces[start] as Piece).spaceOdds : 0;
      return { score: score + odds - cost, words: [...words, word] };
    });
    paths.push(best(choices, ({ score }) => score) as (typeof paths)[number]);
  }
  return paths.at(-1)?.words ?? [];
}

function joined(pieces: Piece[]): LineWord {
  return {
    ...(pieces[0] as Piece),
    text: pieces.map(({ text }) => text).join(''),
    right: (pieces.at(-1) as Piece).right,
    confidence: Math.min(...pieces.map(({ confidence }) => confidence)),
  };
}
