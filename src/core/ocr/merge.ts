// Puts together the quick reading of a page and the lines that the detector found on it, and decides what is text.

import type { InkWord, Recognised, Rect } from '../documents/ink.ts';
import { centreX, centreY, heightOf, union, widthOf } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import { type Script, scriptOf } from './decoding/scripts.ts';
import {
  angleOf,
  boundsOf,
  fromLine,
  lengthOf,
  reversed,
  type Source,
  type TextLine,
  toLine,
} from './detection/text-line.ts';
import { isConvincing } from './ink-reading.ts';
import { type LineReading, withCropsRead } from './line-reading.ts';
import { hasChinese } from './paddle/words.ts';
import type { Readers } from './readers.ts';
import { best } from './statistics.ts';
import { confirmStrays } from './strays.ts';
import { evidenceOf, foreignWordsOf, isPicture, judge } from './text-evidence.ts';
import { isSettled, withSecondOpinion } from './voting/second-opinion.ts';
import { lettersIn, moved, type PlacedWord } from './words.ts';

export type Merged = Required<Pick<Recognised, 'words' | 'slanted' | 'unreadable' | 'foreign'>>;

// In radians. A steeper line cannot be laid out with the rest of the page.
const maxSlope = 0.3;

/** `rows` and `lines` are in the same coordinates, from which `source` leads to the picture. */
export async function merge(
  source: Source,
  rows: PlacedWord[][],
  lines: TextLine[],
  readers: Readers,
  isWorn: boolean,
  isChinese = false,
): Promise<Merged> {
  const isLevel = (line: TextLine): boolean => Math.abs(angleOf(line)) < maxSlope;
  const { readings, strays } = assign(rows.flat(), lines, isLevel);
  const pictures = new Set<TextLine>();
  const readAgain = async (some: LineReading[]): Promise<LineReading[]> =>
    Promise.all(
      (await withCropsRead(source, some, readers)).map(async (first) => {
        const voted = await withSecondOpinion(source, first, readers, isWorn);
        if (isPicture(first, voted)) pictures.add(first.line);
        return voted;
      }),
    );
  // The LSTM has nothing to add to a line of Chinese, and is spared it where most lines are.
  const readChineseFirst = async (reading: LineReading): Promise<LineReading> => {
    const read = await withSecondOpinion(source, reading, readers, isWorn);
    return read.words.some(({ text }) => hasChinese(text))
      ? read
      : ((await readAgain([reading]))[0] as LineReading);
  };
  // A line that runs up or down the page may be read either way. Most run up, as the labels of a chart do.
  const readEitherWay = async (line: TextLine): Promise<LineReading> => {
    const [up, down] = angleOf(line) < 0 ? [line, reversed(line)] : [reversed(line), line];
    const first = await readAgain([{ line: up, words: [] }]);
    const words = first.flatMap((reading) => reading.words);
    const isRead = words.some(({ known }) => known) && isConvincing(words);
    const both = isRead ? first : [...first, ...(await readAgain([{ line: down, words: [] }]))];
    return best(both, (reading) => evidenceOf(reading.words)) as LineReading;
  };
  const steep = lines.filter((line) => !isLevel(line));
  const [level, slanted] = await Promise.all([
    isChinese ? Promise.all(readings.map(readChineseFirst)) : readAgain(readings),
    Promise.all(steep.map(readEitherWay)),
  ]);

  const all = [...level, ...slanted];
  const { keptOf, isUnreadable, mayHaveStrays } = judge(
    all,
    pictures,
    rows.map((row) => row.filter((word) => isSettled(word, isWorn))),
  );
  const onPage = (reading: LineReading, words: PlacedWord[]): PlacedWord[] =>
    words.map((word) => moved(word, fromLine(reading.line)));
  const detected = level.flatMap((reading) => onPage(reading, keptOf(reading)));
  const others = mayHaveStrays ? await confirmStrays(source, rows, strays, detected, readers, isWorn) : [];

  const foreign = level
    .flatMap((reading) => onPage(reading, foreignWordsOf(reading)))
    .map(({ left, top, right, bottom, text }) => ({
      left,
      top,
      right,
      bottom,
      script: scriptOf(text) as Script,
    }));
  const unreadable = all.flatMap((reading): Rect[] =>
    isUnreadable(reading)
      ? [boundsOf(reading.line)]
      : onPage(reading, foreignWordsOf(reading)).map((word) => union([word])),
  );
  return {
    words: withoutRepeats([...detected, ...others]).map(inkWordOf),
    slanted: slanted
      .map((reading) =>
        keptOf(reading).map((word) => {
          const points = [word.left, word.right].map((x) => fromLine(reading.line)({ x, y: 0 }));
          return inkWordOf({ ...word, ...boundsOf({ ...reading.line, points }) });
        }),
      )
      .filter((words) => words.length > 0),
    unreadable,
    foreign,
  };
}

export function inkWordOf({ text, confidence, left, top, right, bottom, pitch }: PlacedWord): InkWord {
  return { text, confidence, left, top, right, bottom, pitch };
}

/** Gives each level line the words that lie on it. A word that the detector cut in two is given to both lines. */
function assign(
  words: PlacedWord[],
  lines: TextLine[],
  isLevel: (line: TextLine) => boolean,
): { readings: LineReading[]; strays: Set<PlacedWord> } {
  const near = createSpatialIndex(words);
  const strays = new Set(words);
  const readings = lines.flatMap((line) => {
    const toOwn = toLine(line);
    const own = near(boundsOf(line)).flatMap((word) => {
      const placed = moved(word, toOwn);
      const overlap = Math.min(placed.right, lengthOf(line)) - Math.max(placed.left, 0);
      const isOnLine =
        heightOf(word) < line.height * 2 &&
        Math.abs(centreY(placed)) < Math.max(line.height, heightOf(word)) * 0.4 &&
        overlap > Math.min(widthOf(word) / 2, word.confidence > 0.5 ? line.height * 0.7 : Infinity);
      // The detector takes a column of lone digits for a line that runs down the page.
      if (!isOnLine || (!isLevel(line) && isSettled(word))) return [];
      // Marks much smaller than the line are parts of its letters, or of its background.
      if (heightOf(word) < line.height * 0.3 && isSettled(word) && lettersIn(word.text) > 2) return [];
      strays.delete(word);
      return heightOf(word) < line.height * 0.3 ? [] : [placed];
    });
    return isLevel(line) ? [{ line, words: own.sort((a, b) => a.left - b.left) }] : [];
  });
  return { readings, strays };
}

/** Where two lines overlap, both may have read the same word. */
function withoutRepeats(words: PlacedWord[]): PlacedWord[] {
  const near = createSpatialIndex(words);
  const ranked = words.toSorted((a, b) => evidenceOf([b]) - evidenceOf([a]));
  const repeats = new Set<PlacedWord>();
  for (const word of ranked) {
    if (repeats.has(word)) continue;
    for (const other of near(word)) {
      const isWithin =
        centreX(other) > word.left &&
        centreX(other) < word.right &&
        Math.abs(centreY(other) - centreY(word)) < Math.min(heightOf(word), heightOf(other)) * 0.45;
      if (other !== word && isWithin && evidenceOf([other]) <= evidenceOf([word])) repeats.add(other);
    }
  }
  return words.filter((word) => !repeats.has(word));
}
