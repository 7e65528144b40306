// Puts together the quick reading of a page and the lines that the detector found on it, and decides what is text.
import type { InkWord, Recognised, Rect } from '../documents/ink.ts';
import { centreX, centreY, expand, heightOf, union, widthOf } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import { hasPlaceholder, type Script, scriptOf } from './decoding/scripts.ts';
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
import { isSettled, type LineReading, withCropsRead, withSecondOpinion } from './line-reading.ts';
import { hasChinese } from './paddle/words.ts';
import type { PointMap } from './pixels/resample.ts';
import type { Readers } from './readers.ts';
import { best, quantile, sum } from './statistics.ts';
import { lettersIn, type PlacedWord } from './words.ts';

export type Merged = Required<Pick<Recognised, 'words' | 'slanted' | 'unreadable' | 'foreign'>>;

// In radians. A steeper line cannot be laid out with the rest of the page.
const maxSlope = 0.3;
// What the detector is this sure of, and is this many heights long, is reported when it cannot be read.
const [sureScore, minUnreadableLength] = [0.75, 2.5];

/** `rows` and `lines` are in the same coordinates, from which `source` leads to the picture. */
export async function merge(
  source: Source,
  rows: PlacedWord[][],
  lines: TextLine[],
  readers: Readers,
  isPhotograph: boolean,
  isChinese = false,
): Promise<Merged> {
  const isLevel = (line: TextLine): boolean => Math.abs(angleOf(line)) < maxSlope;
  const { readings, strays } = assign(rows.flat(), lines, isLevel);
  const readAgain = async (some: LineReading[]): Promise<LineReading[]> =>
    Promise.all(
      (await withCropsRead(source, some, readers)).map((reading) =>
        withSecondOpinion(source, reading, readers, isPhotograph),
      ),
    );
  // The LSTM has nothing to add to a line of Chinese, and is spared it where most lines are.
  const readChineseFirst = async (reading: LineReading): Promise<LineReading> => {
    const read = await withSecondOpinion(source, reading, readers, isPhotograph);
    return read.words.some(({ text }) => hasChinese(text))
      ? read
      : ((await readAgain([reading]))[0] as LineReading);
  };
  // A line that runs up or down the page may be read either way.
  const steep = lines.filter((line) => !isLevel(line));
  const [level, slanted] = await Promise.all([
    isChinese ? Promise.all(readings.map(readChineseFirst)) : readAgain(readings),
    Promise.all(
      steep.map(
        async (line) =>
          best(
            await readAgain([line, reversed(line)].map((way) => ({ line: way, words: [] }))),
            ({ words }) => evidenceOf(words),
          ) as LineReading,
      ),
    ),
  ]);

  const all = [...level, ...slanted];
  const isChinesePage = all.some(
    ({ words }) => evidenceOf(words.filter(({ text }) => hasChinese(text))) >= 2,
  );
  const textOf = ({ line, words }: LineReading): PlacedWord[] => {
    const read = words.filter(({ text }) => !hasPlaceholder(text) && (isChinesePage || !hasChinese(text)));
    return isText(read, line)
      ? read.filter((word) => lettersIn(word.text) > 0 || word.confidence > 0.45)
      : [];
  };
  const onPage = (reading: LineReading, words: PlacedWord[]): PlacedWord[] =>
    words.map((word) => moved(word, fromLine(reading.line)));
  const detected = level.flatMap((reading) => onPage(reading, textOf(reading)));
  const others = await confirmStrays(source, rows, strays, detected, readers, isPhotograph);

  const foreign = [...level.flatMap((reading) => onPage(reading, foreignWordsOf(reading)))].map(
    ({ left, top, right, bottom, text }) => ({ left, top, right, bottom, script: scriptOf(text) as Script }),
  );
  const unreadable = all.flatMap((reading): Rect[] => {
    const { line } = reading;
    if (textOf(reading).length > 0)
      return onPage(reading, foreignWordsOf(reading)).map((word) => union([word]));
    const looksLikeText = line.score >= sureScore && lengthOf(line) >= line.height * minUnreadableLength;
    return looksLikeText || foreignWordsOf(reading).length > 0 ? [boundsOf(line)] : [];
  });
  return {
    words: withoutRepeats([...detected, ...others]).map(inkWordOf),
    slanted: slanted
      .map((reading) =>
        textOf(reading).map((word) => {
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

function moved(word: PlacedWord, map: PointMap): PlacedWord {
  const { x, y } = map({ x: centreX(word), y: centreY(word) });
  return {
    ...word,
    ...expand({ left: x, right: x, top: y, bottom: y }, widthOf(word) / 2, heightOf(word) / 2),
  };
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

/** About how many letters and digits were read rightly. */
function evidenceOf(words: PlacedWord[]): number {
  return sum(words.map(({ text, confidence }) => lettersIn(text) * confidence ** (1 / text.length)));
}

/** Doubtful text is kept. But the less there is of it, the likelier it is a picture, and the surer it must be. */
function isText(words: PlacedWord[], line: TextLine): boolean {
  const letters = sum(words.map(({ text }) => lettersIn(text)));
  if (letters === 0) return words.some(isSettled);
  return evidenceOf(words) / letters > (letters > 3 ? 0.55 : line.score > sureScore ? 0.6 : 0.8);
}

function foreignWordsOf({ line, words }: LineReading): PlacedWord[] {
  const named = words.filter(({ text }) => scriptOf(text));
  return sum(named.map(widthOf)) >= line.height * 1.2 ? named : [];
}

/**
 * The detector overlooks lone digits, brackets and dashes. A word that it did not find is kept if it is set like the
 * page's other text, or is long and certain; one that is in doubt must also be seen by PP-OCR.
 */
async function confirmStrays(
  source: Source,
  rows: PlacedWord[][],
  strays: Set<PlacedWord>,
  detected: PlacedWord[],
  readers: Readers,
  isPhotograph: boolean,
): Promise<PlacedWord[]> {
  const sure = [
    ...detected,
    ...[...strays].filter((word) => isSettled(word) && lettersIn(word.text) > 0 && !isPhotograph),
  ];
  const usualSize = quantile(sure.map(heightOf), 0.5);
  const confirmed = rows.flatMap((row) => {
    const hasCompany = row.some((word) => !strays.has(word) && word.confidence > 0.5);
    return row
      .filter((word) => strays.has(word) && !hasPlaceholder(word.text))
      .map(async (word): Promise<PlacedWord[]> => {
        const [letters, size] = [lettersIn(word.text), heightOf(word)];
        const fitsIn =
          hasCompany || word.pitch !== undefined || (size > usualSize * 0.75 && size < usualSize * 1.35);
        if (letters === 0)
          return fitsIn &&
            word.confidence > (word.pitch ? 0.3 : hasCompany ? 0.6 : 0.95) &&
            (word.pitch || /[^.,:;'‘’`_|~·]/.test(word.text))
            ? [word]
            : [];
        if (isSettled(word) && (letters > 3 || (fitsIn && !isPhotograph))) return [word];
        if (word.confidence < (fitsIn ? 0.15 : 0.6)) return [];
        const points = [word.left - size * 0.3, word.right + size * 0.3].map((x) => ({
          x,
          y: centreY(word),
        }));
        const line = { points, height: size * 1.25, score: 0 };
        const doubted = { ...moved(word, toLine(line)), confidence: Math.min(word.confidence, 0.8) };
        const { words } = await withSecondOpinion(source, { line, words: [doubted] }, readers, isPhotograph);
        return words
          .filter(
            (one) =>
              one.confidence > (fitsIn ? 0.6 : 0.97) && lettersIn(one.text) > 0 && !hasChinese(one.text),
          )
          .map((one) => moved(one, fromLine(line)));
      });
  });
  return (await Promise.all(confirmed)).flat();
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
