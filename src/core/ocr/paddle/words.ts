import type { LineWord } from '../decoding/line-picture.ts';
import { quantile, sum } from '../statistics.ts';
import type { Character } from './steps.ts';

const chinese = /[\p{sc=Han}\u3001-\u303f]/u;
const endsClause = /[、。，；：！？]/;
// In ems, from the middle of one Chinese character to the middle of the next.
const spacedPitch = 1.45;
const minSpaceChance = 0.1;

export const hasChinese = (text: string): boolean => /\p{sc=Han}/u.test(text);

/** A character's extent: that of its ink where a gap near it shows it, and otherwise that of a usual letter. */
export function extentOf({ text, x, left, right }: Character, em: number): { left: number; right: number } {
  const reach = em * (chinese.test(text) || /[\uff01-\uff5e]/.test(text) ? 0.5 : 0.27);
  const edge = (usual: number, ofInk = Infinity): number =>
    Math.abs(ofInk - usual) < em * 0.35 ? ofInk : usual;
  return { left: Math.min(x - 0.5, edge(x - reach, left)), right: Math.max(x + 0.5, edge(x + reach, right)) };
}

/** The font size that the spacing of Chinese characters shows, if there are enough. */
export function chinesePitch(characters: Character[]): number | undefined {
  const pitches = characters.flatMap(({ text, x }, at) => {
    const before = characters[at - 1];
    return before && hasChinese(text) && hasChinese(before.text) ? [x - before.x] : [];
  });
  // The places are coarse, so the mean is closer than the median. Spaces must not count.
  const usual = pitches.filter((pitch) => pitch < quantile(pitches, 0.4) * 1.35);
  return usual.length >= 2 ? sum(usual) / usual.length : undefined;
}

/** Groups characters into words. Chinese has no spaces, so there a word is a clause. */
export function chineseWords(characters: Character[], em: number): LineWord[] {
  const groups: Character[][] = [[]];
  for (const [at, character] of characters.entries()) {
    const before = characters[at - 1];
    const isApart =
      before && hasChinese(before.text + character.text) && character.x - before.x > em * spacedPitch;
    const isSpaced =
      character.spaceChance > minSpaceChance &&
      (character.gapBefore > em * 0.25 || !hasChinese((before?.text ?? '') + character.text));
    if (isSpaced || isApart || endsClause.test(before?.text ?? '')) groups.push([]);
    groups.at(-1)?.push(character);
  }
  const words = groups.flatMap((group): LineWord[] => {
    const [first, last] = [group[0], group.at(-1)];
    if (!first || !last) return [];
    const confidence = group.reduce((product, { chance }) => product * chance, 1);
    return [
      {
        text: group.map(({ text }) => text).join(''),
        left: extentOf(first, em).left,
        right: extentOf(last, em).right,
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
export function withPunctuationWidths(written: Character[]): Character[] {
  const isChineseLine = written.filter(({ text }) => chinese.test(text)).length * 3 > written.length;
  return written.map((character, at) => {
    const narrow = /[\uff01-\uff5e]/.test(character.text) ? character.text.normalize('NFKC') : character.text;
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
