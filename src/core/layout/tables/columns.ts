import { count, countBelow, type Group, minBy, pairs, runsOf } from '../../collections.ts';
import { centreX } from '../../geometry/rect.ts';
import { type Fragment, fragmentOf } from '../fragment.ts';
import { areOneNumber, isNumeric } from '../script.ts';

/** The strip between two columns, which only spanning cells cross. */
export interface Gutter {
  left: number;
  right: number;
}

/** A fragment with the first and last column that it lies in. */
export interface PlacedFragment extends Fragment {
  first: number;
  last: number;
}

/** The most text that may cross a gutter, as a fraction of the text in the emptier column beside it. */
const maxCrossing = 0.34;
/** At a gutter, a space wider than this many ems separates two cells. */
const maxSpace = 0.45;
const maxMisalignment = 0.5;

export const middleOf = (gutter: Gutter): number => (gutter.left + gutter.right) / 2;

/** Whether two texts share a left edge, a right edge or a centre, as those of one column do. */
export const areAligned = (a: Fragment, b: Fragment): boolean =>
  [a.left - b.left, a.right - b.right, centreX(a) - centreX(b)].some(
    (offset) => Math.abs(offset) < a.size * maxMisalignment,
  );

/** Finds gutters as the valleys in the horizontal projection profile of the lines. */
export function guttersOf(lines: Group<Fragment>[]): Gutter[] {
  const edges = lines
    .filter((line) => line.length > 1)
    .flat()
    .flatMap(({ left, right }) => [
      { x: left, step: 1 },
      { x: right, step: -1 },
    ])
    .sort((a, b) => a.x - b.x || a.step - b.step);
  const gutters: Gutter[] = [];
  let [depth, peak] = [0, 0];
  let valley: (Gutter & { depth: number }) | undefined;
  for (const [edge, next] of pairs(edges)) {
    depth += edge.step;
    const stretch = { left: edge.x, right: next.x, depth };
    if (valley && depth > valley.depth && depth * maxCrossing >= valley.depth) {
      gutters.push(valley);
      [valley, peak] = [undefined, depth];
    } else if (depth <= peak * maxCrossing && depth <= (valley?.depth ?? depth)) {
      if (!valley || depth < valley.depth || next.x - edge.x > valley.right - valley.left) valley = stretch;
    }
    peak = Math.max(peak, depth);
  }
  return withoutRedundantGutters(gutters, lines);
}

/**
 * Merges columns that never have text on the same line, such as a left-aligned heading over right-aligned
 * numbers.
 */
function withoutRedundantGutters(gutters: Gutter[], lines: Group<Fragment>[]): Gutter[] {
  const middles = gutters.map(middleOf);
  const used = lines.map((line) => new Set(line.map((fragment) => countBelow(middles, centreX(fragment)))));
  const weights = [...gutters, undefined].map((_, column) => count(used, (columns) => columns.has(column)));
  const idle = gutters.map((_, at) => !used.some((columns) => columns.has(at) && columns.has(at + 1)));
  const dropped = new Set<Gutter | undefined>();
  weights.forEach((weight, column) => {
    if (weight > Math.max(2, lines.length / 4) || dropped.has(gutters[column - 1])) return;
    const sides = [column - 1, column].flatMap((at) => (idle[at] && gutters[at]) || []);
    dropped.add(minBy(sides, (gutter) => gutter.right - gutter.left));
  });
  return gutters.filter((gutter) => !dropped.has(gutter));
}

/** Assigns columns to each fragment of a line, splitting fragments that are really two cells. */
export function assignColumns(line: Fragment[], gutters: Gutter[]): PlacedFragment[] {
  const middles = gutters.map(middleOf);
  const [lefts, rights] = [gutters.map((gutter) => gutter.left), gutters.map((gutter) => gutter.right)];
  const parts = line.flatMap((fragment) => {
    const runs = runsOf(fragment.words, (word, previous) => {
      const gap = word.left - previous.right;
      const gutter = gutters[countBelow(rights, previous.right)];
      if (!gutter || gutter.left > word.left || line.length === 1 || areOneNumber(previous, word))
        return true;
      const areNumbers =
        isNumeric(word.text) &&
        isNumeric(previous.text) &&
        fragment.words.every((own) => isNumeric(own.text));
      return !areNumbers && gap < (word.pitch ? word.pitch * 1.5 : fragment.size * maxSpace);
    });
    return runs.length > 1 ? runs.map(fragmentOf) : fragment;
  });
  const placed = parts.map((fragment) => {
    const slack = fragment.size / 4;
    const first = countBelow(lefts, fragment.left + slack);
    const last = countBelow(rights, fragment.right - slack);
    if (first <= last) return { ...fragment, first, last };
    // The fragment lies wholly inside a gutter, so it goes to the nearer column.
    const column = countBelow(middles, centreX(fragment));
    return { ...fragment, first: column, last: column };
  });
  // Text that overflows into a column with text of its own stays in its cell.
  for (const [fragment, next] of pairs(placed))
    if (next.first > fragment.first) fragment.last = Math.min(fragment.last, next.first - 1);
  return placed;
}
