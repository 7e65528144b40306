import type { GreyPicture } from '../documents/ink.ts';
import type { Matrix } from '../layout/transform.ts';

const white = 255;
/** Source pixels per output pixel. Outside this range, proper interpolation or filtering is needed. */
const ratios = { min: 0.98, same: 1.02, max: 4 };

/** For each sample along one side of the result, its offset in the source, or -1 beyond its edge. */
interface Axis {
  offsets: Int32Array;
  samples: number;
}

/**
 * Draws a picture on white, using a PDF image matrix (the unit square, with y upwards). Returns undefined
 * unless the picture is axis-aligned, and at its own size or somewhat smaller.
 */
export function placedPicture(
  source: GreyPicture,
  [a, b, c, d, e, f]: Matrix,
  width: number,
  height: number,
): GreyPicture | undefined {
  const isUpright = Math.abs(b) + Math.abs(c) < 0.5;
  if (!isUpright && Math.abs(a) + Math.abs(d) >= 0.5) return undefined;
  const alongRows = (length: number, start: number, extent: number) =>
    axisOf(length, start, extent, source.width, 1);
  const downColumns = (length: number, start: number, extent: number) =>
    axisOf(length, start + extent, -extent, source.height, source.width);
  const across = isUpright ? alongRows(width, e, a) : downColumns(width, e, c);
  const down = isUpright ? downColumns(height, f, d) : alongRows(height, f, b);
  if (!across || !down) return undefined;

  const pixels = new Uint8Array(width * height);
  const sums = new Uint16Array(width);
  const { offsets, samples } = across;
  const [from, total] = [source.pixels, samples * down.samples];
  for (let y = 0; y < height; y++) {
    sums.fill(0);
    for (const row of down.offsets.subarray(y * down.samples, (y + 1) * down.samples)) {
      for (let x = 0, at = 0; x < width; x++) {
        let sum = sums[x] as number;
        for (const end = at + samples; at < end; at++) {
          const column = offsets[at] as number;
          sum += row < 0 || column < 0 ? white : (from[row + column] as number);
        }
        sums[x] = sum;
      }
    }
    pixels.set(total === 1 ? sums : sums.map((sum) => sum / total), y * width);
  }
  return { width, height, pixels };
}

function axisOf(
  length: number,
  start: number,
  extent: number,
  count: number,
  stride: number,
): Axis | undefined {
  const ratio = count / Math.abs(extent);
  if (!(ratio >= ratios.min && ratio <= ratios.max)) return undefined;
  const samples = Math.ceil(ratio / ratios.same);
  const offsets = new Int32Array(length * samples).map((_, at) => {
    const index = Math.floor((((at + 0.5) / samples - start) / extent) * count);
    return index >= 0 && index < count ? index * stride : -1;
  });
  return { offsets, samples };
}

/** Converts RGB or RGBA pixels to greyscale. */
export function luminance(colours: Uint8Array, bytesPerPixel: number): Uint8Array {
  const pixels = new Uint8Array(Math.floor(colours.length / bytesPerPixel));
  for (let at = 0, from = 0; at < pixels.length; at++, from += bytesPerPixel) {
    const red = colours[from] as number;
    const green = colours[from + 1] as number;
    const blue = colours[from + 2] as number;
    pixels[at] = (red * 77 + green * 150 + blue * 29) >> 8;
  }
  return pixels;
}
