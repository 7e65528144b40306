import { type Group, minBy, pairs, runsOf, share } from '../collections.ts';
import { byTop, centreY, expand, onSameLine, overlapX, widthOf } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import type { Fragment } from './fragment.ts';
import type { Rules } from './rules.ts';
import { endsSentence, isRightToLeft, isUnspaced, runsOnUnspaced, startsLower, wordCount } from './script.ts';

/** Consecutive lines of similar size in one column. */
export type Stack = Group<Fragment>;

// The leadings and the width are in ems.
export const maxLeading = 1.9;
const maxDoubleSpacing = 2.8;
const minProseWidth = 8;
const maxSizeRatio = 1.3;
const minProseWords = 3;

/** Groups lines into stacks, linking each to the single line directly above it. */
export function stacksOf(fragments: Fragment[], rules: Rules): Stack[] {
  const near = createSpatialIndex(fragments);
  const nearest = (from: Fragment, direction: 1 | -1): Fragment[] => {
    const distance = (other: Fragment): number => (centreY(other) - centreY(from)) * direction;
    const facing = near(expand(from, 0, from.size * maxDoubleSpacing)).filter(
      (other) => distance(other) > 0 && !onSameLine(other, from) && overlapX(other, from) > 0,
    );
    const first = minBy(facing, distance);
    if (!first) return [];
    // Two columns may start or end a line apart.
    const line = facing.filter(
      (other) =>
        distance(other) < distance(first) + from.size * 0.7 ||
        (overlapX(other, first) < 0 && isLong(other) && isLong(first)),
    );
    // A speck or a footnote sign beside a line does not make it two columns.
    const solid = line.filter((other) => other.text.length > 2);
    return solid.length > 0 ? solid : line;
  };
  const stacks: Stack[] = [];
  const stackEndingIn = new Map<Fragment, Stack>();
  for (const fragment of fragments.toSorted(byTop)) {
    const [above, ...others] = nearest(fragment, -1);
    const below = above && others.length === 0 ? nearest(above, 1) : [];
    const isLinked =
      above && below.length === 1 && below[0] === fragment && continuesStack(above, fragment, rules);
    const stack = isLinked ? stackEndingIn.get(above) : undefined;
    if (stack) stack.push(fragment);
    else stacks.push([fragment]);
    stackEndingIn.set(fragment, stack ?? (stacks.at(-1) as Stack));
  }
  return stacks;
}

function continuesStack(above: Fragment, below: Fragment, rules: Rules): boolean {
  const em = Math.max(above.size, below.size);
  const runsOn = isLong(above) && (startsLower(below.text) || runsOnUnspaced(above.text, below.text));
  // The size tolerance is wider for a continuing line, because OCR misjudges the size of a short last line.
  if (em > Math.min(above.size, below.size) * maxSizeRatio * (runsOn ? 1.2 : 1)) return false;
  const between = { ...below, top: above.bottom + em / 10, bottom: centreY(below) };
  if (!runsOn && between.top < between.bottom && rules.horizontalNear(between).length > 0) return false;
  const isDoubleSpaced = runsOn || (isLong(above) && isLong(below));
  return centreY(below) - centreY(above) <= em * (isDoubleSpaced ? maxDoubleSpacing : maxLeading);
}

function isLong(line: Fragment): boolean {
  return widthOf(line) >= line.size * minProseWidth && wordCount(line.text) >= minProseWords;
}

/** Finds the runs of lines that read as continuous prose, unlike the cells of a table column. */
export function passagesOf(stack: Stack): Stack[] {
  const readsOn = ([above, below]: [Fragment, Fragment]): boolean =>
    (startsLower(below.text) && !endsSentence(above.text) && widthOf(above) > widthOf(below) * 0.7) ||
    ((isUnspaced(below.text) || isRightToLeft(below.text)) && wordCount(above.text) > 5);
  return runsOf(
    stack,
    (line, above) => isLong(above) && (readsOn([above, line]) || widthOf(above) > widthOf(line) * 0.85),
  ).filter((run) => run.length >= 2 && share(pairs(run), readsOn) >= 0.4);
}
