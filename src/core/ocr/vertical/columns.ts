// Finds the columns of vertical Chinese, Japanese or Korean, and the characters in them.
import type { GreyPicture, Rect } from '../../documents/ink.ts';
import { heightOf, widthOf } from '../../geometry/rect.ts';
import { best, histogramQuantile, quantile } from '../statistics.ts';

export interface Columns {
  /** The width of a full column, which is about that of a character. */
  em: number;
  /** The shade of the background. */
  paper: number;
  /** A square for each character, with the rectangle around its ink. */
  cells: { square: Rect; ink: Rect }[];
}

type Run = [from: number, to: number];

const minEm = 8;
// In ems: the shortest column that shows a direction, and the widest gap between two characters of a column.
const [minLength, maxGap] = [2.5, 0.3];
const pitches = [1, 1.04, 1.08, 1.12, 1.17, 1.23, 1.3];

/** Undefined unless the ink stands in columns on a plain background, closer down them than across. */
export function columnsOf({ width, height, pixels }: GreyPicture): Columns | undefined {
  const shades = new Uint32Array(256);
  for (const shade of pixels) (shades[shade] as number)++;
  const paper = histogramQuantile(shades, 0.5);
  const contrast = Math.max(
    paper - histogramQuantile(shades, 0.002),
    histogramQuantile(shades, 0.998) - paper,
  );
  /** How many pixels of ink each column and each row of an area has. */
  function profilesOf({ left, top, right, bottom }: Rect): { across: Uint32Array; down: Uint32Array } {
    const [across, down] = [new Uint32Array(width), new Uint32Array(height)];
    for (let y = Math.max(0, top); y < Math.min(height, bottom); y++)
      for (let x = left; x < right; x++) {
        if (Math.abs((pixels[y * width + x] as number) - paper) <= contrast * 0.35) continue;
        (across[x] as number)++;
        (down[y] as number)++;
      }
    return { across, down };
  }

  const { across } = profilesOf({ left: 0, top: 0, right: width, bottom: height });
  const [from = 0, to = 0] =
    best(runsOf(across, 0), ([a, b]) => across.subarray(a, b).reduce((all, count) => all + count)) ?? [];
  const em = to - from;
  if (em < minEm || em * minLength > height) return undefined;
  const columns = runsOf(across, em * 0.15).map(([left, right]) => ({
    left,
    right,
    down: profilesOf({ left, right, top: 0, bottom: height }).down,
  }));
  const gaps = columns.flatMap(({ down }) =>
    runsOf(down, 0).flatMap(([start], at, runs) => (at ? start - (runs[at - 1] as Run)[1] : [])),
  );
  const isLong = columns.some(({ down }) =>
    runsOf(down, em).some(([top, bottom]) => bottom - top >= em * minLength),
  );
  if (
    !isLong ||
    quantile(gaps, 0.5) > em * maxGap ||
    columns.some(({ left, right }) => right - left > em * 2)
  )
    return undefined;

  const cells = columns.flatMap(({ left, right, down }) => {
    const cuts =
      best(
        pitches.map((pitch) => cutsOf(down, Math.max(right - left, em / 2) * pitch)),
        ({ cost }) => -cost,
      )?.cuts ?? [];
    return cuts.slice(1).flatMap((bottom, index) => {
      const square = { left, right, top: cuts[index] as number, bottom };
      const own = profilesOf(square);
      const [[x], [y]] = [runsOf(own.across, width), runsOf(own.down, height)];
      return x && y ? [{ square, ink: { left: x[0], right: x[1], top: y[0], bottom: y[1] } }] : [];
    });
  });
  return {
    em: quantile(
      cells.map(({ square }) => Math.min(widthOf(square), heightOf(square))),
      0.9,
    ),
    paper,
    cells,
  };
}

/** The stretches with ink, joined across gaps no longer than `gap`. */
function runsOf(profile: Uint32Array, gap: number): Run[] {
  const runs: Run[] = [];
  for (const [at, count] of profile.entries()) {
    const last = runs.at(-1);
    if (count > 0 && last && at - last[1] <= gap) last[1] = at + 1;
    else if (count > 0) runs.push([at, at + 1]);
  }
  return runs;
}

/** Cuts a column into cells as near to `pitch` as can be, through as little ink as can be. Characters such as 三 have gaps too. */
function cutsOf(profile: Uint32Array, pitch: number): { cuts: number[]; cost: number } {
  const [first, last] = [profile.findIndex(Boolean), profile.findLastIndex(Boolean) + 1];
  const origin = first - Math.ceil(pitch * 0.7);
  const length = last + Math.ceil(pitch) - origin;
  const [costs, previous] = [
    new Float64Array(length).fill(Number.POSITIVE_INFINITY),
    new Int32Array(length).fill(-1),
  ];
  costs.fill(0, 0, first - origin + 1);
  for (let at = first - origin + 1; at < length; at++) {
    const crossing = Math.min(profile[origin + at] ?? 0, profile[origin + at - 1] ?? 0) / pitch;
    for (let from = Math.max(0, Math.floor(at - pitch * 1.4)); from <= at - pitch * 0.6; from++) {
      const cost = (costs[from] as number) + ((at - from) / pitch - 1) ** 2 * 4 + crossing;
      if (cost < (costs[at] as number)) [costs[at], previous[at]] = [cost, from];
    }
  }
  const ends = Array.from({ length: Math.ceil(pitch) }, (_, index) => last - origin + index);
  const end = best(ends, (at) => -(costs[at] as number)) ?? 0;
  const cuts: number[] = [];
  for (let at = end; at >= 0; at = previous[at] as number) cuts.unshift(origin + at);
  return { cuts, cost: costs[end] as number };
}
