// Has the LSTM read a line that the detector found from its own crop, where the page's ink gave too little of it.
import { widthOf } from '../geometry/rect.ts';
import { scriptOf } from './decoding/scripts.ts';
import { cropOf, lengthOf, type Source, type TextLine } from './detection/text-line.ts';
import { rowInCrop } from './lines/crop-line.ts';
import type { Readers } from './readers.ts';
import { best, sum } from './statistics.ts';
import { legibility, type PlacedWord, placeWords } from './words.ts';

/** Words in a line's own coordinates: x along it, and y down from its middle. */
export interface LineReading {
  line: TextLine;
  words: PlacedWord[];
}

// In line heights: the widest space within a line, and the most that its box reaches beyond its words.
const [maxSpace, maxMargin] = [1, 0.85];
// In pixels: the line's box, and the crop around it.
const [boxHeight, cropHeight] = [40, 56];

/** The parts of a line that have no word, and room for one. */
export function unreadStretchesOf({ line, words }: LineReading): { left: number; right: number }[] {
  return [...words, undefined].flatMap((next, index) => {
    const previous = words[index - 1];
    const [left, right] = [previous?.right ?? 0, next?.left ?? lengthOf(line)];
    const room = previous && next ? maxSpace : previous || next ? maxMargin : 0;
    const space = line.height * 0.1;
    return right - left > room * line.height
      ? [{ left: previous ? left + space : left, right: next ? right - space : right }]
      : [];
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
    const doubtful = reading.words.filter(({ confidence }) => confidence <= 0.5);
    const open = sum([...unreadStretchesOf(reading), ...doubtful].map(({ left, right }) => right - left));
    return open > lengthOf(reading.line) * 0.25;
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
