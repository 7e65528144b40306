import { type Group, least, pairs, runsOf, share } from './collections.ts';
import { type Fragment, joinFragments, linesOf } from './fragment.ts';
import { byTop, centreY, grown, isLevel, overlapX, union, widthOf } from './geometry.ts';
import { type Rules, rulesBetween } from './rules.ts';
import { isRightToLeft, isUnspaced, startsLower, wordCount } from './script.ts';
import { indexOf, type Search } from './spatial-index.ts';

/** Lines of like size, one under the other: a stretch of a column. */
export type Stack = Group<Fragment>;

// In ems.
const widestLeading = 1.9;
const widestDoubleSpacing = 2.8;
const narrowestProse = 8;
const mostUnequalSizes = 1.3;
const fewestProseWords = 3;

export function stacksOf(fragments: Fragment[], rules: Rules): Stack[] {
  const near = indexOf(fragments);
  const nearest = (from: Fragment, direction: 1 | -1): Fragment[] => {
    const distance = (other: Fragment): number => (centreY(other) - centreY(from)) * direction;
    const facing = near(grown(from, 0, from.size * widestDoubleSpacing)).filter(
      (other) => distance(other) > 0 && !isLevel(other, from) && overlapX(other, from) > 0,
    );
    const first = least(facing, distance);
    // A speck or a footnote sign beside a line does not make it two columns.
    const line = first ? facing.filter((other) => distance(other) < distance(first) + from.size * 0.7) : [];
    const solid = line.filter((other) => other.text.length > 2);
    return solid.length > 0 ? solid : line;
  };
  const stacks: Stack[] = [];
  const stackEndingIn = new Map<Fragment, Stack>();
  for (const fragment of fragments.toSorted(byTop)) {
    const [above, ...others] = nearest(fragment, -1);
    const below = above && others.length === 0 ? nearest(above, 1) : [];
    const isLinked = above && below.length === 1 && below[0] === fragment && goesOn(above, fragment, rules);
    const stack = isLinked ? stackEndingIn.get(above) : undefined;
    if (stack) stack.push(fragment);
    else stacks.push([fragment]);
    stackEndingIn.set(fragment, stack ?? (stacks.at(-1) as Stack));
  }
  return stacks;
}

function goesOn(above: Fragment, below: Fragment, rules: Rules): boolean {
  const em = Math.max(above.size, below.size);
  const runsOn = isLong(above) && startsLower(below.text);
  // OCR misjudges the size of a short last line.
  if (em > Math.min(above.size, below.size) * mostUnequalSizes * (runsOn ? 1.2 : 1)) return false;
  if (rulesBetween(above, below, rules).some((rule) => rule.top > above.bottom + em / 10) && !runsOn)
    return false;
  const isDoubleSpaced = runsOn || (isLong(above) && isLong(below));
  return centreY(below) - centreY(above) <= em * (isDoubleSpaced ? widestDoubleSpacing : widestLeading);
}

function isLong(line: Fragment): boolean {
  return widthOf(line) >= line.size * narrowestProse && wordCount(line.text) >= fewestProseWords;
}

/** The runs of lines that read on from one to the next, as the cells of a column do not. */
export function passagesOf(stack: Stack): Stack[] {
  const readsOn = ([above, below]: [Fragment, Fragment]): boolean =>
    startsLower(below.text) ||
    ((isUnspaced(below.text) || isRightToLeft(below.text)) && wordCount(above.text) > 5);
  return runsOf(
    stack,
    (line, above) => isLong(above) && (readsOn([above, line]) || widthOf(above) > widthOf(line) * 0.85),
  ).filter((run) => run.length >= 2 && share(pairs(run), readsOn) >= 0.4);
}

/** Rejoins the parts of a line that wide spaces tore apart, where a whole line above or below shows one column. */
export function withLinesMended(fragments: Fragment[], rules: Rules): Fragment[] {
  const near = indexOf(fragments);
  return linesOf(fragments).flatMap((line) =>
    runsOf(line, (right, left) => isTorn(left, right, near, rules)).map(joinFragments),
  );
}

function isTorn(left: Fragment, right: Fragment, near: Search<Fragment>, rules: Rules): boolean {
  const em = Math.max(left.size, right.size);
  if (!isLevel(left, right) || em > Math.min(left.size, right.size) * mostUnequalSizes) return false;
  const gap = { ...union([left, right]), left: left.right, right: Math.max(left.right, right.left) };
  if (rules.verticalNear(grown(gap, 0, -em / 3)).length > 0) return false;
  const around = near(grown(gap, em, em * 1.5)).filter((other) => !isLevel(other, left));
  const spans = (other: Fragment): boolean => other.left < gap.left && other.right > gap.right;
  const spanning = around.filter(spans);
  const [above, below] = [
    spanning.some((other) => other.top < left.top),
    spanning.some((other) => other.top > left.top),
  ];
  return (above && below) || (widthOf(gap) < em * widestLeading && around.length === spanning.length);
}
