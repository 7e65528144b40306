// Decides which parts of a line the second recogniser reads.
import { type Group, lastOf, runsOf } from '../../collections.ts';
import { centreY, heightOf, widthOf } from '../../geometry/rect.ts';
import type { LineWord } from '../decoding/line-picture.ts';
import { implausibility, withoutAccents } from '../decoding/plausibility.ts';
import { hasPlaceholder, scriptOf } from '../decoding/scripts.ts';
import { fromLine, lengthOf, type Source, type TextLine, toLine } from '../detection/text-line.ts';
import { type LineReading, unreadStretchesOf } from '../line-reading.ts';
import { withKanjiChecked } from '../paddle/kanji.ts';
import { type Character, charactersIn, readSteps } from '../paddle/steps.ts';
import { chinesePitch, hasChinese, withPunctuationWidths } from '../paddle/words.ts';
import type { Readers } from '../readers.ts';
import { quantile, sum } from '../statistics.ts';
import { moved, type PlacedWord } from '../words.ts';
import { vote } from './vote.ts';

/** A word, or a stretch where the LSTM read none. */
interface Slot {
  left: number;
  right: number;
  word?: PlacedWord;
}

// From these confidences on, the LSTM's reading stands alone. Monospaced text on a screen has had the glyph classifier's
// opinion already. Worn print makes the LSTM sure of wrong letters, unless a word list agrees. Words of
// two letters are not looked up.
const settledFrom = { usual: 0.85, listed: 0.75, monospaced: 0.5, wornAndUnlisted: 0.96 };
// In line heights: the paper that PP-OCR is shown beside a word, and the least length that it reads well.
const [margin, minLength] = [0.3, 1.2];
const emPerLineHeight = 0.78;
// In worn print, a word that no list has is likelier a misreading than a rare word.
const unlistedWhenWorn = 1.8;
const trustWhenPoor = 0.25;
const beyondPaddle = /[^\p{sc=Latin}\p{sc=Han}\p{sc=Common}\p{sc=Inherited}\ue000-\ue0ffα-ωΔΩ]|[α-ω]{2}/u;

export function isSettled({ text, confidence, known, isMonospaced }: LineWord, isWorn = false): boolean {
  const kind =
    isMonospaced && !isWorn
      ? 'monospaced'
      : known
        ? 'listed'
        : isWorn && !/^[a-z]{1,2}$/.test(text)
          ? 'wornAndUnlisted'
          : 'usual';
  return confidence >= settledFrom[kind] && !hasPlaceholder(text);
}

/** PP-OCR would make Latin or Chinese of any script. */
function isInOtherScript({ text }: LineWord): boolean {
  return (scriptOf(text) ?? 'Han') !== 'Han' || beyondPaddle.test(text);
}

function isOnlyForLstm(word: LineWord): boolean {
  return (
    isInOtherScript(word) && (word.confidence > 0.9 || (!hasPlaceholder(word.text) && word.text.length > 1))
  );
}

/** On a line that it reads badly, the LSTM is also sure of accents and signs that are only dirt or background. */
function distrusted(word: PlacedWord): PlacedWord {
  const plain = (text: string): string => (word.known ? text : withoutAccents(text));
  const alternatives = word.alternatives?.map(({ text, chance }) => ({
    text: plain(text),
    chance: chance * trustWhenPoor,
  }));
  return { ...word, text: plain(word.text), confidence: word.confidence * trustWhenPoor, alternatives };
}

/** Has PP-OCR read the stretches of a line that are not settled, and lets the two recognisers vote on them. */
export async function withSecondOpinion(
  source: Source,
  reading: LineReading,
  readers: Readers,
  isWorn: boolean,
): Promise<LineReading> {
  const { line, words } = reading;
  const coversLine = (some: PlacedWord[], weight: (word: PlacedWord) => number): boolean =>
    sum(some.map((word) => widthOf(word) * weight(word))) > lengthOf(line) * 0.3;
  const { isShared } = readers;
  if (isShared && words.some(({ text }) => hasChinese(text))) {
    const read = charactersIn(await readSteps(source, line, 0, lengthOf(line), readers.runPaddle));
    const within = ({ left, right }: PlacedWord): Character[] =>
      read.filter(({ x }) => x > left && x < right);
    return { line, words: words.map((word) => withKanjiChecked(word, within(word), isShared)) };
  }
  if (coversLine(words.filter(isInOtherScript), ({ confidence }) => confidence ** 0.5)) return reading;
  // Beside Chinese, the Latin model is sure of characters that it has never seen.
  const isChinese = coversLine(words, ({ text }) => Number(scriptOf(text) === 'Han'));
  const isPoorlyRead = isWorn && coversLine(words, ({ confidence }) => (confidence < 0.4 ? 1.5 : 0));
  const models = words.filter(
    ({ confidence, text }) => confidence > 0.5 && !hasPlaceholder(text) && !isChinese && !isPoorlyRead,
  );
  const middle = quantile(models.map(centreY), 0.5);
  const isMonospaced = words.some((word) => word.isMonospaced);
  const costOf = (text: string): number => {
    const cost = implausibility(text, readers.isWord, isMonospaced && !isWorn);
    return (
      cost +
      (isWorn && cost > 2 && /^\P{L}*(?:[A-Za-z][a-z]{3,}|[A-Z]{4,})[.,;:]?$/u.test(text)
        ? unlistedWhenWorn
        : 0)
    );
  };

  const slots: Slot[] = [...words.map((word) => ({ ...word, word })), ...unreadStretchesOf(reading)].sort(
    (a, b) => a.left - b.left,
  );
  const asked = slotsToAsk(
    slots,
    line.height,
    (word) => !isChinese && !isPoorlyRead && isSettled(word, isWorn),
  );
  const runs = runsOf(slots, (slot, previous) => asked.has(slot) === asked.has(previous));
  const voted = runs.map(async (run, index): Promise<PlacedWord[]> => {
    const own = run.flatMap(({ word }) => word ?? []);
    if (!asked.has(run[0])) return own;
    const [left, right] = [run[0].left, Math.max(...run.map((slot) => slot.right))];
    const [before, after] = [runs[index - 1]?.at(-1), runs[index + 1]?.[0]];
    // The stretch ends within a space, so that no letter is cut. At the line's ends it takes in what the detector saw.
    const [start, end] = [left - margin * line.height, right + margin * line.height];
    const from = before
      ? Math.max(start, (before.right + left) / 2)
      : run[0].word
        ? Math.min(0, start)
        : left;
    const to = after
      ? Math.min(end, (right + after.left) / 2)
      : lastOf(run).word
        ? Math.max(lengthOf(line), end)
        : right;
    if (to <= from) return own;
    const steps = await readSteps(source, line, from, to, readers.runPaddle);
    const characters = withPunctuationWidths(charactersIn(steps));
    const em =
      chinesePitch(characters) ?? (quantile(models.map(heightOf), 0.5) || line.height * emPerLineHeight);
    const result = vote(isPoorlyRead ? own.map(distrusted) : own, characters, steps, { em, costOf, isWorn });
    return result.map((word) => ({ ...word, top: middle - em / 2, bottom: middle + em / 2 }));
  });
  return { line, words: (await Promise.all(voted)).flat() };
}

/** The same for a row of words on the page, where the detector has not run. */
export async function checkRow(
  source: Source,
  row: PlacedWord[],
  readers: Readers,
  isWorn: boolean,
): Promise<PlacedWord[]> {
  const phrases = runsOf(row, (word, previous) => word.left - previous.right < heightOf(word));
  const checked = phrases.map(async (words) => {
    if (words.every((word) => isSettled(word, isWorn))) return words;
    const line = lineThrough(words);
    const reading = { line, words: words.map((word) => moved(word, toLine(line))) };
    return (await withSecondOpinion(source, reading, readers, isWorn)).words.map((word) =>
      moved(word, fromLine(line)),
    );
  });
  return (await Promise.all(checked)).flat();
}

/** The line that the detector would give for some words. */
export function lineThrough(words: Group<PlacedWord>): TextLine {
  const [first, last, em] = [words[0], lastOf(words), heightOf(words[0])];
  const points = [
    { x: first.left - em * margin, y: centreY(first) },
    { x: last.right + em * margin, y: centreY(last) },
  ];
  return { points, height: em / emPerLineHeight, score: 0 };
}

/** What is in doubt, with enough of its neighbours for PP-OCR to have some context and to see a false space. */
function slotsToAsk(slots: Slot[], height: number, isKept: (word: PlacedWord) => boolean): Set<Slot> {
  const mayAsk = (slot?: Slot): slot is Slot =>
    slot !== undefined && !(slot.word && isOnlyForLstm(slot.word));
  const doubtful = slots.filter((slot) => mayAsk(slot) && !(slot.word && isKept(slot.word)));
  const gapAfter = (at: number): number =>
    (slots[at + 1]?.left ?? Infinity) - (slots[at]?.right ?? -Infinity);
  const usualGap = Math.min(
    quantile(
      slots.map((_, at) => gapAfter(at)),
      0.5,
    ),
    height * 0.5,
  );
  const asked = new Set(doubtful);
  for (const slot of doubtful) {
    const at = slots.indexOf(slot);
    const isShort = slot.right - slot.left < minLength * height;
    for (const [other, gap] of [
      [slots[at - 1], gapAfter(at - 1)],
      [slots[at + 1], gapAfter(at)],
    ] as const)
      if (mayAsk(other) && (gap < usualGap * 0.75 || (isShort && gap < height))) asked.add(other);
  }
  return asked;
}
