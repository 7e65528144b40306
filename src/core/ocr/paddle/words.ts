import type { LineWord } from '../decoding/line-picture.ts';
import { quantile } from '../statistics.ts';
import type { Character } from './steps.ts';

const chinese = /[\p{sc=Han}\u3001-\u303f]/u;
const endsClause = /[、。，；：！？]/;
// In ems, from the middle of one Chinese character to the middle of the next.
const spacedPitch = 1.45;

export const hasChinese = (text: string): boolean => /\p{sc=Han}/u.test(text);

/** The font size that the spacing of Chinese characters shows, if there are enough. */
export function chinesePitch(characters: Character[]): number | undefined {
  const pitches = characters.flatMap(({ text, x }, at) => {
    const earlier = characters.slice(Math.max(0, at - 3), at);
    return earlier.length === 3 && hasChinese(text) && earlier.every((one) => hasChinese(one.text))
      ? [(x - (earlier[0] as Character).x) / 3]
      : [];
  });
  return pitches.length >= 3 ? quantile(pitches, 0.5) : undefined;
}

/** Groups characters into words. Chinese has no spaces, so there a word is a clause. */
export function wordsFrom(read: Character[], em: number): LineWord[] {
  const characters = withPunctuationWidths(read);
  const isWide = (text: string): boolean => chinese.test(text) || /[\uff01-\uff5e]/.test(text);
  const groups: Character[][] = [[]];
  for (const [at, character] of characters.entries()) {
    const before = characters[at - 1];
    const isApart =
      before && hasChinese(before.text + character.text) && character.x - before.x > em * spacedPitch;
    if (character.text === ' ' || isApart || endsClause.test(before?.text ?? '')) groups.push([]);
    if (character.text !== ' ') groups.at(-1)?.push(character);
  }
  const words = groups.flatMap((group): LineWord[] => {
    const [first, last] = [group[0], group.at(-1)];
    if (!first || !last) return [];
    const reach = ({ text }: Character): number => em * (isWide(text) ? 0.5 : 0.27);
    const confidence = group.reduce((product, { chance }) => product * chance, 1);
    return [
      {
        text: group.map(({ text }) => text).join(''),
        left: first.x - reach(first),
        right: last.x + reach(last),
        confidence,
        known: false,
      },
    ];
  });
  for (const [at, word] of words.entries()) {
    const next = words[at + 1];
    // A Chinese comma sits at the left of its cell, and the rest of the cell is no space.
    if (next && endsClause.test(word.text.slice(-1)) && next.left - word.right < em) word.right = next.left;
  }
  return words;
}

/** The model mixes up the narrow and the full-width forms of punctuation. The neighbours tell which is meant. */
function withPunctuationWidths(characters: Character[]): Character[] {
  const written = characters.filter(({ text }) => text !== ' ');
  const isChineseLine = written.filter(({ text }) => chinese.test(text)).length * 3 > written.length;
  return characters.map((character) => {
    const narrow = /[\uff01-\uff5e]/.test(character.text) ? character.text.normalize('NFKC') : character.text;
    const at = written.indexOf(character);
    const neighbours = (written[at - 1]?.text ?? '') + (written[at + 1]?.text ?? '');
    const isWide = /[()]/.test(narrow)
      ? isChineseLine
      : /[,;:!?]/.test(narrow) && (chinese.test(neighbours) || (isChineseLine && !/^\w\w$/.test(neighbours)));
    if (isWide) return { ...character, text: String.fromCharCode(narrow.charCodeAt(0) + 0xfee0) };
    return {
      ...character,
      text: narrow === '。' && !written.some(({ text }) => hasChinese(text)) ? '.' : narrow,
    };
  });
}
