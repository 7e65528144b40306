// Decides whose reading of a word wins: the LSTM's, PP-OCR's, or some letters of each.

import { aligned } from '../alignment.ts';
import type { LineWord } from '../decoding/line-picture.ts';
import { withDigits } from '../decoding/lookalikes.ts';
import { hasPlaceholder } from '../decoding/scripts.ts';
import { inSmallCapitals } from '../decoding/typography.ts';
import { type Character, chanceOfText, folded, isUnknownToPaddle, type PlacedStep } from '../paddle/steps.ts';
import { best, sum } from '../statistics.ts';

export interface Voting {
  em: number;
  /** How unlike writing a word is. */
  costOf(text: string): number;
  /** It was printed or filmed, and not drawn on a screen. */
  isWorn: boolean;
}

// What each recogniser is taken to give a reading that it did not think of, so that neither has a veto; and the weight
// of PP-OCR's opinion. It is the better one on worn print and busy backgrounds, and the worse on a screen.
const onScreen = { lstmFloor: 0.002, paddleFloor: 0.03, paddleWeight: 0.6 };
const onPaper = { lstmFloor: 0.01, paddleFloor: 0.01, paddleWeight: 0.9 };
// Of the chance that the LSTM gave to no listed reading, the share that goes to any one.
const unlistedShare = 0.1;
const maxMixedLetters = 4;
const minRunnerUp = 0.02;

/** Letters that differ only in size or width. PP-OCR tells them apart more by habit than by shape. */
const withoutSize = (text: string): string =>
  folded(text)
    .replace(/[cosvwxz]/g, (letter) => letter.toUpperCase())
    .replace(/[lI|]/g, '1')
    .replaceAll('O', '0');

/** `word` is the LSTM's, if it read one here. The winner has no spaces, and is empty if it is that nothing is written. */
export function voteOnWord(
  word: LineWord | undefined,
  characters: Character[],
  steps: PlacedStep[],
  { costOf, isWorn }: Voting,
): { text: string; confidence: number } {
  const { lstmFloor, paddleFloor, paddleWeight } = isWorn ? onPaper : onScreen;
  // The LSTM has no Chinese, and is sure of a digit in place of the unit in 12元.
  const read = characters.map(({ text }) => text).join('');
  if (/\d\p{sc=Han}/u.test(read) && characters.every(({ chance }) => chance > 0.8))
    return { text: read, confidence: Math.min(...characters.map(({ chance }) => chance)) };
  const own = (word?.alternatives ?? (word ? [{ text: word.text, chance: word.confidence }] : []))
    .filter(({ text }) => !hasPlaceholder(text))
    .map((one) => ({ ...one, text: one.text.replaceAll(' ', '') }));
  const variants = variantsOf(characters);
  const others = [
    ...variants,
    withDigits(variants[0] as string),
    ...mixesOf(word?.text ?? '', characters).filter((text) => !isUnknownToPaddle(text)),
  ].map((text) => ({
    text: word?.isSmallCapitals ? inSmallCapitals(text) : text,
    chance: 0,
  }));
  // PP-OCR knows few accents and one kind of quote. Among such readings the LSTM's favourite stands for all.
  const groups = [...Map.groupBy([...own, ...others], ({ text }) => folded(text)).values()];
  const exactly = word?.isSmallCapitals ? (text: string) => folded(text).toUpperCase() : folded;
  const unlisted = lstmFloor + Math.max(0, 1 - sum(own.map(({ chance }) => chance))) ** 2 * unlistedShare;
  const weightOf = (lstm: number, paddle: number, cost: number): number =>
    (lstm + unlisted) * (paddle + paddleFloor) ** (word ? paddleWeight : 1) * Math.exp(-cost);
  const scored = groups.map((group) => {
    const { text, chance: favourite } = group[0] as (typeof own)[number];
    const lstm = sum(group.map(({ chance }) => chance));
    const exact = chanceOfText(steps, text, exactly);
    const loose = word ? chanceOfText(steps, text, (some) => withoutSize(exactly(some))) : 0;
    const paddle = Math.max(exact, loose * (isWorn ? 0.4 : 1));
    const cost = text === '' ? 0 : Math.min(...group.map((one) => costOf(one.text)));
    const accentChance =
      /\p{M}/u.test(group.map((one) => one.text.normalize('NFD')).join('')) && lstm > 0
        ? favourite / lstm
        : 1;
    return { text, lstm, exact, accentChance, weight: weightOf(lstm, paddle, cost) };
  });
  const winner = best(scored, ({ weight }) => weight) as (typeof scored)[number];
  // Both may be wrong. What each left over for other readings says how likely that is.
  const leftOver = (chances: number[]): number => Math.max(0, 1 - sum(chances)) * 0.3;
  const neither = weightOf(
    word ? leftOver(scored.map(({ lstm }) => lstm)) : 0,
    leftOver(scored.map(({ exact }) => exact)),
    word ? 2 : Math.min(2, costOf(winner.text)) - 1.2,
  );
  const share = winner.weight / (sum(scored.map(({ weight }) => weight)) + neither);
  return { text: winner.text, confidence: share * Math.sqrt(winner.accentChance) };
}

/** PP-OCR's reading, and the same with one character exchanged for a runner-up or left out. */
function variantsOf(characters: Character[]): string[] {
  const letters = characters.map(({ text }) => text);
  const exchanged = characters.flatMap(({ choices }, at) =>
    choices
      .slice(1)
      .filter(
        ({ text, chance }) =>
          chance > minRunnerUp &&
          (/^[!-~]$/.test(text) || (text === '' && /\p{P}/u.test(letters[at] as string))),
      )
      .map(({ text }) => letters.with(at, text)),
  );
  return [letters, ...exchanged].map((some) => some.join(''));
}

/** Where two readings differ in a few places, each of them with one place taken from the other. */
function mixesOf(text: string, characters: Character[]): string[] {
  if (hasPlaceholder(text)) return [];
  const [own, other] = [[...text], characters.map((character) => character.text)];
  const pairs = aligned(own, other, (a, b) => Number(folded(a) !== folded(b))).map(
    ([first = -1, second = -1]) => {
      const [mine = '', theirs = ''] = [own[first], other[second]];
      return [mine, folded(mine) === folded(theirs) ? mine : theirs];
    },
  );
  const differing = pairs.filter(([mine, theirs]) => mine !== theirs);
  if (differing.length < 2 || differing.length > maxMixedLetters) return [];
  return differing.flatMap((place) =>
    [0, 1].map((side) => pairs.map((pair) => pair[pair === place ? 1 - side : side]).join('')),
  );
}
