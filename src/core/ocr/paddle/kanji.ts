// Tesseract's Japanese and Traditional Chinese confuse characters of like shape, which PP-OCR tells apart. But PP-OCR
// knows no kana and only some kanji, so it corrects single characters, and never replaces a word.
import { aligned } from '../alignment.ts';
import type { LineWord } from '../decoding/line-picture.ts';
import { type Character, folded } from './steps.ts';

/** Whether both PP-OCR and a loaded language have a character. */
export type IsShared = (character: string) => boolean;

/** A character of the word, one that PP-OCR read in its place, or both. */
interface Pair {
  own?: string;
  other?: Character;
}

const sureChance = 0.7;

/** `characters` are those that PP-OCR read where the word stands. */
export function withKanjiChecked<Word extends LineWord>(
  word: Word,
  characters: Character[],
  isShared: IsShared,
): Word {
  const pairs = paired([...word.text], characters, isShared);
  const agrees = (pair?: Pair): boolean => pair !== undefined && isSame(pair.own, pair.other);
  const kindOf = (text: string): number => [/\p{sc=Han}/u, /\d/, /[.,]/].findIndex((kind) => kind.test(text));
  const text = pairs
    .map(({ own, other }, at) => {
      const offered = other && other.chance > sureChance ? other.text.normalize('NFKC') : '';
      const isOffered = kindOf(offered) >= 0 && isShared(offered);
      if (own && (!isShared(own) || kindOf(own) < 0)) return own;
      if (own && other) return isOffered && kindOf(own) === kindOf(offered) ? offered : own;
      // Beside a character that PP-OCR lacks, one more or less means nothing.
      const isAnchored = [pairs[at - 1], pairs[at + 1]].every((pair) => agrees(pair) || (!pair && !own));
      if (own) return isAnchored ? '' : own;
      return isAnchored && /^[\d:]$/.test(offered) ? offered : '';
    })
    .join('');
  return text === word.text ? word : { ...word, text, alternatives: undefined };
}

function isSame(own: string | undefined, other: Character | undefined): boolean {
  return own !== undefined && other !== undefined && folded(own) === folded(other.text);
}

/** What PP-OCR lacks it may read as anything, or pass over. */
function paired(own: string[], others: Character[], isShared: IsShared): Pair[] {
  const missCost = (character: string): number => (isShared(character) ? 1 : 0.3);
  const costOf = (character: string, other: Character): number =>
    isSame(character, other) ? 0 : missCost(character);
  return aligned(own, others, costOf, missCost).map(([first = -1, second = -1]) => ({
    own: own[first],
    other: others[second],
  }));
}
