import { best } from '../statistics.ts';
import type { LinePicture } from './line-picture.ts';

export type Span = [left: number, right: number];

/** The blank stretches between a line's first and last ink. */
export function gapsOf({ inked }: LinePicture): Span[] {
  const gaps: Span[] = [];
  for (let left = inked.indexOf(0, inked.indexOf(1)); left >= 0; ) {
    const right = inked.indexOf(1, left);
    if (right < 0) break;
    gaps.push([left, right]);
    left = inked.indexOf(0, right);
  }
  return gaps;
}

/** A word's own extent. The network announces a space a little off the gap, so each edge moves to the widest gap near it. */
export function inkBetween(line: LinePicture, gaps: Span[], from: number, to: number): Span {
  const gapNear = (x: number): Span | undefined => {
    const distance = ([left, right]: Span): number => Math.max(0, left - x, x - right);
    return best(
      gaps.filter((gap) => distance(gap) < line.ascent * 0.5),
      (gap) => gap[1] - gap[0] - distance(gap) * 0.7,
    );
  };
  const [first, last] = [line.inked.indexOf(1), line.inked.lastIndexOf(1) + 1];
  const left = from <= first ? first : (gapNear(from)?.[1] ?? from);
  const right = to >= last ? last : (gapNear(to)?.[0] ?? to);
  return right > left ? [left, right] : [Math.max(0, from), Math.max(to, from + 1)];
}

export interface InkShape {
  /** Above and below the baseline, in ascents. */
  rise: number;
  depth: number;
  /** The share of its bounding box that is ink. */
  density: number;
}

export function shapeBetween(
  { width, height, pixels, baseline, ascent }: LinePicture,
  [left, right]: Span,
): InkShape {
  let [top, bottom, area] = [height, 0, 0];
  for (let y = 0; y < height; y++) {
    for (let x = Math.ceil(left); x < right; x++) {
      if ((pixels[y * width + x] as number) < 110) continue;
      top = Math.min(top, y);
      bottom = y + 1;
      area++;
    }
  }
  return {
    rise: (baseline - top) / ascent,
    depth: (bottom - baseline) / ascent,
    density: area / ((right - left) * (bottom - top)),
  };
}
