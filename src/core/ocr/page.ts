import type { Rotation } from '../documents/document.ts';
import type { GreyPicture, Recognised, RecogniseOptions, Rect } from '../documents/ink.ts';
import type { LineWord, ReadLines } from './decoding/line-picture.ts';
import { letterHeightOf } from './lines/chains.ts';
import { type Cutout, cutOut } from './lines/cutout.ts';
import { looksSideways, skewOf } from './lines/direction.ts';
import { spatialIndex } from './lines/spatial-index.ts';
import { separateMonospaced } from './lines/monospace.ts';
import { phrasesOf } from './lines/phrases.ts';
import { blobsIn, type Row, rowsOf } from './lines/rows.ts';
import { separateDashes, separateRules } from './lines/rules.ts';
import { type Blob, blobsOf, heightOf, widthOf } from './pixels/blobs.ts';
import { eraseSlivers } from './pixels/frame.ts';
import { type InkMap, inkMapOf, inkRuns } from './pixels/ink.ts';
import { flattenPanels } from './pixels/panels.ts';
import { isLightOnDark } from './pixels/polarity.ts';
import { straightened, turned } from './pixels/transform.ts';
import { quantile, sum } from './statistics.ts';
import { legibility, lettersIn, placeWords } from './words.ts';

/** A picture cut into lines, one way up. */
interface Attempt extends Omit<Recognised, 'words'> {
  rows: Row[];
  cutouts: Cutout[];
}

const sampleLines = 4;
// Up to this many lines, reading them all costs less than asking twice.
const fewLines = 12;
const convincing = 0.6;

/** From pixels to words: evens out the background, finds the lines and which way is up, and has them read. */
export async function recognisePicture(source: GreyPicture, readLines: ReadLines, { asIs = false }: RecogniseOptions = {}): Promise<Recognised> {
  const picture = { ...source, pixels: Uint8Array.from(source.pixels) };
  eraseSlivers(picture);
  if (isLightOnDark(picture)) for (let at = 0; at < picture.pixels.length; at++) (picture.pixels[at] as number) ^= 255;
  const outlines = flattenPanels(picture);
  const ink = inkMapOf(picture);
  const blobs = blobsOf(inkRuns(ink));
  const rotations: Rotation[] = asIs ? [0] : looksSideways(blobs) ? [90, 270, 0, 180] : [0, 180, 90, 270];

  let chosen: { attempt: Attempt; score: number; words?: LineWord[][] } | undefined;
  for (const rotation of rotations) {
    const attempt = cutIntoLines(ink, blobs, outlines, rotation, asIs);
    const lines = attempt.cutouts.map(({ line }) => line);
    const isWhole = asIs || (!chosen && lines.length <= fewLines);
    const sample = await readLines(isWhole ? lines : lines.slice(0, sampleLines), !isWhole);
    const read = sample.slice(0, sampleLines).flat();
    const score = legibility(read);
    // Turning needs real proof: upside down, a 6 is a perfect 9.
    const handicap = chosen?.attempt.rotation === 0 ? chosen.score * 1.5 + 3 : (chosen?.score ?? -1);
    if (score * (rotation === 0 ? 1.5 : 1) > handicap) chosen = { attempt, score, words: isWhole ? sample : undefined };
    const characters = sum(read.map(({ text }) => Math.max(lettersIn(text), text.length / 2)));
    if (blobs.length === 0 || (chosen?.attempt === attempt && score > characters * convincing && (rotation === 0 || score > 8))) break;
  }

  const { attempt, words: known } = chosen as NonNullable<typeof chosen>;
  const { rows, cutouts, ...page } = attempt;
  const words = known ?? (await readLines(cutouts.map(({ line }) => line), false));
  const usualAscent = quantile(rows.flatMap((row, index) => (words[index] ?? []).filter(({ known }) => known).map(() => row.ascent)), 0.5);
  return { ...page, words: rows.flatMap((row, index) => placeWords(row, cutouts[index] as Cutout, words[index] ?? [], usualAscent || row.ascent)) };
}

function cutIntoLines(source: InkMap, sourceBlobs: Blob[], outlines: Rect[], rotation: Rotation, asIs: boolean): Attempt {
  // A copy even when upright, because lifting out the rules wipes them.
  let ink = { ...source, ...(rotation === 0 ? { pixels: source.pixels.slice() } : turned(source, rotation)) };
  let all = rotation === 0 ? sourceBlobs : blobsOf(inkRuns(ink));
  const skew = asIs ? 0 : skewOf(all);
  if (skew !== 0) {
    ink = { ...ink, ...straightened(ink, skew) };
    all = blobsOf(inkRuns(ink));
  }
  const letterHeight = letterHeightOf(all);
  const solid = separateRules(all, ink, letterHeight);
  const dashed = ink.isPhotograph ? separateDashes(solid.blobs, ink, letterHeight) : { ...solid, rules: [] };
  const [blobs, rules] = [dashed.blobs, [...solid.rules, ...dashed.rules]];
  if (skew === 0) rules.push(...outlines.map((rect) => turnedRect(rect, source, rotation)));

  const phrases = phrasesOf(blobs, letterHeight);
  // The rows most like text come first, as a sample of the page.
  const lettersOf = (row: Row): number => blobsIn(row).filter((blob) => heightOf(blob) > row.ascent * 0.6).length * Math.min(1, row.ascent / letterHeight);
  const monospaced = separateMonospaced(phrases);
  const rows = [...monospaced.rows, ...rowsOf(monospaced.others, letterHeight)].sort((a, b) => lettersOf(b) - lettersOf(a));
  const surroundings = {
    ink,
    claimedIn: spatialIndex(phrases.flatMap((phrase) => phrase.blobs), letterHeight * 4),
    verticalRulesIn: spatialIndex(rules.filter((rule) => heightOf(rule) > widthOf(rule)), letterHeight * 8),
  };
  return { width: ink.width, height: ink.height, rotation, skew, rules, rows, cutouts: rows.map((row) => cutOut(row, surroundings)) };
}

function turnedRect(rect: Rect, { width, height }: GreyPicture, rotation: Rotation): Rect {
  const { left, top, right, bottom } = rect;
  if (rotation === 90) return { left: height - bottom, top: left, right: height - top, bottom: right };
  if (rotation === 180) return { left: width - right, top: height - bottom, right: width - left, bottom: height - top };
  return rotation === 270 ? { left: top, top: width - right, right: bottom, bottom: width - left } : rect;
}
