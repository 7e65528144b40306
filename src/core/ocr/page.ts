import type { Rotation } from '../documents/document.ts';
import type { GreyPicture, Recognised, RecogniseOptions } from '../documents/ink.ts';
import type { LineWord, ReadLines } from './decoding/line-picture.ts';
import { type CutPage, cutIntoLines } from './lines/cut-page.ts';
import type { Cutout } from './lines/cutout.ts';
import { looksSideways } from './lines/direction.ts';
import { blobsOf } from './pixels/blobs.ts';
import { eraseSlivers } from './pixels/frame.ts';
import { inkMapOf } from './pixels/ink.ts';
import { flattenPanels } from './pixels/panels.ts';
import { isLightOnDark } from './pixels/polarity.ts';
import { inkRuns } from './pixels/threshold.ts';
import { best, quantile, sum } from './statistics.ts';
import { legibility, lettersIn, placeWords } from './words.ts';

/** One guess at which way is up and which shade is ink, tried on the page's likeliest lines. */
interface Attempt {
  page: CutPage;
  sample: LineWord[];
  /** Set when the sample was the whole page. */
  words?: LineWord[][];
}

const sampleLines = 4;
// Up to this many lines, reading them all costs less than asking twice.
const fewLines = 12;
const minBlobsToTurn = 6;
// In a crop this thin there may be more ink than paper.
const maxAmbiguousSide = 100;

/** From pixels to words: evens out the background, finds the lines and which way is up, and has them read. */
export async function recognisePicture(
  picture: GreyPicture,
  readLines: ReadLines,
  { asIs = false }: RecogniseOptions = {},
): Promise<Recognised> {
  const attempts: Attempt[] = [];
  for (const page of guesses(picture, asIs)) {
    const lines = page.cutouts.map(({ line }) => line);
    const isWhole = asIs || (attempts.length === 0 && lines.length <= fewLines);
    const read = await readLines(isWhole ? lines : lines.slice(0, sampleLines), !isWhole);
    const attempt = { page, sample: read.slice(0, sampleLines).flat(), words: isWhole ? read : undefined };
    attempts.push(attempt);
    if (isConvincing(attempt)) break;
  }

  // Turning needs real proof: upside down, a 6 is a perfect 9.
  const merit = ({ page, sample }: Attempt): number =>
    page.rotation === 0 ? legibility(sample) * 1.5 + 3 : legibility(sample);
  const chosen = best(attempts, merit) as Attempt;
  const { rows, cutouts, ...page } = chosen.page;
  const words =
    chosen.words ??
    (await readLines(
      cutouts.map(({ line }) => line),
      false,
    ));
  const knownSizes = rows.flatMap((row, index) =>
    (words[index] ?? []).filter(({ known }) => known).map(() => row.ascent),
  );
  const usualAscent = quantile(knownSizes, 0.5);
  const placed = rows.flatMap((row, index) =>
    placeWords(row, cutouts[index] as Cutout, words[index] ?? [], usualAscent || row.ascent),
  );
  return { ...page, words: placed };
}

/** The likeliest first. Each is worked out only when it is asked for. */
function* guesses(source: GreyPicture, asIs: boolean): Generator<CutPage> {
  const isDark = isLightOnDark(source);
  const isAmbiguous = !asIs && Math.min(source.width, source.height) <= maxAmbiguousSide;
  for (const inverted of isAmbiguous ? [isDark, !isDark] : [isDark]) {
    const picture = { ...source, pixels: new Uint8Array(source.pixels) };
    if (inverted) for (let at = 0; at < picture.pixels.length; at++) (picture.pixels[at] as number) ^= 255;
    eraseSlivers(picture);
    const outlines = flattenPanels(picture);
    const ink = inkMapOf(picture);
    const blobs = blobsOf(inkRuns(ink));
    const mayTurn = !asIs && inverted === isDark && blobs.length >= minBlobsToTurn;
    const rotations: Rotation[] = !mayTurn
      ? [0]
      : looksSideways(blobs)
        ? [90, 270, 0, 180]
        : [0, 180, 90, 270];
    for (const rotation of rotations) yield cutIntoLines(ink, blobs, outlines, rotation, asIs);
  }
}

function isConvincing({ page, sample }: Attempt): boolean {
  const characters = sum(sample.map(({ text }) => text.length));
  const confident = sum(sample.map(({ text, confidence }) => text.length * confidence ** 2));
  const hasLetters = sum(sample.map(({ text }) => lettersIn(text))) > characters * 0.4;
  return hasLetters && confident > characters * 0.62 && (page.rotation === 0 || legibility(sample) > 8);
}
