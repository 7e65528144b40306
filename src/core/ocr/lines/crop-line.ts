// Prepares a line that the detector found for Tesseract's networks, which need dark ink on plain paper and a known size.
import type { GreyPicture } from '../../documents/ink.ts';
import { centreY, heightOf } from '../../geometry/rect.ts';
import { blobsOf } from '../pixels/blobs.ts';
import { inkMapOf } from '../pixels/ink.ts';
import { inkRuns } from '../pixels/threshold.ts';
import { measuredByInk } from './bands.ts';
import { type Cutout, cutOut } from './cutout.ts';
import { measure } from './metrics.ts';
import type { Row } from './rows.ts';

/** `crop` has the line along its middle, `lineHeight` tall, with some of what is above and below. */
export function rowInCrop(
  crop: GreyPicture,
  lineHeight: number,
  isLightOnDark: boolean,
  needsBands: boolean,
): { row: Row; cutout: Cutout } | undefined {
  const ink = inkMapOf(
    isLightOnDark ? { ...crop, pixels: crop.pixels.map((shade) => 255 - shade) } : crop,
    true,
  );
  const blobs = blobsOf(inkRuns(ink));
  // What reaches the top or bottom is background, or belongs to another line.
  const own = blobs.filter(
    (blob) =>
      blob.top > 0 &&
      blob.bottom < crop.height &&
      Math.abs(centreY(blob) - crop.height / 2) < lineHeight * 0.45,
  );
  if (!own.some((blob) => heightOf(blob) > lineHeight * 0.25)) return undefined;
  const phrase = needsBands ? measuredByInk(measure(own)) : measure(own);
  if (phrase.ascent < lineHeight * 0.25) return undefined;
  const row = {
    phrases: [phrase],
    ascent: phrase.ascent,
    mayBeShort: phrase.shortAscent > phrase.ascent * 0.86,
  };
  return { row, cutout: cutOut(row, { ink, claimedIn: () => blobs, verticalRulesIn: () => [] }) };
}
