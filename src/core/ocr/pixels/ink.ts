import type { GreyPicture } from '../../documents/ink.ts';
import { clamp, histogramQuantile } from '../statistics.ts';
import { viewOf } from './blobs.ts';
import { blurred, spread } from './transform.ts';

/** How much darker than its paper each pixel is: 0 is paper. */
export interface InkMap extends GreyPicture {
  /** Anything fainter is the paper's own grain. */
  floor: number;
  /** It came from a camera or a scanner, and not from a screen. */
  isPhotograph: boolean;
}

const tileSide = 16;
const minContrast = 16;
const grainy = 7;
const minPixelsForGrain = 15_000;
// In standard deviations of the grain.
const grainMargin = 4.5;

/** A picture with grain counts as a photograph in any case. */
export function inkMapOf(source: GreyPicture, isPhotograph: boolean): InkMap {
  // A tight crop of one word has too little paper to judge.
  const grain = source.pixels.length < minPixelsForGrain ? 0 : grainOf(source);
  const picture = grain > grainy ? blurred(source) : source;
  const { width, height, pixels } = picture;
  const side = (tileSide * clamp(Math.round(Math.min(width, height) / 1600), 1, 4)) | 0;
  // Closing wipes out strokes and keeps shadows and large shaded areas.
  const paper = spread(spread(paperByTile(picture, side), 2, Math.max), 2, Math.min);

  const ink = new Uint8Array(pixels.length);
  const view = viewOf(pixels);
  const levels = new Float32Array(paper.width + 2);

  for (let y = 0; y < height; y++) {
    const position = clamp((y + 0.5) / side - 0.5, 0, paper.height - 1);
    const [upper, lower] = [Math.floor(position) * paper.width, Math.ceil(position) * paper.width];
    for (let knot = 0; knot < levels.length; knot++) {
      const column = clamp(knot - 1, 0, paper.width - 1);
      const above = paper.pixels[upper + column] as number;
      levels[knot] = above + ((paper.pixels[lower + column] as number) - above) * (position % 1);
    }
    subtractRow(ink.subarray(y * width, (y + 1) * width), view, y * width, levels, side);
  }
  return {
    width,
    height,
    pixels: ink,
    isPhotograph: isPhotograph || grain > 0,
    floor: Math.max(minContrast, grain > 0 ? liftGrain(ink) * grainMargin : 0),
  };
}

/** `levels` are the paper's at the middle of each tile, with one more at each end. */
function subtractRow(ink: Uint8Array, view: DataView, row: number, levels: Float32Array, side: number): void {
  for (let knot = 0, x = 0; x < ink.length; knot++) {
    let level = levels[knot] as number;
    const slope = ((levels[knot + 1] as number) - level) / side;
    const end = Math.min(ink.length, knot * side + (side >> 1));
    const blank = Math.imul(level, 0x01010101);
    if (slope === 0) while (x + 4 <= end && view.getInt32(row + x, true) === blank) x += 4;
    for (; x < end; x++, level += slope) {
      const darker = (level | 0) - view.getUint8(row + x);
      if (darker > 0) ink[x] = darker;
    }
  }
}

/** Paper was measured at its lightest, so its grain shows as faint ink. Subtracts that, and returns its deviation. */
function liftGrain(ink: Uint8Array): number {
  const counts = new Uint32Array(256);
  for (let at = 0; at < ink.length; at += 7) (counts[ink[at] as number] as number)++;
  const middle = histogramQuantile(counts, 0.45);
  if (middle > 0) for (let at = 0; at < ink.length; at++) ink[at] = Math.max(0, (ink[at] as number) - middle);
  return Math.min(
    middle - histogramQuantile(counts, 0.14),
    (histogramQuantile(counts, 0.999) - middle) / (grainMargin * 2.5),
  );
}

/** The standard deviation of the noise, from differences between pixels two apart. Text hardly moves their median. */
function grainOf({ width, height, pixels }: GreyPicture): number {
  const counts = new Uint32Array(256);
  const step = Math.max(1, Math.floor((width * height) / 200_000)) | 1;
  for (let at = 2; at < pixels.length; at += step)
    (counts[Math.abs((pixels[at] as number) - (pixels[at - 2] as number))] as number)++;
  // Where this many neighbours are equal, the picture was drawn, not photographed.
  return (counts[0] as number) * step > pixels.length * 0.35 ? 0 : histogramQuantile(counts, 0.4) * 1.35;
}

/** The lightest 2 by 2 patch of each tile, from a sample of its rows. */
function paperByTile({ width, height, pixels }: GreyPicture, side: number): GreyPicture {
  const tiles = { width: Math.ceil(width / side), height: Math.ceil(height / side) };
  const lightest = new Uint8Array(tiles.width * tiles.height);
  // A small snip's gaps between letters are narrow; a page's margins are not.
  const step = side >> (pixels.length > 1_000_000 ? 2 : 3);
  for (let y = 0; y < height; y += step) {
    const below = y + 1 < height ? width : 0;
    const row = Math.floor(y / side) * tiles.width;
    for (let x = 0; x < width; x += step) {
      const at = y * width + x;
      const beside = at + Number(x + 1 < width);
      const level =
        ((pixels[at] as number) +
          (pixels[beside] as number) +
          (pixels[at + below] as number) +
          (pixels[beside + below] as number)) >>
        2;
      const tile = row + ((x / side) | 0);
      if (level > (lightest[tile] as number)) lightest[tile] = level;
    }
  }
  return { ...tiles, pixels: lightest };
}
