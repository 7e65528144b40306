import { components, count, runsOf, sum } from '../collections.ts';
import type { Rect } from '../documents/ink.ts';
import {
  areaOf,
  containsCentre,
  expand,
  heightOf,
  overlapX,
  overlapY,
  union,
  widthOf,
} from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import { pageRotationMatrix, transformRect } from '../layout/transform.ts';
import { type Drawing, pageColour } from './drawing.ts';
import type { TextLayer } from './text-layer.ts';

// These are fractions of the page's area or height.
const minPictureArea = 0.02;
const maxLogoArea = 0.06;
const margin = 0.16;
/** A picture with this fraction of its area under words is only their background. */
const backgroundCover = 0.1;
/** A picture thinner than this many points is a line or a border. */
const minPictureSide = 8;
/** Pixels per point below which no letters could be told apart. */
const minResolution = 0.4;
const minHiddenWords = 5;
const minOutlinesInRow = 5;
const minOutlines = 12;
const minOutlinesInMargin = 60;
/** A few garbled characters on an otherwise good page are not worth rendering it for OCR. */
const minGarbled = 12;

/**
 * Finds the areas of the upright page that need OCR, because they may show text that the text layer lacks.
 */
export function uncoveredAreas(drawing: Drawing, layer: TextLayer): Rect[] {
  if (layer.words.length + layer.rotated.length === 0) {
    const isBlank =
      drawing.pictures.length + drawing.outlines.length + layer.garbled.length === 0 &&
      drawing.shapes.every(({ colour }) => colour === pageColour);
    return isBlank ? [] : [{ left: 0, top: 0, right: layer.width, bottom: layer.height }];
  }
  const upright = pageRotationMatrix(layer.turn, drawing.width, drawing.height);
  const pageArea = layer.width * layer.height;
  const isInMargin = (area: Rect): boolean =>
    area.bottom < layer.height * margin || area.top > layer.height * (1 - margin);
  const wordsNear = createSpatialIndex(layer.words);

  const sharp = drawing.pictures.filter((picture) => picture.resolution >= minResolution);
  const pictures = mergeStrips(sharp.map((picture) => transformRect(picture, upright))).filter((area) => {
    if (Math.min(widthOf(area), heightOf(area)) < minPictureSide) return false;
    if (areaOf(area) < pageArea * (isInMargin(area) ? maxLogoArea : minPictureArea)) return false;
    const words = wordsNear(area).filter((word) => containsCentre(area, word));
    return (
      count(words, (word) => word.invisible) < minHiddenWords &&
      sum(words, areaOf) < areaOf(area) * backgroundCover
    );
  });

  const rows = runsOf(
    drawing.outlines.map((outline) => transformRect(outline, upright)),
    isNextLetter,
  )
    .filter((row) => row.length >= minOutlinesInRow)
    .map((row) => ({ area: union(row), letters: row.length }))
    .filter(
      ({ area }) =>
        widthOf(area) > heightOf(area) * 2 && !wordsNear(area).some((word) => containsCentre(area, word)),
    );
  const isLettering =
    sum(rows, (row) => row.letters) >= minOutlinesInMargin ||
    sum(rows, (row) => (isInMargin(row.area) ? 0 : row.letters)) >= minOutlines;
  const lettering = isLettering
    ? rows.map(({ area }) => expand(area, heightOf(area) * 4, heightOf(area) / 2))
    : [];

  const isGarbled = layer.garbled.length >= Math.min(minGarbled, layer.words.length);
  return [
    ...pictures,
    ...lettering,
    ...(isGarbled ? layer.garbled.map((glyph) => expand(glyph, heightOf(glyph) / 4)) : []),
  ];
}

function isNextLetter(outline: Rect, previous: Rect): boolean {
  const size = Math.max(heightOf(outline), heightOf(previous));
  return overlapY(outline, previous) > 0 && -overlapX(outline, previous) < size * 1.5;
}

/** Merges touching pictures, because printer drivers cut one picture into strips. */
function mergeStrips(pictures: Rect[]): Rect[] {
  const near = createSpatialIndex(pictures);
  return components(pictures, (picture) => near(expand(picture, 1))).map(union);
}
