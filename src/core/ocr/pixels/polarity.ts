import type { GreyPicture } from '../../documents/ink.ts';
import { clamp, histogramQuantile } from '../statistics.ts';

const tileSide = 48;
const maxTiles = 400;
const edgeContrast = 12;
const decisive = 0.35;

/** Text covers less than its background, so it pulls a tile's mean away from the median, towards its own shade. */
export function isLightOnDark({ width, height, pixels }: GreyPicture): boolean {
  const [columns, rows] = [
    Math.max(1, Math.round(width / tileSide)),
    Math.max(1, Math.round(height / tileSide)),
  ];
  const stride = Math.ceil((columns * rows) / maxTiles);
  const counts = new Uint32Array(256);
  let [vote, voters] = [0, 0];
  for (let tile = 0; tile < columns * rows; tile += stride) {
    const [column, row] = [tile % columns, Math.floor(tile / columns)];
    const [left, right] = [
      Math.floor((column * width) / columns),
      Math.floor(((column + 1) * width) / columns),
    ];
    const [top, bottom] = [Math.floor((row * height) / rows), Math.floor(((row + 1) * height) / rows)];
    let [total, edges] = [0, 0];
    counts.fill(0);
    // Every other row tells as much.
    for (let y = top; y < bottom; y += 2) {
      for (let at = y * width + left, previous = pixels[at] as number; at < y * width + right; at++) {
        const value = pixels[at] as number;
        (counts[value] as number)++;
        total += value;
        if (Math.abs(value - previous) > edgeContrast) edges++;
        previous = value;
      }
    }
    const pull = total / ((right - left) * Math.ceil((bottom - top) / 2)) - histogramQuantile(counts, 0.5);
    vote += Math.sqrt(edges) * clamp(pull / 8, -1, 1);
    voters += Math.sqrt(edges) * clamp(Math.abs(pull) / 8, 0, 1);
  }
  // Letters as large as the tiles split the vote.
  return Math.abs(vote) > voters * decisive ? vote > 0 : hasDarkMargin({ width, height, pixels });
}

function hasDarkMargin({ width, height, pixels }: GreyPicture): boolean {
  const counts = new Uint32Array(256);
  for (let x = 0; x < width; x++)
    for (const y of [0, height - 1]) (counts[pixels[y * width + x] as number] as number)++;
  for (let y = 0; y < height; y++)
    for (const x of [0, width - 1]) (counts[pixels[y * width + x] as number] as number)++;
  const step = Math.ceil(pixels.length / 50_000) | 1;
  let total = 0;
  for (let at = 0; at < pixels.length; at += step) total += pixels[at] as number;
  return histogramQuantile(counts, 0.5) < total / Math.ceil(pixels.length / step);
}
