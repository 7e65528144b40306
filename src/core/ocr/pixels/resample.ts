import type { GreyPicture } from '../../documents/ink.ts';
import { clamp } from '../statistics.ts';

export interface Point {
  x: number;
  y: number;
}

export type PointMap = (point: Point) => Point;

// In pixels of the result. Within a cell the map is taken to be linear.
const cellSide = 16;
const maxSamplesPerSide = 4;

/** A new picture, each of whose points comes from where `toSource` says. Beyond the source, its edge goes on. */
export function resampled(
  source: GreyPicture,
  width: number,
  height: number,
  toSource: PointMap,
): GreyPicture {
  const result = { width, height, pixels: new Uint8Array(width * height) };
  const cornersAt = (y: number): Point[] =>
    Array.from({ length: Math.ceil(width / cellSide) + 1 }, (_, column) =>
      toSource({ x: column * cellSide, y }),
    );
  for (let [top, upper] = [0, cornersAt(0)]; top < height; top += cellSide) {
    const lower = cornersAt(top + cellSide);
    for (let column = 0; column * cellSide < width; column++)
      fillCell(source, result, column * cellSide, top, [
        upper[column],
        upper[column + 1],
        lower[column],
        lower[column + 1],
      ] as Corners);
    upper = lower;
  }
  return result;
}

type Corners = [topLeft: Point, topRight: Point, bottomLeft: Point, bottomRight: Point];

function fillCell(
  { width, height, pixels }: GreyPicture,
  result: GreyPicture,
  left: number,
  top: number,
  [a, b, c, d]: Corners,
): void {
  // Where the picture shrinks, each pixel is the mean of several samples.
  const samples = clamp(Math.round(Math.hypot(c.x - a.x, c.y - a.y) / cellSide), 1, maxSamplesPerSide);
  const steps = cellSide * samples;
  const columns = Math.min(cellSide, result.width - left);
  const sums = new Float32Array(cellSide);
  for (let row = 0; row < cellSide && top + row < result.height; row++) {
    sums.fill(0);
    for (let part = 0; part < samples; part++) {
      const down = (row * samples + part + 0.5) / steps;
      const startX = a.x + (c.x - a.x) * down;
      const startY = a.y + (c.y - a.y) * down;
      const stepX = (b.x + (d.x - b.x) * down - startX) / steps;
      const stepY = (b.y + (d.y - b.y) * down - startY) / steps;
      for (let column = 0, step = 0.5; column < columns; column++) {
        for (let sample = 0; sample < samples; sample++, step++) {
          if (samples > 2) {
            // So many samples need no interpolation, which takes most of the time.
            const nearest = clamp(startY + stepY * step, 0, height - 1) | 0;
            (sums[column] as number) += pixels[
              nearest * width + (clamp(startX + stepX * step, 0, width - 1) | 0)
            ] as number;
            continue;
          }
          const x = clamp(startX + stepX * step - 0.5, 0, width - 1);
          const y = clamp(startY + stepY * step - 0.5, 0, height - 1);
          const at = (y | 0) * width + (x | 0);
          const beside = x < width - 1 ? 1 : 0;
          const below = y < height - 1 ? at + width : at;
          const across = x - (x | 0);
          const upper = (pixels[at] as number) * (1 - across) + (pixels[at + beside] as number) * across;
          const lower =
            (pixels[below] as number) * (1 - across) + (pixels[below + beside] as number) * across;
          (sums[column] as number) += upper + (lower - upper) * (y - (y | 0));
        }
      }
    }
    for (let column = 0; column < columns; column++)
      result.pixels[(top + row) * result.width + left + column] =
        (sums[column] as number) / (samples * samples) + 0.5;
  }
}
