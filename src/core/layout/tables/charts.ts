import { count, type Group, lastOf, median, minBy, runsOf } from '../../collections.ts';
import type { Rect } from '../../documents/ink.ts';
import { byTop, centreX, centreY, expand, union, widthOf } from '../../geometry/rect.ts';
import type { SpatialIndex } from '../../geometry/spatial-index.ts';
import { type Fragment, linesOf } from '../fragment.ts';
import type { PageContext } from './table.ts';

interface Tick extends Rect {
  value: number;
}

const minTicks = 4;
// These distances are in ems.
const alignment = 0.6;
const axisReach = 2.5;
const labelDepth = 3;

function tickOf({ text, left, top, right, bottom }: Rect & { text: string }): Tick[] {
  const digits = text.replace(/[,%$€£ ]/g, '').replace('−', '-');
  return /^-?\d*\.?\d+$/.test(digits) ? [{ left, top, right, bottom, value: Number(digits) }] : [];
}

/** Finds axis scales: evenly spaced numbers that decrease by equal steps. Runs of years are excluded. */
function scalesAmong(ticks: Tick[], positionOf: (tick: Tick) => number): Group<Tick>[] {
  const continuesScale = (tick: Tick, previous: Tick, [first, second]: Group<Tick>): boolean => {
    const step = previous.value - tick.value;
    if (!second) return step > 0;
    const spacing = (positionOf(tick) - positionOf(previous)) / (positionOf(second) - positionOf(first));
    return Math.abs(step / (first.value - second.value) - 1) < 0.01 && Math.abs(spacing - 1) < 0.15;
  };
  return runsOf(ticks, continuesScale).filter(
    (run) => run.length >= minTicks && !run.every(({ value }) => value > 1800 && value < 2100),
  );
}

/** Finds the areas of charts, whose values and legends line up and could be mistaken for table cells. */
export function plotsOf(
  fragments: Fragment[],
  near: SpatialIndex<Fragment>,
  { rules, em }: PageContext,
): Rect[] {
  const ticks = fragments.flatMap(tickOf).sort((a, b) => a.right - b.right);
  const scales = runsOf(ticks, (tick, previous) => tick.right - previous.right < em * alignment).flatMap(
    (flush) => scalesAmong(flush.sort(byTop), centreY),
  );
  return scales.flatMap((scale) => {
    const area = union(scale);
    const foot = lastOf(scale);
    const ends = rules.horizontalNear(expand({ ...foot, left: foot.right }, em * axisReach, 0));
    const axis = minBy(
      ends.filter((rule) => rule.left > foot.left && Math.abs(rule.top - centreY(foot)) < em / 2),
      (rule) => -widthOf(rule),
    );
    if (axis && widthOf(axis) > em * axisReach)
      return { ...area, top: area.top - em, right: axis.right, bottom: area.bottom + em * labelDepth };
    // Without an axis line, a scale differs from a table column only in having no rows beside it.
    const beside = scale.map((tick) =>
      near({ ...expand(tick, 0, -em / 3), left: tick.right + 1, right: Infinity }),
    );
    const usual = median(beside.map((row) => row.length));
    const hasRows =
      count(
        beside,
        (row) => row.length === usual && (usual > 1 || row.some((other) => tickOf(other).length === 0)),
      ) >=
      scale.length * 0.8;
    const isMirrored =
      scalesAmong(
        beside.flatMap((row) => row.slice(0, 1).flatMap(tickOf)),
        centreY,
      ).length > 0 && foot.value === 0;
    return hasRows ||
      (usual === 1 && !isMirrored && beside.every((row) => row.length === 1)) ||
      foot.value > 0
      ? []
      : union([area, ...beside.flat()]);
  });
}

/** Whether the last line counts up from zero, like the axis of a horizontal bar chart. */
export function endsInScale(fragments: Fragment[]): boolean {
  const words =
    linesOf(fragments)
      .at(-1)
      ?.flatMap((fragment) => fragment.words) ?? [];
  return scalesAmong(words.flatMap(tickOf).reverse(), centreX).some((scale) => lastOf(scale).value === 0);
}
