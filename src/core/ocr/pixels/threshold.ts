import { quantile } from '../statistics.ts';
import type { Run } from './blobs.ts';
import { type InkMap, tileSide } from './ink.ts';
import { spread } from './transform.ts';

/** Marks what is dark compared with the darkest ink nearby, so that faint and strong text are both found. */
export function inkRuns({ width, height, pixels, floor, isPhotograph }: InkMap): Run[] {
  const tiles = { width: Math.ceil(width / tileSide), height: Math.ceil(height / tileSide) };
  const darkest = new Uint8Array(tiles.width * tiles.height);
  for (let y = 0; y < height; y++) {
    const row = Math.floor(y / tileSide) * tiles.width;
    for (let x = 0; x < width; x++) {
      const value = pixels[y * width + x] as number;
      if (value > floor && value > (darkest[row + ((x / tileSide) | 0)] as number))
        darkest[row + ((x / tileSide) | 0)] = value;
    }
  }
  // Print showing through from the other side is far fainter than the page's own.
  const typical = quantile(darkest.filter(Boolean), isPhotograph ? 0.85 : 0.7);
  // A lens blurs letters into each other, so their outline lies further up the slope.
  const [faintest, inkShare] = isPhotograph ? [0.25, 0.45] : [0.14, 0.38];
  const nearby = spread({ ...tiles, pixels: darkest }, 1, Math.max).pixels;
  const thresholds = nearby.map((value) =>
    Math.max(floor, typical * faintest, Math.min(value, typical) * inkShare),
  );

  // On a screen, a pale comment can stand right beside bright code. It is told from the code's soft edge by having
  // nothing much darker next to it.
  const pale = isPhotograph ? 255 : Math.max(floor, typical * 0.2);
  function isPaleStroke(x: number, y: number): boolean {
    const limit = (pixels[y * width + x] as number) / 0.5;
    for (let row = Math.max(0, y - 2); row <= Math.min(height - 1, y + 2); row++) {
      for (let column = Math.max(0, x - 2); column <= Math.min(width - 1, x + 2); column++) {
        if ((pixels[row * width + column] as number) > limit) return false;
      }
    }
    return true;
  }

  const runs: Run[] = [];
  for (let y = 0; y < height; y++) {
    const row = Math.floor(y / tileSide) * tiles.width;
    let open: Run | undefined;
    for (let tile = 0; tile < tiles.width; tile++) {
      const threshold = thresholds[row + tile] as number;
      const least = Math.min(threshold, pale);
      if ((darkest[row + tile] as number) <= least) continue;
      for (let x = tile * tileSide, end = Math.min(width, x + tileSide); x < end; x++) {
        const value = pixels[y * width + x] as number;
        if (value <= least || (value <= threshold && !isPaleStroke(x, y))) continue;
        if (open?.right === x) open.right++;
        else {
          open = { y, left: x, right: x + 1 };
          runs.push(open);
        }
      }
    }
  }
  return runs;
}
