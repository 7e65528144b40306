import type { Rect } from '../../documents/ink.ts';
import { heightOf, widthOf } from '../../geometry/rect.ts';
import { pixelIndexOf } from '../../geometry/spatial-index.ts';
import { blobsOf } from '../pixels/blobs.ts';
import type { InkMap } from '../pixels/ink.ts';
import { outlineOf } from '../pixels/panels.ts';
import { inkRuns } from '../pixels/threshold.ts';
import { straightened } from '../pixels/transform.ts';
import { joinIntoBands } from './bands.ts';
import { letterHeightOf } from './chains.ts';
import { isTexture, withoutDust, withoutLeaders } from './clutter.ts';
import { type Cutout, cutOut } from './cutout.ts';
import { skewOf } from './direction.ts';
import { separateMonospaced } from './monospace.ts';
import { phrasesOf } from './phrases.ts';
import { blobsIn, type Row, rowsOf } from './rows.ts';
import { separateDashes, separatePosts, separateRules } from './rules.ts';

/** A picture cut into rows, in pixels of the picture once it has been levelled by `skew`. */
export interface CutPage {
  skew: number;
  rules: Rect[];
  rows: Row[];
  cutOut(row: Row): Cutout;
}

/** Levels the ink, lifts the rules out of it in place, and cuts it into rows. The edges of `panels` count as rules. */
export function cutIntoLines(
  source: InkMap,
  panels: Rect[],
  mayLevel: boolean,
  needsBands: boolean,
): CutPage {
  const sourceBlobs = blobsOf(inkRuns(source));
  const skew = mayLevel ? skewOf(sourceBlobs) : 0;
  const ink = skew === 0 ? source : { ...source, ...straightened(source, skew) };
  const all = skew === 0 ? sourceBlobs : blobsOf(inkRuns(ink));
  const letterHeight = letterHeightOf(all);
  const solid = separateRules(all, ink, letterHeight);
  const dashed = ink.isPhotograph ? separateDashes(solid.blobs, ink, letterHeight) : { ...solid, rules: [] };
  const edges = skew === 0 ? withoutHighlights(panels, all, letterHeight).flatMap(outlineOf) : [];
  const long = [...solid.rules, ...dashed.rules, ...edges];
  const { blobs, rules: posts } = separatePosts(dashed.blobs, ink, long, letterHeight);
  const rules = [...long, ...posts];

  // On a screen, the dot that tells one Arabic letter from another may be a single pixel.
  const clean = needsBands && !ink.isPhotograph ? blobs : withoutDust(blobs, ink, letterHeight);
  const marks = withoutLeaders(clean, ink, letterHeight);
  const pieces = phrasesOf(marks, letterHeight);
  const phrases = (needsBands ? joinIntoBands(pieces, marks) : pieces).filter(
    (phrase) => !isTexture(phrase, letterHeight),
  );
  // The rows most like text come first, as a sample of the page.
  const lettersOf = (row: Row): number =>
    blobsIn(row).filter((blob) => heightOf(blob) > row.ascent * 0.6).length *
    Math.min(1, row.ascent / letterHeight);
  const monospaced = separateMonospaced(phrases);
  const rows = [...monospaced.rows, ...rowsOf(monospaced.others, letterHeight)]
    .filter((row) => row.ascent >= Math.min(8, letterHeight * 0.35))
    .sort((a, b) => lettersOf(b) - lettersOf(a));
  // A stray mark may be a dot or an accent of the line that it is near, so it stays in view.
  const isMoreThanMark = (phrase: Rect): boolean =>
    widthOf(phrase) > letterHeight * 1.2 || heightOf(phrase) > letterHeight * 0.6;
  const surroundings = {
    ink,
    claimedIn: pixelIndexOf(
      phrases.filter(isMoreThanMark).flatMap((phrase) => phrase.blobs),
      letterHeight * 4,
    ),
    verticalRulesIn: pixelIndexOf(
      rules.filter((rule) => heightOf(rule) > widthOf(rule)),
      letterHeight * 8,
    ),
  };
  return { skew, rules, rows, cutOut: (row) => cutOut(row, surroundings) };
}

/** A selection or a marker's stroke lies within a line: letters stand no more than a space away from it. */
function withoutHighlights(panels: Rect[], blobs: Rect[], letterHeight: number): Rect[] {
  const near = pixelIndexOf(panels.length > 0 ? blobs : [], letterHeight * 4);
  const hasLetter = (area: Rect): boolean =>
    near(area).some((blob) => heightOf(blob) < letterHeight * 2 && widthOf(blob) > 2);
  const isTight = (panel: Rect, x: number): boolean =>
    hasLetter({ ...panel, left: x - letterHeight * 0.8, right: x - 1 }) &&
    hasLetter({ ...panel, left: x + 1, right: x + letterHeight * 0.8 });
  return panels.filter(
    (panel) =>
      heightOf(panel) > letterHeight * 3.2 || !(isTight(panel, panel.left) || isTight(panel, panel.right)),
  );
}
