import type { GreyPicture } from '../../documents/ink.ts';
import { type Blob, heightOf, widthOf } from '../pixels/blobs.ts';
import { wipe } from '../pixels/transform.ts';
import { baselineAt, type Phrase } from './metrics.ts';

// In letter heights. A full stop is about twice this.
const dust = 0.1;

/** Wipes the specks that are too small to be any part of a letter. */
export function withoutDust(blobs: Blob[], ink: GreyPicture, letterHeight: number): Blob[] {
  const isDust = (blob: Blob): boolean =>
    Math.max(widthOf(blob), heightOf(blob)) < Math.min(4, letterHeight * dust);
  for (const blob of blobs.filter(isDust)) wipe(ink, blob);
  return blobs.filter((blob) => !isDust(blob));
}

/** A halftone is a crowd of specks at every height. Reading it takes as long as text and gives nothing. */
export function isTexture(phrase: Phrase, letterHeight: number): boolean {
  const isSmall = (blob: Blob): boolean =>
    heightOf(blob) < phrase.ascent * 0.35 && heightOf(blob) < letterHeight * 0.5;
  const specks = phrase.blobs.filter(
    (blob) =>
      isSmall(blob) &&
      widthOf(blob) < heightOf(blob) * 2 &&
      Math.abs(baselineAt(phrase, blob.left) - blob.bottom) > phrase.ascent * 0.15,
  );
  return specks.length > 10 + phrase.blobs.filter((blob) => !isSmall(blob)).length * 3;
}
