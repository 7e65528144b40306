import { median } from '../collections.ts';
import type { GreyPicture, Rect } from '../documents/ink.ts';
import { intersection } from '../geometry/rect.ts';

const white = 255;

function wholePixels(area: Rect, { width, height }: GreyPicture): Rect {
  const { left, top, right, bottom } = intersection(area, { left: 0, top: 0, right: width, bottom: height });
  return { left: Math.floor(left), top: Math.floor(top), right: Math.ceil(right), bottom: Math.ceil(bottom) };
}

/** Returns a copy of the picture that is white outside the areas. */
export function keepOnly(picture: GreyPicture, areas: Rect[]): GreyPicture {
  const { width, height } = picture;
  const pixels = new Uint8Array(width * height).fill(white);
  for (const area of areas) {
    const { left, top, right, bottom } = wholePixels(area, picture);
    for (let y = top; y < bottom && left < right; y++)
      pixels.set(picture.pixels.subarray(y * width + left, y * width + right), y * width + left);
  }
  return { width, height, pixels };
}

/**
 * Paints over each area with the surrounding shade, since OCR would read a white patch on dark as a
 * character.
 */
export function blankOut(picture: GreyPicture, areas: Rect[]): void {
  const { width, pixels } = picture;
  for (const area of areas) {
    const { left, top, right, bottom } = wholePixels(area, picture);
    if (left >= right || top >= bottom) continue;
    const border = [top, bottom - 1].flatMap((y) => [
      ...pixels.subarray(y * width + left, y * width + right),
    ]);
    const shade = median(border);
    for (let y = top; y < bottom; y++) pixels.fill(shade, y * width + left, y * width + right);
  }
}
