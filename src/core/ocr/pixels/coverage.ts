// Two quick tests on a picture's own pixels, which do not depend on how its ink was thresholded.
import type { GreyPicture, Rect } from '../../documents/ink.ts';
import { sum } from '../statistics.ts';

const [flatShadeCount, minFlatShare] = [6, 0.6];
const tileSide = 4;
const minContrast = 10;
// In tiles. Fewer are a speck, or the corners of a frame.
const minUnread = 3;

/** A drawn picture is mostly a few flat shades. One from a camera, or of a scene, is not. */
export function looksPhotographed({ pixels }: GreyPicture): boolean {
  const counts = new Array<number>(256).fill(0);
  const step = Math.ceil(pixels.length / 40_000) | 1;
  for (let at = 0; at < pixels.length; at += step) (counts[pixels[at] as number] as number)++;
  return sum(counts.toSorted((a, b) => b - a).slice(0, flatShadeCount)) < sum(counts) * minFlatShare;
}

/** Whether anything outside the areas has edges both across and down, as letters have and straight lines have not. */
export function hasMarksOutside(picture: GreyPicture, areas: Rect[]): boolean {
  const enough = minUnread * tileSide ** 2;
  return marksOutside(picture, areas, enough) >= enough;
}

/** The area of such marks in pixels, counted up to `enough`. */
export function marksOutside({ width, height, pixels }: GreyPicture, areas: Rect[], enough: number): number {
  const [columns, rows] = [Math.floor((width - 1) / tileSide), Math.floor((height - 1) / tileSide)];
  const covered = new Uint8Array(columns * rows);
  for (const { left, top, right, bottom } of areas) {
    const [from, to] = [
      Math.max(0, Math.floor(left / tileSide)),
      Math.min(columns, Math.ceil(right / tileSide)),
    ];
    for (let row = Math.max(0, Math.floor(top / tileSide)); row < Math.min(rows, bottom / tileSide); row++)
      if (to > from) covered.fill(1, row * columns + from, row * columns + to);
  }
  let unread = 0;
  for (let tile = 0; tile < covered.length && unread < enough; tile++) {
    if (covered[tile]) continue;
    const corner = (Math.floor(tile / columns) * width + (tile % columns)) * tileSide;
    let across = 0;
    let down = 0;
    for (let y = 0; y < tileSide; y++) {
      for (let at = corner + y * width, end = at + tileSide; at < end; at++) {
        across = Math.max(across, Math.abs((pixels[at] as number) - (pixels[at + 1] as number)));
        down = Math.max(down, Math.abs((pixels[at] as number) - (pixels[at + width] as number)));
      }
    }
    if (Math.min(across, down) >= minContrast) unread += tileSide ** 2;
  }
  return unread;
}
