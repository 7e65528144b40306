// Reads a line that the detector found, from its crop, where the quick way left part of it unread or in doubt.
import { centreX, centreY, heightOf, widthOf } from '../geometry/rect.ts';
import type { LineWord } from './decoding/line-picture.ts';
import { hasPlaceholder, scriptOf } from './decoding/scripts.ts';
import { cropOf, lengthOf, type Source, type TextLine } from './detection/text-line.ts';
import { rowInCrop } from './lines/crop-line.ts';
import { withKanjiChecked } from './paddle/kanji.ts';
import { type Character, charactersIn, readSteps } from './paddle/steps.ts';
import { chinesePitch, hasChinese } from './paddle/words.ts';
import type { Readers } from './readers.ts';
import { best, quantile, sum } from './statistics.ts';
import { vote } from './vote.ts';
import { legibility, type PlacedWord, placeWords } from './words.ts';

/** Words in a line's own coordinates: x along it, and y down from its middle. */
export interface LineReading {
  line: TextLine;
  words: PlacedWord[];
}

/** From this confidence on, the LSTM's reading of a word stands without a second opinion. */
const settledConfidence = 0.88;
// Worn print makes it sure of wrong letters, unless a word list agrees.
const settledIfUnlistedOnPaper = 0.96;
// In line heights: the widest space within a line, the most that its box reaches beyond its words, and what PP-OCR is
// shown on each side of a stretch.
const [maxSpace, maxMargin, context] = [1, 0.85, 1];
const emPerLineHeight = 0.78;
// For the LSTM, in pixels: the line's box, and the crop around it.
const [boxHeight, cropHeight] = [40, 56];
const beyondPaddle = /[^\p{sc=Latin}\p{sc=Han}\p{sc=Common}\p{sc=Inherited}\ue000-\ue0ffα-ωΔΩ]|[α-ω]{2}/u;

export function isSettled({ text, confidence }: LineWord): boolean {
  return confidence >= settledConfidence && !hasPlaceholder(text);
}

/** The word is in a script that the Latin model names and that PP-OCR cannot read. */
function isForeign({ text }: LineWord): boolean {
  return (scriptOf(text) ?? 'Han') !== 'Han';
}

/** The parts of a line that lie between the given words and hold something else, or have room to. */
function stretchesBetween(
  { line, words }: LineReading,
  kept: PlacedWord[],
): { from: number; to: number; words: PlacedWord[] }[] {
  const [start, end] = [
    Math.min(0, ...words.map(({ left }) => left)),
    Math.max(lengthOf(line), ...words.map(({ right }) => right)),
  ];
  return [...kept, undefined].flatMap((next, index) => {
    const previous = kept[index - 1];
    const [from, to] = [previous?.right ?? start, next?.left ?? end];
    const inside = words.filter(
      (word) => !kept.includes(word) && centreX(word) >= from && centreX(word) < to,
    );
    const room = previous && next ? maxSpace : previous || next ? maxMargin : 0;
    return inside.length > 0 || to - from > room * line.height ? [{ from, to, words: inside }] : [];
  });
}

/** Reads lines with the LSTM networks, both as dark on light and as light on dark. */
export async function readCrops(
  source: Source,
  lines: TextLine[],
  { readLines, needsBands }: Readers,
  hasty: boolean,
): Promise<{ words: PlacedWord[]; isDark: boolean }[]> {
  const attempts = lines.flatMap((line) => {
    const scale = boxHeight / line.height;
    const start = -line.height * 0.1;
    const crop = cropOf(
      source,
      line,
      start,
      scale,
      Math.ceil((lengthOf(line) - start * 2) * scale),
      cropHeight,
    );
    return [false, true].flatMap((isDark) => {
      const found = rowInCrop(crop, boxHeight, isDark, needsBands);
      return found ? [{ ...found, line, scale, start, isDark }] : [];
    });
  });
  const read = await readLines(
    attempts.map(({ cutout }) => cutout.line),
    hasty,
  );
  const readings = attempts.map(({ row, cutout, line, scale, start, isDark }, index) => ({
    line,
    isDark,
    words: placeWords(row, cutout, read[index] ?? []).map((word) => ({
      ...word,
      left: start + word.left / scale,
      right: start + word.right / scale,
      top: (word.top - cropHeight / 2) / scale,
      bottom: (word.bottom - cropHeight / 2) / scale,
    })),
  }));
  return lines.map(
    (line) =>
      best(
        readings.filter((reading) => reading.line === line),
        ({ words }) => worthOf(words),
      ) ?? { words: [], isDark: false },
  );
}

/** How much of a line was read with confidence, or named as another script, in pixels. */
function worthOf(words: PlacedWord[]): number {
  return sum(
    words.map(
      (word) =>
        widthOf(word) * (scriptOf(word.text) ? word.confidence * 0.6 : legibility([word]) / word.text.length),
    ),
  );
}

/** Has the LSTM read a line's own crop, where the quick way covered too little of it, and takes the better reading. */
export async function withCropsRead(
  source: Source,
  readings: LineReading[],
  readers: Readers,
): Promise<LineReading[]> {
  const poor = readings.filter((reading) => {
    const open = stretchesBetween(
      reading,
      reading.words.filter((word) => word.confidence > 0.5),
    );
    return (
      sum(open.map(({ from, to }) => to - from)) > lengthOf(reading.line) * 0.3 ||
      open.some(({ words }) => words.length === 0)
    );
  });
  const crops = await readCrops(
    source,
    poor.map(({ line }) => line),
    readers,
    false,
  );
  return readings.map((reading) => {
    const words = crops[poor.indexOf(reading)]?.words ?? [];
    return worthOf(words) > worthOf(reading.words) * 1.05 ? { ...reading, words } : reading;
  });
}

/** Has PP-OCR read the stretches of a line that are not settled, and lets the two recognisers vote on them. */
export async function withSecondOpinion(
  source: Source,
  reading: LineReading,
  readers: Readers,
  isPhotograph: boolean,
): Promise<LineReading> {
  const { line, words } = reading;
  const widthOfAll = (some: PlacedWord[]): number => sum(some.map(widthOf));
  const isOtherScript = (word: PlacedWord): boolean => isForeign(word) || beyondPaddle.test(word.text);
  const other = words.filter(isOtherScript);
  const isInOtherScript =
    sum(other.map((word) => widthOf(word) * word.confidence ** 0.5)) > lengthOf(line) * 0.3;
  const { isShared } = readers;
  if (isShared && words.some(({ text }) => hasChinese(text))) {
    const read = charactersIn(await readSteps(source, line, 0, lengthOf(line), readers.runPaddle));
    const within = ({ left, right }: PlacedWord): Character[] =>
      read.filter(({ text, x }) => text !== ' ' && x > left && x < right);
    return { line, words: words.map((word) => withKanjiChecked(word, within(word), isShared)) };
  }
  // PP-OCR would make Latin or Chinese of any script.
  if (isInOtherScript) return reading;
  // Beside Chinese, the Latin model is sure of characters that it has never seen.
  const isChinese = widthOfAll(words.filter(({ text }) => scriptOf(text) === 'Han')) > lengthOf(line) * 0.3;
  const kept = isChinese
    ? []
    : words.filter(
        (word) =>
          (isSettled(word) && (word.known || !isPhotograph || word.confidence >= settledIfUnlistedOnPaper)) ||
          (isOtherScript(word) &&
            (word.confidence > 0.9 || (!hasPlaceholder(word.text) && word.text.length > 1))),
      );
  const stretches = stretchesBetween(reading, kept);
  if (stretches.length === 0) return reading;

  const windows: { from: number; to: number }[] = [];
  for (const stretch of stretches) {
    const from = Math.max(
      Math.min(0, stretch.from - line.height * 0.2),
      stretch.from - context * line.height,
    );
    const to = Math.min(
      Math.max(lengthOf(line), stretch.to + line.height * 0.2),
      stretch.to + context * line.height,
    );
    const last = windows.at(-1);
    if (last && from < last.to + line.height) last.to = to;
    else windows.push({ from, to });
  }
  const steps = (
    await Promise.all(windows.map(({ from, to }) => readSteps(source, line, from, to, readers.runPaddle)))
  ).flat();

  const models = words.filter(
    ({ confidence, text }) => confidence > 0.5 && !hasPlaceholder(text) && !isChinese,
  );
  const em =
    chinesePitch(charactersIn(steps)) ??
    (quantile(models.map(heightOf), 0.5) || line.height * emPerLineHeight);
  const middle = quantile(models.map(centreY), 0.5);
  const voted = stretches.flatMap(({ from, to, words: doubtful }) => {
    // A step may lie a little outside its letter, so a neighbour keeps a little of the space beside it.
    const inset = (x: number): number =>
      kept.some(({ left, right }) => left === x || right === x) ? em * 0.14 : -line.height;
    const own = steps.filter(({ x }) => x > from + inset(from) && x < to - inset(to));
    return vote(doubtful, own, { em, isWord: readers.isWord, isPhotograph });
  });
  const placed = voted.map((word) => ({ top: middle - em / 2, bottom: middle + em / 2, ...word }));
  return { line, words: [...kept, ...placed].sort((a, b) => a.left - b.left) };
}
