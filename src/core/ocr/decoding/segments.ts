import type { Speller } from './beam.ts';
import type { LinePicture } from './line-picture.ts';
import type { PlacedStrip } from './strip.ts';

/** A stretch of a line between two certain spaces. */
export interface Segment {
  left: number;
  right: number;
  cells?: { left: number; pitch: number; count: number };
}

const certainSpace = 0.9;
// In ascents: no font sets two letters of a word this far apart.
const certainGap = 0.62;

/** On a grid the ink alone says where the words are. */
export function gridSegments(line: LinePicture): Segment[] {
  const segments: Segment[] = [];
  for (const { left, right, pitch, origin } of line.grids) {
    let open: Segment['cells'];
    for (let edge = origin + Math.ceil((left - origin) / pitch - 0.5) * pitch; edge < right; edge += pitch) {
      const middle = line.inked.subarray(Math.max(left, Math.round(edge + pitch * 0.22)), Math.min(right, Math.round(edge + pitch * 0.78)));
      if (!middle.includes(1)) open = undefined;
      else if (open) open.count++;
      else {
        open = { left: edge, pitch, count: 1 };
        segments.push({ left: 0, right: 0, cells: open });
      }
    }
  }
  return segments.map(({ cells }) => {
    const { left, pitch, count } = cells as NonNullable<Segment['cells']>;
    return { left: left - pitch / 2, right: left + (count + 0.5) * pitch, cells };
  });
}

/** Elsewhere a line is cut where the network is sure of a space, and at gaps too wide to be anything else. */
export function spacedSegments(line: LinePicture, strip: PlacedStrip, chances: Float32Array, { alphabet, space }: Speller): Segment[] {
  const cuts: number[] = [];
  const chanceAt = (step: number): number => chances[step * alphabet.size + space] ?? 0;
  for (let step = 0; step * 3 < strip.width; step++) {
    const isPeak = chanceAt(step) >= chanceAt(step - 1) && chanceAt(step) > chanceAt(step + 1);
    const none = (1 - chanceAt(step - 1)) * (1 - chanceAt(step)) * (1 - chanceAt(step + 1));
    if (isPeak && none < 1 - certainSpace) cuts.push(strip.xAt(step + 0.5));
  }
  const certain = gapsOf(line).filter(([left, right]) => right - left >= line.ascent * certainGap || line.breaks.some((x) => x >= left && x <= right));
  const slack = line.ascent * 0.25;
  for (const [left, right] of certain) {
    if (!cuts.some((x) => x > left - slack && x < right + slack)) cuts.push((left + right) / 2);
  }
  const edges = [0, ...cuts.filter((x) => x > 0).sort((a, b) => a - b), line.width];
  return edges.slice(1).map((right, index) => ({ left: edges[index] as number, right }));
}

/** The blank stretches between a line's first and last ink. */
export function gapsOf({ inked }: LinePicture): [left: number, right: number][] {
  const gaps: [number, number][] = [];
  for (let left = inked.indexOf(0, inked.indexOf(1)); left >= 0; ) {
    const right = inked.indexOf(1, left);
    if (right < 0) break;
    gaps.push([left, right]);
    left = inked.indexOf(0, right);
  }
  return gaps;
}
