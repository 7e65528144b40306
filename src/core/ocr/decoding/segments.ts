import type { CellRun } from '../glyphs/cell-word.ts';
import { quantile } from '../statistics.ts';
import type { Speller } from './beam.ts';
import { gapsOf } from './extents.ts';
import type { LinePicture } from './line-picture.ts';
import { pixelsPerStep } from './network.ts';
import type { PlacedStrip } from './strip.ts';

/** A stretch of a line between two certain spaces. */
export interface Segment {
  left: number;
  right: number;
  cells?: CellRun;
}

const certainSpace = 0.9;
// Enough where the gap is as wide as the line's other spaces.
const faintSpace = 0.02;
// In ascents: no font sets two letters of a word this far apart.
const certainGap = 0.62;

/** On a grid the ink alone says where the words are. */
export function gridSegments(line: LinePicture): Required<Segment>[] {
  const runs: CellRun[] = [];
  for (const { left, right, pitch, origin } of line.grids) {
    let open: CellRun | undefined;
    for (let edge = origin + Math.ceil((left - origin) / pitch - 0.5) * pitch; edge < right; edge += pitch) {
      const middle = line.inked.subarray(
        Math.max(left, Math.round(edge + pitch * 0.22)),
        Math.min(right, Math.round(edge + pitch * 0.78)),
      );
      if (!middle.includes(1)) open = undefined;
      else if (open) open.count++;
      else {
        open = { left: edge, pitch, count: 1 };
        runs.push(open);
      }
    }
  }
  return runs.map((cells) => ({
    left: cells.left - cells.pitch / 2,
    right: cells.left + (cells.count + 0.5) * cells.pitch,
    cells,
  }));
}

/** Elsewhere a line is cut where the network is sure of a space, and at gaps too wide to be anything else. */
export function spacedSegments(
  line: LinePicture,
  strip: PlacedStrip,
  chances: Float32Array,
  { alphabet, space }: Speller,
): Segment[] {
  const cuts: number[] = [];
  const chanceAt = (step: number): number => chances[step * alphabet.size + space] ?? 0;
  for (let step = 0; step * pixelsPerStep < strip.width; step++) {
    const isPeak = chanceAt(step) >= chanceAt(step - 1) && chanceAt(step) > chanceAt(step + 1);
    const none = (1 - chanceAt(step - 1)) * (1 - chanceAt(step)) * (1 - chanceAt(step + 1));
    if (isPeak && none < 1 - certainSpace) cuts.push(strip.xAt(step + 0.5));
  }
  const slack = line.ascent * 0.25;
  const gaps = gapsOf(line).map(([left, right]) => ({
    left,
    right,
    isCut: cuts.some((x) => x > left - slack && x < right + slack),
  }));
  const widths = (isCut: boolean): number[] =>
    gaps.filter((gap) => gap.isCut === isCut).map(({ left, right }) => right - left);
  const likeSpace = Math.max(
    quantile(widths(true), 0.6) * 0.9,
    quantile(widths(false), 0.8) * 2,
    line.ascent * 0.28,
  );
  for (const { left, right } of gaps.filter(({ isCut }) => !isCut)) {
    const middle = Math.round(strip.stepAt((left + right) / 2));
    const hint = Math.max(...[-1, 0, 1].map((offset) => chanceAt(middle + offset)));
    const isForced =
      right - left >= line.ascent * certainGap || line.breaks.some((x) => x >= left && x <= right);
    if (isForced || (right - left >= likeSpace && hint > faintSpace)) cuts.push((left + right) / 2);
  }
  const edges = [0, ...cuts.filter((x) => x > 0).sort((a, b) => a - b), line.width];
  return edges.slice(1).map((right, index) => ({ left: edges[index] as number, right }));
}
