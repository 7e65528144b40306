// Reads a chart, a diagram or a photograph that stands beside a document's text.
import type { GreyPicture, Recognised } from '../documents/ink.ts';
import { detectLines } from './detection/detect.ts';
import { boundsOf, lengthOf } from './detection/text-line.ts';
import { merge } from './merge.ts';
import { marksOutside } from './pixels/coverage.ts';
import type { Readers } from './readers.ts';
import { quantile, sum } from './statistics.ts';

/** In points: the line of a label in small type. */
const labelHeight = 9;
/** The share of a figure that its lines cover at most. */
const maxTextShare = 0.2;
/** With more text than this, a figure has small print and crowded labels, which need the full reading. */
const maxQuickShare = 0.1;
/** The more of it is text, the more other marks it needs for each line. A table's rules and lone digits are too few. */
const marksPerTextShare = 2;
/** The detector is this sure of labels, and finds lower and less certain lines in hatching. */
const [labelScore, minHeightShare] = [0.97, 0.7];
/** In pixels. Smaller labels need the closer look that any picture gets. */
const minLabelHeight = 11;

/**
 * Most of a figure's ink is no text, and reading it all takes far longer than finding its labels, so only the lines of
 * one pass of the detector are read. `readInFull` takes a picture with much text, such as a table or a screenshot.
 */
export async function readFigure(
  picture: GreyPicture,
  readers: Readers,
  pixelsPerPoint: number,
  readInFull: () => Promise<Recognised>,
): Promise<Recognised> {
  const { width, height } = picture;
  const lines = await detectLines(picture, readers.runDetector, labelHeight * pixelsPerPoint);
  const sure = lines.filter(({ score }) => score >= labelScore).map((line) => line.height);
  const usualHeight = quantile(sure, 0.5);
  const labels = lines.filter(
    (line) => line.height >= usualHeight * minHeightShare || line.score >= labelScore,
  );
  const textArea = sum(labels.map((line) => lengthOf(line) * line.height));
  const textShare = textArea / (width * height);
  const isFigure =
    usualHeight >= minLabelHeight &&
    textShare < maxTextShare &&
    marksOutside(picture, labels.map(boundsOf), textArea) > textArea * textShare * marksPerTextShare;
  if (!isFigure || textShare >= maxQuickShare) return { ...(await readInFull()), isFigure };
  const found = await merge({ picture, toPicture: (point) => point }, [], labels, readers, false);
  return { width, height, rotation: 0, skew: 0, rules: [], isFigure, ...found };
}
