import { components, countBelow, median, pairs, runsOf, sum } from '../../collections.ts';
import type { Rect } from '../../documents/ink.ts';
import {
  centreX,
  centreY,
  expand,
  heightOf,
  overlapX,
  overlapY,
  union,
  widthOf,
} from '../../geometry/rect.ts';
import type { Fragment } from '../fragment.ts';
import type { DraftCell, PageContext } from './table.ts';

/** The lines of a ruled grid, and whether each grid position has a border on its right and below it. */
export interface Lattice {
  xs: number[];
  ys: number[];
  borderRight: boolean[][];
  borderBelow: boolean[][];
}

// These distances are in ems.
const joinReach = 0.45;
const minCellSize = 0.6;
/** The fraction of a cell's side that rules must cover to count as a border. */
const minBorderCover = 0.55;
const maxGridSize = 40_000;

/** The grids that horizontal and vertical rules make where they meet. */
export function latticesOf({ rules, em }: PageContext): Lattice[] {
  const isHorizontal = (rule: Rect): boolean => rule.top === rule.bottom;
  const nets = components([...rules.vertical, ...rules.horizontal], (rule) =>
    (isHorizontal(rule) ? rules.verticalNear : rules.horizontalNear)(expand(rule, em * joinReach)),
  );
  return nets.flatMap((net) => {
    const whole = union(net);
    const positions = (values: number[]): number[] =>
      runsOf(
        values.sort((a, b) => a - b),
        (value, _, [first]) => value - first < em * minCellSize,
      ).map(median);
    const xs = positions([
      whole.left,
      whole.right,
      ...net.filter((rule) => !isHorizontal(rule)).map(centreX),
    ]);
    const ys = positions([whole.top, whole.bottom, ...net.filter(isHorizontal).map(centreY)]);
    if (xs.length < 3 || ys.length < 3 || xs.length * ys.length > maxGridSize) return [];
    const own = new Set(net);
    const reach = em * minCellSize;
    const hasRightBorder = (side: Rect): boolean =>
      sum(rules.verticalNear(expand(side, reach, 0)), (rule) => (own.has(rule) ? overlapY(rule, side) : 0)) >
      heightOf(side) * minBorderCover;
    const hasBottomBorder = (side: Rect): boolean =>
      sum(rules.horizontalNear(expand(side, 0, reach)), (rule) => overlapX(rule, side)) >
      widthOf(side) * minBorderCover;
    const places = pairs(ys).map(([top, bottom]) =>
      pairs(xs).map(([left, right]) => ({ left, top, right, bottom })),
    );
    return {
      xs,
      ys,
      borderRight: places.map((row) => row.map((place) => hasRightBorder({ ...place, left: place.right }))),
      borderBelow: places.map((row) => row.map((place) => hasBottomBorder({ ...place, top: place.bottom }))),
    };
  });
}

export function boundsOf({ xs, ys }: Lattice): Rect {
  return { left: xs[0] ?? 0, right: xs.at(-1) ?? 0, top: ys[0] ?? 0, bottom: ys.at(-1) ?? 0 };
}

/** Returns the index of the row or column, between grid lines, that contains a position. */
export const gridIndexOf = (lines: number[], position: number): number =>
  Math.max(0, Math.min(lines.length - 2, countBelow(lines, position) - 1));

/** Lists all cells, including empty ones. A cell extends right, and then down, until it meets a border. */
export function cellsOf({ xs, ys, borderRight, borderBelow }: Lattice, fragments: Fragment[]): DraftCell[] {
  const [width, height] = [xs.length - 1, ys.length - 1];
  const owners = new Array<DraftCell | undefined>(width * height);
  const slots: DraftCell[] = [];
  for (let row = 0; row < height; row++) {
    for (let first = 0; first < width; first++) {
      if (owners[row * width + first]) continue;
      const slot: DraftCell = { firstRow: row, lastRow: row, first, last: first, fragments: [] };
      while (slot.last + 1 < width && !borderRight[row]?.[slot.last] && !owners[row * width + slot.last + 1])
        slot.last++;
      const isOpenBelow = (at: number): boolean =>
        !borderBelow[at]?.slice(first, slot.last + 1).includes(true) &&
        !borderRight[at + 1]?.slice(first, slot.last).includes(true);
      while (slot.lastRow + 1 < height && isOpenBelow(slot.lastRow)) slot.lastRow++;
      for (let at = row; at <= slot.lastRow; at++)
        owners.fill(slot, at * width + first, at * width + slot.last + 1);
      slots.push(slot);
    }
  }
  for (const fragment of fragments)
    owners[gridIndexOf(ys, centreY(fragment)) * width + gridIndexOf(xs, centreX(fragment))]?.fragments.push(
      fragment,
    );
  return slots;
}

/** Adds vertical grid lines, without borders. */
export function withColumns(lattice: Lattice, added: number[]): Lattice {
  const xs = [...lattice.xs, ...added].sort((a, b) => a - b);
  const sources = pairs(xs).map(([left, right]) => ({
    column: gridIndexOf(lattice.xs, (left + right) / 2),
    isNew: added.includes(right),
  }));
  return {
    xs,
    ys: lattice.ys,
    borderRight: lattice.borderRight.map((row) =>
      sources.map(({ column, isNew }) => !isNew && row[column] === true),
    ),
    borderBelow: lattice.borderBelow.map((row) => sources.map(({ column }) => row[column] === true)),
  };
}

/** Adds horizontal grid lines. Each comes with a test of which columns get a border. */
export function withRows(lattice: Lattice, added: Map<number, (column: number) => boolean>): Lattice {
  const ys = [...lattice.ys, ...added.keys()].sort((a, b) => a - b);
  const sources = pairs(ys).map(([top, bottom]) => ({
    row: gridIndexOf(lattice.ys, (top + bottom) / 2),
    borders: added.get(bottom),
  }));
  return {
    xs: lattice.xs,
    ys,
    borderRight: sources.map(({ row }) => [...(lattice.borderRight[row] ?? [])]),
    borderBelow: sources.map(({ row, borders }) =>
      (lattice.borderBelow[row] ?? []).map((border, column) => borders?.(column) ?? border),
    ),
  };
}
