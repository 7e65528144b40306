import type { GreyPicture } from '../../documents/ink.ts';
import { quantile } from '../statistics.ts';
import { type Run, viewOf } from './blobs.ts';
import type { InkMap } from './ink.ts';
import { spread } from './transform.ts';

const tileBits = 4;
const tileSide = 1 << tileBits;
// As shares of the page's typical ink. Print showing through from the other side is fainter than `faintest`. A lens
// blurs letters into each other, so their outline lies further up the slope.
const onScreen = { typical: 0.7, faintest: 0.14, outline: 0.38, pale: 0.2 };
const onPaper = { typical: 0.85, faintest: 0.25, outline: 0.45, pale: 1 };

/** Marks what is dark compared with the darkest ink nearby, so that faint and strong text are both found. */
export function inkRuns(ink: InkMap): Run[] {
  const shares = ink.isPhotograph ? onPaper : onScreen;
  const darkest = darkestByTile(ink);
  const typical = quantile(
    darkest.pixels.filter((value) => value > ink.floor),
    shares.typical,
  );
  const least = Math.max(ink.floor, typical * shares.faintest);
  const thresholds = spread(darkest, 1, Math.max).pixels.map((nearby) =>
    Math.max(least, Math.min(nearby, typical) * shares.outline),
  );
  const pale = Math.max(ink.floor, typical * shares.pale) | 0;
  const runs: Run[] = [];
  for (let y = 0; y < ink.height; y++) addRowRuns(runs, ink, y, darkest, thresholds, pale);
  return runs;
}

function darkestByTile({ width, height, pixels }: GreyPicture): GreyPicture {
  const tiles = { width: Math.ceil(width / tileSide), height: Math.ceil(height / tileSide) };
  const darkest = new Uint8Array(tiles.width * tiles.height);
  const view = viewOf(pixels);
  for (let y = 0; y < height; y++)
    raiseTiles(darkest, (y >> tileBits) * tiles.width, view, y * width, width | 0);
  return { ...tiles, pixels: darkest };
}

function raiseTiles(
  darkest: Uint8Array,
  firstTile: number,
  view: DataView,
  row: number,
  width: number,
): void {
  for (let left = 0; left < width; left += 4) {
    if (left + 4 <= width && view.getInt32(row + left, true) === 0) continue;
    const tile = firstTile + (left >> tileBits);
    let most = darkest[tile] as number;
    for (let x = left; x < left + 4 && x < width && most < 255; x++)
      most = Math.max(most, view.getUint8(row + x));
    darkest[tile] = most;
  }
}

function addRowRuns(
  runs: Run[],
  ink: GreyPicture,
  y: number,
  darkest: GreyPicture,
  thresholds: Uint8Array,
  pale: number,
): void {
  const { width, pixels } = ink;
  const row = (y >> tileBits) * darkest.width;
  let open: Run | undefined;
  for (let tile = 0; tile < darkest.width; tile++) {
    const threshold = thresholds[row + tile] as number;
    const least = Math.min(threshold, pale);
    if ((darkest.pixels[row + tile] as number) <= least) continue;
    for (let x = tile << tileBits, end = Math.min(width, x + tileSide); x < end; x++) {
      const value = pixels[y * width + x] as number;
      if (value <= least || (value <= threshold && !isPaleStroke(ink, x, y))) continue;
      if (open?.right === x) open.right++;
      else {
        open = { y, left: x, right: x + 1 };
        runs.push(open);
      }
    }
  }
}

/** A pale comment can stand right beside bright code. Unlike the code's soft edge, it has nothing much darker next to it. */
function isPaleStroke({ width, height, pixels }: GreyPicture, x: number, y: number): boolean {
  const limit = (pixels[y * width + x] as number) * 2;
  for (let row = Math.max(0, y - 2); row <= Math.min(height - 1, y + 2); row++) {
    for (let column = Math.max(0, x - 2); column <= Math.min(width - 1, x + 2); column++) {
      if ((pixels[row * width + column] as number) > limit) return false;
    }
  }
  return true;
}
