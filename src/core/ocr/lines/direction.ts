import type { Rect } from '../../documents/ink.ts';
import { heightOf, widthOf } from '../../geometry/rect.ts';
import { best } from '../statistics.ts';
import { letterHeightOf } from './chains.ts';

const degree = Math.PI / 180;
const maxSkew = 20 * degree;
// Each line follows its own slope, so turning the picture for less would only blur it.
const minSkew = 0.25 * degree;
const maxSamples = 2500;

function letterSized(blobs: Rect[], height: number): Rect[] {
  return blobs.filter(
    (blob) => heightOf(blob) >= height * 0.5 && heightOf(blob) <= height * 2 && widthOf(blob) < height * 8,
  );
}

/** The slope along which the letters' feet pile up most sharply; 0 unless that is plain. */
export function skewOf(blobs: Rect[]): number {
  const height = letterHeightOf(blobs);
  const letters = letterSized(blobs, height);
  if (letters.length < 12) return 0;
  const stride = Math.ceil(letters.length / maxSamples);
  const feet = letters
    .filter((_, index) => index % stride === 0)
    .map((blob) => ({ x: (blob.left + blob.right) / 2, y: blob.bottom }));
  const reach = Math.max(...feet.map(({ x, y }) => x + y));

  function sharpness(angle: number, binHeight: number): number {
    const bins = new Float32Array(Math.ceil((reach * 2) / binHeight) + 4);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (const { x, y } of feet) {
      const position = (y * cos - x * sin + reach) / binHeight;
      const [bin, part] = [Math.floor(position), position % 1];
      // Spread over three bins, so that the score does not depend on where their borders fall.
      (bins[bin] as number) += (1 - part) ** 2 / 2;
      (bins[bin + 1] as number) += 0.5 + part - part ** 2;
      (bins[bin + 2] as number) += part ** 2 / 2;
    }
    let total = 0;
    for (const count of bins) total += count * count;
    return total;
  }

  function search(around: number, range: number, step: number, binHeight: number): number {
    const steps = Math.round(range / step);
    const angles = Array.from({ length: steps * 2 + 1 }, (_, index) => around + (index - steps) * step);
    return best(angles, (angle) => sharpness(angle, binHeight)) ?? 0;
  }

  const fineBin = height / 8;
  const skew = search(search(0, maxSkew, 0.4 * degree, height / 3), 0.6 * degree, 0.04 * degree, fineBin);
  const needed = letters.length < 60 ? 1.4 : 1.1;
  return Math.abs(skew) >= minSkew && sharpness(skew, fineBin) > sharpness(0, fineBin) * needed ? skew : 0;
}
