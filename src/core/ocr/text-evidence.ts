// Tells text from what the recognisers make of icons, photos and textures.
import { widthOf } from '../geometry/rect.ts';
import { hasPlaceholder, iconPlaceholder, scriptOf } from './decoding/scripts.ts';
import { lengthOf, type TextLine } from './detection/text-line.ts';
import type { LineReading } from './line-reading.ts';
import { hasChinese } from './paddle/words.ts';
import { clamp, quantile, sum } from './statistics.ts';
import { isSettled } from './voting/second-opinion.ts';
import { lettersIn, type PlacedWord } from './words.ts';

// The detector's score from which it is taken to be sure.
const sureScore = 0.75;
// In line heights. Anything shorter that cannot be read is likelier a picture than a word.
const minUnreadableLength = 2.5;

export interface Verdicts {
  /** The words of a line that are text. */
  keptOf(reading: LineReading): PlacedWord[];
  /** It looks like text and gave none. */
  isUnreadable(reading: LineReading): boolean;
  /** Words outside the lines may be text too. */
  mayHaveStrays: boolean;
}

/** Judges each of a picture's lines in the light of the others, and of the words that its ink gave for certain. */
export function judge(
  readings: LineReading[],
  pictures: Set<TextLine>,
  settledRows: PlacedWord[][],
): Verdicts {
  // A character or two of Chinese among other text are likelier icons.
  const isChinesePage = readings.some(
    ({ words }) => evidenceOf(words.filter(({ text }) => hasChinese(text))) >= 1.8,
  );
  const readOf = ({ line, words }: LineReading): PlacedWord[] =>
    textOf({ line, words: words.filter(({ text }) => isChinesePage || !hasChinese(text)) });
  const hasText = [...readings.map(readOf), ...settledRows].some(provesText);
  // Without a word anywhere, a mark counts only if it is certain and most marks are.
  const isCertain = (reading: LineReading): boolean =>
    readOf(reading).length > 0 &&
    reading.words.every(({ confidence }) => confidence > 0.7) &&
    !pictures.has(reading.line);
  const isMostlyCertain = readings.filter(isCertain).length * 2 >= readings.length;
  const looksLikeText = ({ line }: LineReading): boolean =>
    line.score >= sureScore &&
    lengthOf(line) >= line.height * minUnreadableLength &&
    !pictures.has(line) &&
    (hasText || pictures.size === 0);
  // A snip of one doubtful word is still a word.
  const isLoneWord = (reading: LineReading): boolean =>
    readings.length === 1 && reading.words.length === 1 && looksLikeText(reading);
  const keptOf = (reading: LineReading): PlacedWord[] =>
    hasText || (isMostlyCertain && isCertain(reading)) || isLoneWord(reading) ? readOf(reading) : [];
  return {
    keptOf,
    isUnreadable: (reading) =>
      keptOf(reading).length === 0 && (looksLikeText(reading) || foreignWordsOf(reading).length > 0),
    mayHaveStrays: hasText || isMostlyCertain,
  };
}

/** About how many letters and digits were read rightly. */
export function evidenceOf(words: PlacedWord[]): number {
  return sum(words.map(({ text, confidence }) => lettersIn(text) * confidence ** (1 / text.length)));
}

/** Doubtful text is kept. But the less there is of it, the likelier it is a picture, and the surer it must be. */
function textOf({ line, words }: LineReading): PlacedWord[] {
  const read = words.filter(({ text }) => !hasPlaceholder(text));
  const letters = sum(read.map(({ text }) => lettersIn(text)));
  if (isPattern(read)) return [];
  const isText =
    letters === 0
      ? read.some((word) => isSettled(word))
      : evidenceOf(read) / letters > (letters > 3 ? 0.55 : line.score > sureScore ? 0.6 : 0.8);
  return isText ? read.filter((word) => lettersIn(word.text) > 0 || word.confidence > 0.45) : [];
}

/** The words that the Latin model names as another script, if there are enough to believe it. */
export function foreignWordsOf({ line, words }: LineReading): PlacedWord[] {
  const named = words.filter(({ text }) => scriptOf(text));
  return sum(named.map(widthOf)) >= line.height * 1.2 ? named : [];
}

function isRepetitive(words: PlacedWord[]): boolean {
  const letters = words.flatMap(({ text }) => [...text]);
  return [...Map.groupBy(letters, (letter) => letter).values()].some(
    ({ length }) => length >= 6 && length > letters.length * 0.7,
  );
}

/** One letter again and again, and not even surely. */
function isPattern(words: PlacedWord[]): boolean {
  return (
    isRepetitive(words) &&
    quantile(
      words.map(({ confidence }) => confidence),
      0.3,
    ) < 0.8
  );
}

/** Whether what was read of a line shows it to be icons or a pattern. `first` is the LSTM's reading alone. */
export function isPicture(first: LineReading, { words }: LineReading): boolean {
  const icons = first.words.filter(({ text }) => text.includes(iconPlaceholder));
  return isPattern(words) || sum(icons.map(widthOf)) > sum(first.words.map(widthOf)) * 0.3;
}

/** Enough to show that a picture has writing on it, so that its single marks are likely to be writing too. */
function provesText(words: PlacedWord[]): boolean {
  const longer = words.filter(({ text }) => lettersIn(text) > 1);
  const letters = sum(longer.map(({ text }) => lettersIn(text)));
  return evidenceOf(longer) > clamp(letters * 0.75, 1.8, 6) && !isRepetitive(words);
}
