import type { GreyPicture } from './ink.ts';

interface Tiles {
  columns: number;
  rows: number;
  darkest: Uint8Array;
  lightest: Uint8Array;
  mean: Float32Array;
}

const smallestTile = 8;
const [minContrast, minShare] = [40, 0.3];

/**
 * Whether a picture might hold a QR or bar code, far quicker than searching it. A code is a patch that is about half
 * ink all over; print is mostly paper. Larger tiles find larger codes.
 */
export function mayHoldCode(picture: GreyPicture): boolean {
  const { width: columns, height: rows, pixels } = picture;
  let tiles = merged({ columns, rows, darkest: pixels, lightest: pixels, mean: pixels }, smallestTile);
  for (; tiles.columns >= 2 && tiles.rows >= 2; tiles = merged(tiles, 2)) if (hasPatch(tiles)) return true;
  return false;
}

function merged(fine: Omit<Tiles, 'mean'> & { mean: ArrayLike<number> }, side: number): Tiles {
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

/** Three tiles by two, either way up. */
function hasPatch({ columns, rows, darkest, lightest, mean }: Tiles): boolean {
  const mixed = darkest.map((low, tile) => {
    const range = (lightest[tile] as number) - low;
    const share = ((mean[tile] as number) - low) / range;
    return Number(range >= minContrast && share >= minShare && share <= 1 - minShare);
  });
  const isSquare = (row: number, column: number): boolean =>
    row + 1 < rows &&
    column + 1 < columns &&
    [0, 1, columns, columns + 1].every((offset) => mixed[row * columns + column + offset]);
  for (let tile = mixed.indexOf(1); tile >= 0; tile = mixed.indexOf(1, tile + 1)) {
    const [row, column] = [Math.floor(tile / columns), tile % columns];
    if (isSquare(row, column) && (isSquare(row + 1, column) || isSquare(row, column + 1))) return true;
  }
  return false;
}
