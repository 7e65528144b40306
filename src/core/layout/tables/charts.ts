import { count, pairs } from '../collections.ts';
import type { Fragment } from '../fragment.ts';
import { linesOf } from '../fragment.ts';

const fewestTicks = 4;

/** Whether the leftmost texts count down in even steps, as the scale of a chart does. */
export function hasScale(fragments: Fragment[]): boolean {
  const lines = linesOf(fragments);
  const ticks = lines
    .map(([first]) => first.text.replace(/[,%$€£ ]/g, '').replace('−', '-'))
    .filter((text) => /^-?\d+(\.\d+)?$/.test(text))
    .map(Number);
  const steps = pairs(ticks).map(([above, below]) => Number((above - below).toPrecision(6)));
  // Years and ranks count down by one.
  const even = count(pairs(steps), ([a, b]) => a > 0 && a === b && (a !== 1 || ticks.includes(0)));
  return (
    even >= fewestTicks - 2 && even >= steps.length / 3 && !ticks.every((tick) => tick > 1800 && tick < 2100)
  );
}
