import { components, count, runsOf, sum } from '../collections.ts';
import type { Rect } from '../documents/ink.ts';
import {
  areaOf,
  expand,
  heightOf,
  holdsCentre,
  overlapX,
  overlapY,
  union,
  widthOf,
} from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import { pageRotationMatrix, transformRect } from '../layout/transform.ts';
import { type Drawing, paper } from './drawing.ts';
import type { Layer } from './layer.ts';

// Shares of the page.
const smallestPicture = 0.02;
const largestLogo = 0.06;
const margin = 0.16;
/** A picture that has this share of itself under words is their background. */
const backgroundCover = 0.1;
/** In points: a thinner picture is a line or a border. */
const thinnestPicture = 8;
/** Pixels per point below which no letters could be told apart. */
const lowestResolution = 0.4;
const fewestHiddenWords = 5;
const fewestOutlinesInRow = 5;
const fewestOutlines = 12;
const fewestOutlinesInMargin = 60;
/** A few odd signs in a sound page do not earn a render. */
const fewestGarbled = 12;

/** The parts of the upright page that may show text which its layer lacks. */
export function uncoveredAreas(drawing: Drawing, layer: Layer): Rect[] {
  if (layer.words.length + layer.asides.length === 0) {
    const isBlank =
      drawing.pictures.length + drawing.outlines.length + layer.garbled.length === 0 &&
      drawing.shapes.every(({ colour }) => colour === paper);
    return isBlank ? [] : [{ left: 0, top: 0, right: layer.width, bottom: layer.height }];
  }
  const upright = pageRotationMatrix(layer.turn, drawing.width, drawing.height);
  const pageArea = layer.width * layer.height;
  const isInMargin = (area: Rect): boolean =>
    area.bottom < layer.height * margin || area.top > layer.height * (1 - margin);
  const wordsNear = createSpatialIndex(layer.words);

  const sharp = drawing.pictures.filter((picture) => picture.resolution >= lowestResolution);
  const pictures = joined(sharp.map((picture) => transformRect(picture, upright))).filter((area) => {
    if (Math.min(widthOf(area), heightOf(area)) < thinnestPicture) return false;
    if (areaOf(area) < pageArea * (isInMargin(area) ? largestLogo : smallestPicture)) return false;
    const words = wordsNear(area).filter((word) => holdsCentre(area, word));
    return (
      count(words, (word) => word.invisible) < fewestHiddenWords &&
      sum(words, areaOf) < areaOf(area) * backgroundCover
    );
  });

  const rows = runsOf(
    drawing.outlines.map((outline) => transformRect(outline, upright)),
    isNextLetter,
  )
    .filter((row) => row.length >= fewestOutlinesInRow)
    .map((row) => ({ area: union(row), letters: row.length }))
    .filter(
      ({ area }) =>
        widthOf(area) > heightOf(area) * 2 && !wordsNear(area).some((word) => holdsCentre(area, word)),
    );
  const isLettering =
    sum(rows, (row) => row.letters) >= fewestOutlinesInMargin ||
    sum(rows, (row) => (isInMargin(row.area) ? 0 : row.letters)) >= fewestOutlines;
  const lettering = isLettering
    ? rows.map(({ area }) => expand(area, heightOf(area) * 4, heightOf(area) / 2))
    : [];

  const isGarbled = layer.garbled.length >= Math.min(fewestGarbled, layer.words.length);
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

/** Printer drivers cut one picture into strips. */
function joined(pictures: Rect[]): Rect[] {
  const near = createSpatialIndex(pictures);
  return components(pictures, (picture) => near(expand(picture, 1))).map(union);
}
