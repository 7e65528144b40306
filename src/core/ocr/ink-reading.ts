// The quick way to read: finds the ink by its shade, cuts it into rows, and has the LSTM networks read them.
import type { GreyPicture, Rect } from '../documents/ink.ts';
import { heightOf, union } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import type { LineWord } from './decoding/line-picture.ts';
import { cutIntoLines } from './lines/cut-page.ts';
import type { Cutout } from './lines/cutout.ts';
import type { Row } from './lines/rows.ts';
import { eraseSlivers } from './pixels/frame.ts';
import { inkMapOf } from './pixels/ink.ts';
import { flattenPanels } from './pixels/panels.ts';
import { isLightOnDark } from './pixels/polarity.ts';
import type { Readers } from './readers.ts';
import { quantile, sum } from './statistics.ts';
import { lettersIn, type PlacedWord, placeWords } from './words.ts';

/** In pixels of the picture once it has been levelled by `skew`. */
export interface InkReading {
  skew: number;
  rules: Rect[];
  rows: PlacedWord[][];
  /** It reads like text, so the picture is upright and its ink was found. */
  isConvincing: boolean;
  /** It was printed before it became a picture. */
  isScan: boolean;
}

export interface InkOptions {
  mayLevel: boolean;
  isPhotograph: boolean;
  /** Where the detector found text. Without it, a page whose first rows read badly is not read further. */
  textAreas?: Rect[];
  isDark?: boolean;
}

const sampleRows = 4;
// Up to this many rows, reading them all costs less than asking twice.
const fewRows = 12;
// The detector overlooks a lone digit now and then, but a texture has thousands of rows.
const maxUndetectedRows = 40;

export async function readInk(
  source: GreyPicture,
  { readLines, needsBands }: Readers,
  options: InkOptions,
): Promise<InkReading> {
  const { mayLevel, isPhotograph, textAreas, isDark = isLightOnDark(source) } = options;
  const picture = { ...source, pixels: new Uint8Array(source.pixels) };
  if (isDark) for (let at = 0; at < picture.pixels.length; at++) (picture.pixels[at] as number) ^= 255;
  eraseSlivers(picture);
  const panels = isPhotograph ? [] : flattenPanels(picture);
  const ink = inkMapOf(picture, isPhotograph);
  const { skew, rules, ...page } = cutIntoLines(ink, panels, mayLevel, needsBands);
  const isScan =
    ink.isPhotograph || skew !== 0 || page.rows.some((row) => row.phrases.some(({ slope }) => slope !== 0));
  const rows = textAreas ? rowsAround(page.rows, textAreas) : page.rows;
  const cutouts = rows.map(page.cutOut);
  const lines = cutouts.map(({ line }) => line);

  if (
    !textAreas &&
    rows.length > fewRows &&
    !isConvincing((await readLines(lines.slice(0, sampleRows), true)).flat())
  )
    return { skew, rules, isScan, rows: [], isConvincing: false };
  const words = await readLines(lines, false);
  return {
    skew,
    rules,
    isScan,
    rows: rows.map((row, index) => placeWords(row, cutouts[index] as Cutout, words[index] ?? [])),
    isConvincing: isConvincing(words.slice(0, sampleRows).flat()),
  };
}

function rowsAround(rows: Row[], areas: Rect[]): Row[] {
  const near = createSpatialIndex(areas);
  const height = quantile(areas.map(heightOf), 0.5);
  const isDetected = (row: Row): boolean => row.phrases.some((phrase) => near(phrase).length > 0);
  const others = rows.filter(
    (row) => !isDetected(row) && row.ascent > height * 0.35 && heightOf(union(row.phrases)) < height * 1.2,
  );
  return [...rows.filter(isDetected), ...others.slice(0, maxUndetectedRows)];
}

export function isConvincing(sample: LineWord[]): boolean {
  const characters = sum(sample.map(({ text }) => text.length));
  const confident = sum(
    sample.map(({ text, confidence }) => lettersIn(text) * confidence ** (2 / Math.sqrt(text.length))),
  );
  return confident > characters * 0.55;
}
