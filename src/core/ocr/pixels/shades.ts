import type { GreyPicture } from '../../documents/ink.ts';
import { best, sum } from '../statistics.ts';

export interface Shade {
  level: number;
  tolerance: number;
  /** It was drawn as one colour, unlike part of a gradient or of a photograph. */
  isExact: boolean;
}

const maxShades = 6;
const minShare = 0.002;
const [exactTolerance, looseTolerance] = [5, 22];
// From this far from the paper, a loose match cannot be mistaken for it.
const distinct = 80;

/** The shades that fill whole patches of a picture, the commonest first. */
export function flatShades(picture: GreyPicture): Shade[] {
  const counts = flatPatchCounts(picture);
  const around = (level: number, reach: number): number =>
    sum(counts.slice(Math.max(0, level - reach), level + reach + 1));
  const enough = Math.max(8, sum(counts) * minShare);
  const shades: Shade[] = [];
  for (let round = 0; round < maxShades * 4 && shades.length < maxShades; round++) {
    const level = best(counts.keys(), (candidate) =>
      counts[candidate] ? around(candidate, 2) + counts[candidate] : 0,
    ) as number;
    if (around(level, 2) < enough) break;
    const isExact = around(level, 1) > around(level, exactTolerance * 2) * 0.6;
    const isDistinct = Math.abs(level - (shades[0]?.level ?? level)) > distinct;
    const tolerance = isDistinct && !isExact ? looseTolerance : exactTolerance;
    if (shades.length === 0 || isExact || isDistinct) shades.push({ level, tolerance, isExact });
    counts.fill(0, Math.max(0, level - tolerance - 3), level + tolerance + 4);
  }
  return shades;
}

function flatPatchCounts({ width, height, pixels }: GreyPicture): number[] {
  const counts = new Array<number>(256).fill(0);
  const step = Math.max(2, Math.round(Math.sqrt((width * height) / 40_000)));
  const reach = 4;
  const offsets = Int32Array.of(reach, reach * width, reach * width + reach, 2 * width + 2);
  for (let y = 0; y < height - reach; y += step) {
    for (let x = 0; x < width - reach; x += step) {
      const at = y * width + x;
      const level = pixels[at] as number;
      let difference = 0;
      for (let index = 0; index < offsets.length; index++) {
        difference = Math.max(
          difference,
          Math.abs((pixels[at + (offsets[index] as number)] as number) - level),
        );
      }
      if (difference <= 4) (counts[level] as number)++;
    }
  }
  return counts;
}
