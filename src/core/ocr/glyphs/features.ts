import type { GreyPicture } from '../../documents/ink.ts';

/** The printable ASCII characters, less the space. */
export const glyphs = Array.from({ length: 94 }, (_, index) => String.fromCharCode(33 + index));

const [columns, rows] = [12, 20];
export const featureCount = columns * rows;

// The window takes in a little of the neighbours, in cells, and the tallest brackets, in ascents.
const [beside, above, below] = [0.1, 1.22, 0.42];
const samples = [0.25, 0.75];

export interface GlyphCell {
  left: number;
  pitch: number;
  baseline: number;
  ascent: number;
}

/** A character cell as a small picture of fixed size, from 0 to 1 whatever its contrast. */
export function cellFeatures(
  { width, height, pixels }: GreyPicture,
  { left, pitch, baseline, ascent }: GlyphCell,
): Float32Array {
  const features = new Float32Array(featureCount);
  const [stepX, stepY] = [(pitch * (1 + beside * 2)) / columns, (ascent * (above + below)) / rows];
  const pixel = (x: number, y: number): number =>
    x < 0 || y < 0 || x >= width || y >= height ? 0 : (pixels[y * width + x] as number);
  let darkest = 1;
  for (let index = 0; index < featureCount; index++) {
    let total = 0;
    for (const offset of samples) {
      const x = left - pitch * beside + ((index % columns) + offset) * stepX - 0.5;
      const y = baseline - ascent * above + (Math.floor(index / columns) + offset) * stepY - 0.5;
      const [column, row] = [Math.floor(x), Math.floor(y)];
      const upper = pixel(column, row) + (pixel(column + 1, row) - pixel(column, row)) * (x - column);
      const lower =
        pixel(column, row + 1) + (pixel(column + 1, row + 1) - pixel(column, row + 1)) * (x - column);
      total += upper + (lower - upper) * (y - row);
    }
    features[index] = total;
    darkest = Math.max(darkest, total);
  }
  return features.map((value) => (value < darkest * 0.06 ? 0 : value / darkest));
}
