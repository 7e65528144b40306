// Decides between the two recognisers' readings of a stretch of a line.
import type { LineWord } from './decoding/line-picture.ts';
import { type IsWord, implausibility } from './decoding/plausibility.ts';
import { hasPlaceholder } from './decoding/scripts.ts';
import { type Character, chanceOfText, charactersIn, folded, type PlacedStep } from './paddle/steps.ts';
import { hasChinese, wordsFrom } from './paddle/words.ts';
import { best, quantile, sum } from './statistics.ts';

export interface Voting {
  em: number;
  isWord: IsWord;
  isPhotograph: boolean;
}

// What each recogniser is taken to give a reading that it did not think of, so that neither has a veto; and the weight
// of PP-OCR's opinion. It is the better one on worn print and busy backgrounds, and the worse on a screen.
const onScreen = { lstmFloor: 0.002, paddleFloor: 0.03, paddleWeight: 0.6 };
const onPaper = { lstmFloor: 0.01, paddleFloor: 0.01, paddleWeight: 0.9 };
// Below this mean confidence, even where the LSTM put its spaces is a guess.
const minUsable = 0.12;

/** `words` are the LSTM's, in order, and `steps` are PP-OCR's for the same stretch. */
export function vote(words: LineWord[], steps: PlacedStep[], voting: Voting): LineWord[] {
  const { em } = voting;
  const paddleWords = (part: PlacedStep[]): LineWord[] => wordsFrom(charactersIn(part), em);
  const own = paddleWords(steps);
  const chinese = own.filter(({ text }) => hasChinese(text));
  const meanOf = (some: LineWord[]): number =>
    sum(some.map((word) => word.confidence ** (1 / Math.sqrt(word.text.length)) * word.text.length)) /
    sum(some.map(({ text }) => text.length));
  const isChinese = sum(chinese.map(({ text }) => text.length)) * 2 > sum(own.map(({ text }) => text.length));
  const read = words.filter(({ text }) => !hasPlaceholder(text));
  if (
    isChinese
      ? !(meanOf(read) > meanOf(own) && read.length === words.length)
      : !(meanOf(read) > meanOf(own) * minUsable || own.length === 0)
  )
    return own;

  const result: LineWord[] = [];
  let done = Number.NEGATIVE_INFINITY;
  const takeUpTo = (x: number): PlacedStep[] => {
    const from = done;
    done = Math.max(done, x);
    return steps.filter((step) => step.x > from && step.x <= x);
  };
  const joined = withFalseSpacesClosed(read, steps);
  for (const [index, word] of joined.entries()) {
    result.push(...paddleWords(takeUpTo(word.left - em * 0.45)));
    const end = Math.min(word.right + em * 0.45, (word.right + (joined[index + 1]?.left ?? Infinity)) / 2);
    const part = takeUpTo(end);
    result.push(...voteOnWord(word, part, paddleWords(part), voting));
  }
  return [...result, ...paddleWords(takeUpTo(Infinity))];
}

/** A broken letter or a wide decimal point makes the LSTM see a space where PP-OCR sees letters at their usual pitch. */
function withFalseSpacesClosed(words: LineWord[], steps: PlacedStep[]): LineWord[] {
  const characters = charactersIn(steps);
  const pitches = characters.slice(1).map(({ x }, at) => x - (characters[at] as Character).x);
  const joined: LineWord[] = [];
  for (const word of words) {
    const last = joined.at(-1);
    const at = characters.findIndex(({ x }) => last && x > (last.right + word.left) / 2);
    const pair = (characters[at - 1]?.text ?? ' ') + (characters[at]?.text ?? ' ');
    const isClose = !pair.includes(' ') && (pitches[at - 1] as number) < quantile(pitches, 0.5) * 1.4;
    if (!last || !isClose || (last.known && word.known)) joined.push(word);
    else {
      const alternatives = alternativesOf(last)
        .slice(0, 3)
        .flatMap((first) =>
          alternativesOf(word)
            .slice(0, 3)
            .map((second) => ({ text: first.text + second.text, chance: first.chance * second.chance })),
        );
      joined[joined.length - 1] = {
        ...last,
        text: last.text + word.text,
        right: word.right,
        known: false,
        alternatives,
      };
    }
  }
  return joined;
}

function alternativesOf({ text, confidence, alternatives }: LineWord): { text: string; chance: number }[] {
  return alternatives ?? [{ text, chance: confidence }];
}

function voteOnWord(
  word: LineWord,
  steps: PlacedStep[],
  paddleWords: LineWord[],
  { isWord, isPhotograph }: Voting,
): LineWord[] {
  const { lstmFloor, paddleFloor, paddleWeight } = isPhotograph ? onPaper : onScreen;
  const candidates = alternativesOf(word).filter(({ text }) => text !== '' && !hasPlaceholder(text));
  const paddleText = paddleWords.map(({ text }) => text).join(' ');
  const isNew = !candidates.some(({ text }) => folded(text) === folded(paddleText));
  if (isNew) candidates.push({ text: paddleText, chance: 0 });
  const weightOf = (lstm: number, paddle: number, cost: number): number =>
    (lstm + lstmFloor) * (paddle + paddleFloor) ** paddleWeight * Math.exp(-cost);
  const scored = candidates.map(({ text, chance }) => {
    const paddle = chanceOfText(steps, text, !isPhotograph);
    return {
      text,
      chance,
      paddle,
      weight: weightOf(
        chance,
        paddle,
        text === '' ? 0 : implausibility(text, isWord, word.isMonospaced === true),
      ),
    };
  });
  const winner = best(scored, ({ weight }) => weight) as (typeof scored)[number];
  // Both may be wrong. What each left over for other readings says how likely that is.
  const left = (chances: number[]): number => Math.max(0, 1 - sum(chances));
  const neither = weightOf(
    left(scored.map(({ chance }) => chance)) * 0.3,
    left(scored.map(({ paddle }) => paddle)) * 0.3,
    2,
  );
  const confidence = winner.weight / (sum(scored.map(({ weight }) => weight)) + neither);
  if (isNew && winner.text === paddleText && paddleWords.length !== 1)
    return paddleWords.map((one) => ({ ...one, confidence }));
  return [{ ...word, text: winner.text, confidence }];
}
