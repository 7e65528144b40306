// From pixels to words. This is the one place that decides which readers run on a picture.

import type { GreyPicture, Recognised, RecogniseOptions, Rect } from '../documents/ink.ts';
import { expand, heightOf, union } from '../geometry/rect.ts';
import { type Matrix, pageRotationMatrix, rotationMatrix, transformRect } from '../layout/transform.ts';
import { hasPlaceholder } from './decoding/scripts.ts';
import { detectLines } from './detection/detect.ts';
import { dewarp } from './detection/dewarp.ts';
import { orientationOf } from './detection/orientation.ts';
import { angleOf, boundsOf, mappedLine, reversed, type TextLine } from './detection/text-line.ts';
import { readFigure } from './figure.ts';
import { type InkReading, readInk } from './ink-reading.ts';
import { inkWordOf, merge } from './merge.ts';
import { hasChinese } from './paddle/words.ts';
import { hasMarksOutside, looksPhotographed } from './pixels/coverage.ts';
import { withMargin } from './pixels/frame.ts';
import type { PointMap } from './pixels/resample.ts';
import { turned } from './pixels/transform.ts';
import type { Readers } from './readers.ts';
import { quantile, sum } from './statistics.ts';
import { checkRow } from './voting/second-opinion.ts';
import { lettersIn } from './words.ts';

// The height of the detector's box around a line, in ems.
const lineHeightPerEm = 1.25;
const minSide = 5;
// In a crop this thin the letters may touch the edges, and there may be more ink than paper.
const [maxThinSide, addedMargin] = [60, 16];

const unmoved: PointMap = (point) => point;
const applying =
  ([a, b, c, d, e, f]: Matrix): PointMap =>
  ({ x, y }) => ({ x: a * x + c * y + e, y: b * x + d * y + f });
const levelling = ({ width, height }: { width: number; height: number }, angle: number): PointMap =>
  applying(rotationMatrix(angle, width / 2, height / 2));

/**
 * A screenshot or a clean scan is read from its ink. If that leaves marks that are no part of a word, the detector
 * looks for more text. A photograph, or a picture whose ink reads badly, goes to the detector first, and is turned and
 * flattened by the lines that it finds. Either way, `voting` has the second recogniser read what is in doubt.
 */
export async function recognisePicture(
  picture: GreyPicture,
  readers: Readers,
  { asIs = false, figureScale }: RecogniseOptions = {},
): Promise<Recognised> {
  const { width, height } = picture;
  if (Math.min(width, height) < minSide) return { width, height, rotation: 0, skew: 0, rules: [], words: [] };
  if (figureScale)
    return readFigure(picture, readers, figureScale, () => recognisePicture(picture, readers, { asIs }));
  const isThin = Math.min(width, height) <= maxThinSide;
  const isPhotograph = !isThin && looksPhotographed(picture);
  const ink = isPhotograph ? undefined : await readInk(picture, readers, { mayLevel: !asIs, isPhotograph });
  if (isThin && !ink?.isConvincing && !asIs) return readWithMargin(picture, readers);
  if (!ink?.isConvincing) return readByDetector(picture, ink, readers, asIs);

  const { skew, rules, rows } = ink;
  const page = { width, height, rotation: 0, skew, rules } as const;
  const [words, toPicture] = [rows.flat(), levelling(picture, skew)];
  const explained = [
    ...words.map((word) => expand(word, heightOf(word) * 0.25)),
    ...rules.map((rule) => expand(rule, 2)),
  ];
  // A letter or two alone may be an icon, and so may a word that reads very badly.
  const isAllText =
    sum(words.map(({ text }) => lettersIn(text))) > 2 &&
    words.every(
      ({ text, confidence }) =>
        !hasPlaceholder(text) && !hasChinese(text) && confidence ** (1 / text.length) > 0.7,
    ) &&
    !hasMarksOutside(
      picture,
      explained.map((rect) => mappedRect(rect, toPicture)),
    );
  if (isAllText) {
    const checked = rows.map((row) => checkRow({ picture, toPicture }, row, readers, ink.isScan));
    return { ...page, words: (await Promise.all(checked)).flat().map(inkWordOf) };
  }

  const sizes = words.filter((word) => word.confidence > 0.5 && lettersIn(word.text) > 1).map(heightOf);
  const lines = await detectLines(picture, readers.runDetector, quantile(sizes, 0.1) * lineHeightPerEm);
  const level = lines.map((line) => mappedLine(line, levelling(picture, -skew)));
  return { ...page, ...(await merge({ picture, toPicture }, rows, level, readers, ink.isScan)) };
}

async function readWithMargin(picture: GreyPicture, readers: Readers): Promise<Recognised> {
  const found = await readByDetector(withMargin(picture, addedMargin), undefined, readers, false);
  const unskew = levelling(found, found.skew);
  const unflatten = (rect: Rect): Rect =>
    transformRect(found.unflatten?.(rect) ?? mappedRect(rect, unskew), [
      1,
      0,
      0,
      1,
      -addedMargin,
      -addedMargin,
    ]);
  return {
    ...found,
    width: found.width - addedMargin * 2,
    height: found.height - addedMargin * 2,
    unflatten,
  };
}

/** `earlier` is the reading of the picture's ink, if that was tried. */
async function readByDetector(
  stored: GreyPicture,
  earlier: InkReading | undefined,
  readers: Readers,
  asIs: boolean,
): Promise<Recognised> {
  const isPhotograph = earlier === undefined && looksPhotographed(stored);
  const found = await detectLines(stored, readers.runDetector);
  const { rotation, isDark, isChinese } = await orientationOf(
    { picture: stored, toPicture: unmoved },
    found,
    readers,
    !asIs,
  );
  const picture = turned(stored, rotation);
  // A short word's shape does not show its direction, so a picture that lay on its side is searched again.
  const upright =
    rotation % 180 === 0
      ? found.map((line) =>
          fromTheLeft(mappedLine(line, applying(pageRotationMatrix(rotation, stored.width, stored.height)))),
        )
      : await detectLines(picture, readers.runDetector);
  const flat = asIs ? undefined : dewarp(picture, upright);
  const lines = flat ? upright.map((line) => mappedLine(line, flat.toFlat)) : upright;

  const isUnchanged = earlier && earlier.rows.length > 0 && rotation === 0 && !flat;
  const ink: Pick<InkReading, 'skew' | 'rules' | 'rows'> = isUnchanged
    ? earlier
    : lines.length === 0 && isPhotograph
      ? { skew: 0, rules: [], rows: [] }
      : await readInk(flat?.picture ?? picture, readers, {
          mayLevel: !asIs && !flat,
          isPhotograph,
          isDark,
          textAreas: isChinese ? [] : lines.length > 0 ? lines.map(boundsOf) : undefined,
        });
  const toPicture = flat?.toPicture ?? levelling(picture, ink.skew);
  const level = flat ? lines : lines.map((line) => mappedLine(line, levelling(picture, -ink.skew)));
  return {
    width: picture.width,
    height: picture.height,
    rotation,
    skew: ink.skew,
    rules: ink.rules,
    ...(flat && { unflatten: (rect: Rect) => mappedRect(rect, toPicture) }),
    ...(await merge({ picture, toPicture }, ink.rows, level, readers, isPhotograph, isChinese)),
  };
}

function fromTheLeft(line: TextLine): TextLine {
  return Math.abs(angleOf(line)) > Math.PI / 2 ? reversed(line) : line;
}

function mappedRect({ left, top, right, bottom }: Rect, map: PointMap): Rect {
  const corners = [left, right].flatMap((x) => [top, bottom].map((y) => map({ x, y })));
  return union(corners.map(({ x, y }) => ({ left: x, right: x, top: y, bottom: y })));
}
