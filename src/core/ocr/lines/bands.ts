// Phrases are measured by the feet and tops of Latin letters. A Korean syllable or a Chinese character is a stack of
// parts, and Arabic and Devanagari have marks far above and below, so their lines come out in pieces, or too small.
import type { Rect } from '../../documents/ink.ts';
import { centreX, expand, heightOf, overlapX, overlapY, union, widthOf } from '../../geometry/rect.ts';
import { createSpatialIndex } from '../../geometry/spatial-index.ts';
import type { Blob } from '../pixels/blobs.ts';
import { best } from '../statistics.ts';
import { baselineAt, measure, type Phrase } from './metrics.ts';

// As shares of the taller piece's height. Two lines together would be at least twice as tall as one.
const [maxGrowth, maxGap, maxMarkGap, maxMarkHeight] = [1.5, 1, 0.25, 0.45];
// In ascents: a pair of dots or a hamza is smaller.
const maxMarkSize = 0.55;
// As shares of a band's height: the least that a believable ascent is, and what one that is not becomes.
const [minAscent, usualAscent] = [0.58, 0.82];

/** Joins the phrases that share a band of the page, and measures each by all of its ink. They take in the page's other `blobs` too. */
export function joinIntoBands(phrases: Phrase[], blobs: Blob[]): Phrase[] {
  const claimed = new Set(phrases.flatMap((phrase) => phrase.blobs));
  const loose = blobs.filter((blob) => !claimed.has(blob)).map((blob) => measure([blob]));
  const near = createSpatialIndex([...phrases, ...loose]);
  const taken = new Set<Phrase>();
  const bands: Phrase[] = [];
  for (const seed of phrases.toSorted((a, b) => inkOf(b) - inkOf(a))) {
    if (taken.has(seed)) continue;
    taken.add(seed);
    let band = seed;
    for (let isGrowing = true; isGrowing; ) {
      const reach = heightOf(band);
      const area = {
        left: band.left - reach * maxGap,
        right: band.right + reach * maxGap,
        top: band.top - reach * maxMarkGap,
        bottom: band.bottom + reach * maxMarkGap,
      };
      isGrowing = false;
      for (const other of near(area)) {
        if (taken.has(other) || !sharesBand(band, other)) continue;
        taken.add(other);
        band = measure([...band.blobs, ...other.blobs]);
        isGrowing = true;
      }
    }
    bands.push(band);
  }
  return withMarksMoved(bands).map(measuredByInk);
}

/** Between close lines, a dot belongs to the line whose letters are nearest to it. */
function withMarksMoved(bands: Phrase[]): Phrase[] {
  const parts = bands.flatMap((band) =>
    band.blobs.map((blob) => {
      const { left, top, right, bottom } = blob;
      return {
        left,
        top,
        right,
        bottom,
        blob,
        band,
        isMark: Math.max(widthOf(blob), heightOf(blob)) < band.ascent * maxMarkSize,
      };
    }),
  );
  const near = createSpatialIndex(parts.filter(({ isMark }) => !isMark));
  const blobsOf = new Map(bands.map((band) => [band, [] as Blob[]]));
  for (const { blob, band, isMark } of parts) {
    const nearness = (other: Rect): number =>
      -Math.hypot(Math.min(0, overlapX(blob, other)), Math.min(0, overlapY(blob, other)));
    const nearest = isMark ? best(near(expand(blob, band.ascent)), nearness) : undefined;
    blobsOf.get(nearest?.band ?? band)?.push(blob);
  }
  return [...blobsOf].flatMap(([band, blobs]) => {
    const isSame = blobs.length === band.blobs.length && blobs.every((blob, at) => blob === band.blobs[at]);
    return isSame ? [band] : blobs.length > 0 ? [measure(blobs)] : [];
  });
}

function inkOf({ blobs }: Phrase): number {
  return blobs.reduce((area, blob) => area + blob.area, 0);
}

function sharesBand(band: Phrase, other: Phrase): boolean {
  const [shorter, taller] = [
    Math.min(heightOf(band), heightOf(other)),
    Math.max(heightOf(band), heightOf(other)),
  ];
  // The rectangle around a sloping line takes in parts of its neighbours.
  if (
    Math.abs(extentOf(band).slope) * widthOf(band) > taller * 0.4 ||
    heightOf(union([band, other])) > taller * maxGrowth
  )
    return false;
  const isMark =
    heightOf(other) < heightOf(band) * maxMarkHeight &&
    widthOf(other) < heightOf(band) * 2 &&
    overlapX(band, other) > 0;
  return isMark || (overlapY(band, other) >= shorter * 0.4 && taller < heightOf(band) * 2.5);
}

/** The feet of these letters may suggest a slope that is not there. It stands only if it makes the line thinner. */
function extentOf(phrase: Phrase): { slope: number; top: number; bottom: number } {
  const extentAt = (slope: number): ReturnType<typeof extentOf> => {
    const drift = (blob: Blob): number => slope * (centreX(blob) - phrase.left);
    return {
      slope,
      top: Math.min(...phrase.blobs.map((blob) => blob.top - drift(blob))),
      bottom: Math.max(...phrase.blobs.map((blob) => blob.bottom - drift(blob))),
    };
  };
  const level = extentAt(0);
  return (
    best([level, extentAt(phrase.slope)], (one) => one.top - one.bottom - Number(one !== level)) ?? level
  );
}

export function measuredByInk(phrase: Phrase): Phrase {
  const { slope, top, bottom } = extentOf(phrase);
  const height = bottom - top;
  const baseline = slope === phrase.slope ? phrase.baseline : Math.round(baselineAt(phrase, centreX(phrase)));
  // What a row's cutout holds.
  const fits = baseline - top <= phrase.ascent * 1.3 && bottom - baseline <= phrase.ascent * 0.5;
  if (fits && phrase.ascent >= height * minAscent) return { ...phrase, slope, baseline };
  const ascent = height * usualAscent;
  return { ...phrase, slope, baseline: Math.round(top + ascent), ascent, shortAscent: ascent };
}
