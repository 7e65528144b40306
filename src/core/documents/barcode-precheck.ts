import type { GreyPicture } from './ink.ts';

interface Tiles {
  columns: number;
  rows: number;
  darkest: Uint8Array;
  lightest: Uint8Array;
  mean: Float32Array;
}

/** A block of tiles to look for. `mixed` is how many of its tiles must be about half dark. */
interface Patch {
  columns: number;
  rows: number;
  mixed: number;
}

const smallPatches: Patch[] = [
  { columns: 3, rows: 2, mixed: 6 },
  { columns: 2, rows: 3, mixed: 6 },
];
// A scanned page has so many letters that some always form a small patch, so it needs a larger one.
const largePatches: Patch[] = [{ columns: 4, rows: 4, mixed: 14 }];
const largePicturePixels = 2_500_000;
const smallestTile = 8;
const [minContrast, minShare] = [40, 0.3];

/**
 * A quick test of whether a picture may hold a QR code or barcode, to avoid the slow full scan. A code is
 * about half dark all over, while text is mostly background. Larger tiles find larger codes.
 */
export function mayHoldBarcode(picture: GreyPicture): boolean {
  const { width: columns, height: rows, pixels } = picture;
  // A portrait picture is probably a page, which has far more letters than a screenshot of the same size.
  const patches = pixels.length > largePicturePixels / (rows > columns ? 2 : 1) ? largePatches : smallPatches;
  let tiles = downsample({ columns, rows, darkest: pixels, lightest: pixels, mean: pixels }, smallestTile);
  for (; tiles.columns >= 2 && tiles.rows >= 2; tiles = downsample(tiles, 2))
    if (patches.some((patch) => hasPatch(tiles, patch))) return true;
  return false;
}

function downsample(fine: Omit<Tiles, 'mean'> & { mean: ArrayLike<number> }, side: number): Tiles {
  const [columns, rows] = [Math.floor(fine.columns / side), Math.floor(fine.rows / side)];
  const [darkest, lightest] = [new Uint8Array(columns * rows), new Uint8Array(columns * rows)];
  const mean = new Float32Array(columns * rows);
  for (let tile = 0; tile < mean.length; tile++) {
    let at = Math.floor(tile / columns) * side * fine.columns + (tile % columns) * side;
    let low = 255;
    let high = 0;
    let sum = 0;
    for (let line = 0; line < side; line++, at += fine.columns - side) {
      for (const end = at + side; at < end; at++) {
        low = Math.min(low, fine.darkest[at] as number);
        high = Math.max(high, fine.lightest[at] as number);
        sum += fine.mean[at] as number;
      }
    }
    darkest[tile] = low;
    lightest[tile] = high;
    mean[tile] = sum / (side * side);
  }
  return { columns, rows, darkest, lightest, mean };
}

function hasPatch({ columns, rows, darkest, lightest, mean }: Tiles, patch: Patch): boolean {
  const mixed = darkest.map((low, tile) => {
    const range = (lightest[tile] as number) - low;
    const share = ((mean[tile] as number) - low) / range;
    return Number(range >= minContrast && share >= minShare && share <= 1 - minShare);
  });
  for (let corner = mixed.indexOf(1); corner >= 0; corner = mixed.indexOf(1, corner + 1)) {
    if ((corner % columns) + patch.columns > columns || corner / columns >= rows - patch.rows + 1) continue;
    let count = 0;
    for (let row = 0; row < patch.rows; row++)
      for (let column = 0; column < patch.columns; column++)
        count += mixed[corner + row * columns + column] as number;
    if (count >= patch.mixed) return true;
  }
  return false;
}
