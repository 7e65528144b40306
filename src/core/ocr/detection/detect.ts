// Runs the learned detector over a picture, and traces the lines in its output.
import type { GreyPicture } from '../../documents/ink.ts';
import { dot, leastSquares } from '../least-squares.ts';
import { type Blob, blobsOf, runsBetween } from '../pixels/blobs.ts';
import { resampled } from '../pixels/resample.ts';
import { clamp, quantile } from '../statistics.ts';
import { lengthOf, mappedLine, type TextLine } from './text-line.ts';

/** Takes a picture whose sides are multiples of 32, and gives each pixel's chance, of 255, of being the middle of a line. */
export type RunDetector = (tile: GreyPicture) => Promise<GreyPicture>;

// Line heights in the detector's pixels: what it is given where it can be, and the range in which it does well.
const [idealHeight, minHeight, maxHeight] = [19, 13, 80];
const [firstPixels, maxPixels, maxScale] = [800_000, 8_000_000, 2.5];
// Tiles bound the memory, and spread the work over the threads.
const [tileSide, tileMargin] = [1024, 32];
// PaddleOCR's own settings.
const [minChance, minScore, unclipRatio] = [0.3, 0.55, 1.6];

/** `lineHeight` is that of the picture's smaller text, where it is known. */
export async function detectLines(
  picture: GreyPicture,
  run: RunDetector,
  lineHeight?: number,
): Promise<TextLine[]> {
  const scaleFor = (pixels: number): number => Math.sqrt(pixels / (picture.width * picture.height));
  const fitting = (height: number): number => Math.min(idealHeight / height, maxScale, scaleFor(maxPixels));
  if (lineHeight) return detectAtScale(picture, run, fitting(lineHeight));
  const scale = Math.min(1, scaleFor(firstPixels));
  const lines = await detectAtScale(picture, run, scale);
  const height = quantile(
    lines.map((line) => line.height),
    0.3,
  );
  const isIllSized = lines.length > 0 && (height * scale < minHeight || height * scale > maxHeight);
  return isIllSized && Math.abs(fitting(height) / scale - 1) > 0.2
    ? detectAtScale(picture, run, fitting(height))
    : lines;
}

async function detectAtScale(picture: GreyPicture, run: RunDetector, scale: number): Promise<TextLine[]> {
  const [width, height] = [Math.ceil(picture.width * scale), Math.ceil(picture.height * scale)];
  const chances = { width, height, pixels: new Uint8Array(width * height) };
  const columns = spansOf(width, Math.ceil(width / tileSide));
  const rows = spansOf(height, Math.ceil((height * width) / columns.length / (tileSide ** 2 / 3)));
  const tiles = rows.flatMap((row) => columns.map((column) => ({ row, column })));
  await Promise.all(
    tiles.map(async ({ row, column }) => {
      const tile = await run(
        resampled(picture, column.size, row.size, ({ x, y }) => ({
          x: (x + column.origin) / scale,
          y: (y + row.origin) / scale,
        })),
      );
      for (let y = row.from; y < row.to; y++) {
        const start = (y - row.origin) * tile.width - column.origin;
        chances.pixels.set(
          tile.pixels.subarray(start + column.from, start + column.to),
          y * width + column.from,
        );
      }
    }),
  );
  return blobsOf(runsBetween(chances, Math.ceil(minChance * 255), 255))
    .flatMap((blob) => traced(blob, chances) ?? [])
    .map((line) => mappedLine(line, ({ x, y }) => ({ x: x / scale, y: y / scale })))
    .filter((line) => line.score >= minScore && lengthOf(line) > 0);
}

/** Parts of a length, each with a tile of `size` from `origin` that covers it and a margin. */
function spansOf(
  length: number,
  count: number,
): { from: number; to: number; origin: number; size: number }[] {
  return Array.from({ length: count }, (_, index) => {
    const [from, to] = [Math.round((length * index) / count), Math.round((length * (index + 1)) / count)];
    const size = Math.ceil((to - from + (count > 1 ? tileMargin * 2 : 8)) / 32) * 32;
    return { from, to, size, origin: from - ((size - (to - from)) >> 1) };
  });
}

/** The detector marks a shrunken core of each line. This fits a curve to the core, and grows it back. */
function traced({ runs, area }: Blob, chances: GreyPicture): TextLine | undefined {
  if (area < 9) return undefined;
  const forEachPixel = (visit: (x: number, y: number) => void): void => {
    for (const { y, left, right } of runs) for (let x = left; x < right; x++) visit(x, y);
  };
  let [meanX, meanY, score, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  forEachPixel((x, y) => {
    meanX += x / area;
    meanY += y / area;
    score += (chances.pixels[y * chances.width + x] as number) / 255 / area;
  });
  forEachPixel((x, y) => {
    xx += (x - meanX) ** 2;
    xy += (x - meanX) * (y - meanY);
    yy += (y - meanY) ** 2;
  });
  // The shape of a letter or two says nothing of their direction.
  const spread = Math.hypot(xx - yy, xy * 2);
  const elongation = Math.sqrt((xx + yy + spread) / (xx + yy - spread + 1e-6));
  const axis = Math.atan2(xy * 2, xx - yy) / 2;
  const angle = elongation < (Math.abs(axis) > 1 ? 3 : 2.2) ? 0 : axis;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];

  const slices = new Map<number, { count: number; across: number }>();
  forEachPixel((x, y) => {
    const along = Math.round((x - meanX) * cos + (y - meanY) * sin);
    const slice = slices.get(along) ?? { count: 0, across: 0 };
    slice.count++;
    slice.across += (y - meanY) * cos - (x - meanX) * sin;
    slices.set(along, slice);
  });
  const [first, last] = [Math.min(...slices.keys()) - 0.5, Math.max(...slices.keys()) + 0.5];
  const length = last - first;
  const thickness = Math.max(
    area / length,
    quantile(
      [...slices.values()].map(({ count }) => count),
      0.6,
    ),
  );
  const margin = (length * thickness * unclipRatio) / (2 * (length + thickness));
  const height = thickness + margin * 2;

  const degree = clamp(Math.floor(length / height / 4), 0, 4);
  const termsAt = (along: number): number[] =>
    Array.from({ length: degree + 1 }, (_, power) => (clamp(along, first, last) / length) ** power);
  const curve = leastSquares(
    [...slices].map(([along, { count, across }]) => ({ terms: termsAt(along), target: across / count })),
    termsAt(0).fill(0),
  );
  // The core of a long line stops further short of its ends than of its top and bottom.
  const reach = margin * (degree > 0 ? 1.5 : 1.2);
  const intervals = Math.max(1, degree * 4);
  const points = Array.from({ length: intervals + 1 }, (_, index) => {
    const along = first - reach + ((length + reach * 2) * index) / intervals;
    const across = dot(curve, termsAt(along));
    return { x: meanX + 0.5 + along * cos - across * sin, y: meanY + 0.5 + along * sin + across * cos };
  });
  return { points, height, score };
}
