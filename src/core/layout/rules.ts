import { runsOf, sum } from '../collections.ts';
import type { InkWord, Rect } from '../documents/ink.ts';
import { centreX, centreY, heightOf, widthOf } from '../geometry/rect.ts';
import { createSpatialIndex, type SpatialIndex } from '../geometry/spatial-index.ts';

/** The ruling lines of a page, as rectangles of zero thickness. */
export interface Rules {
  horizontal: Rect[];
  vertical: Rect[];
  horizontalNear: SpatialIndex<Rect>;
  verticalNear: SpatialIndex<Rect>;
}

interface Stroke {
  at: number;
  from: number;
  to: number;
}

// These distances are in ems.
const sameLine = 0.3;
const maxDoubleLineGap = 0.6;
const maxDashGap = 0.35;
const maxHighlightHeight = 1.7;
const minRuleLength = 0.75;
/** More rules than this in one direction are hatching, so only the longest are kept. */
const maxRules = 1200;

/** Builds the page's rules, joining dashed or broken lines and merging double ones. */
export function rulesOf(rects: Rect[], em: number): Rules {
  const isWide = (rect: Rect): boolean => widthOf(rect) >= heightOf(rect);
  const wide = rects.filter(isWide).map((rect) => ({ at: centreY(rect), from: rect.left, to: rect.right }));
  const tall = rects
    .filter((rect) => heightOf(rect) >= widthOf(rect))
    .map((rect) => ({ at: centreX(rect), from: rect.top, to: rect.bottom }));
  const horizontal = mergeStrokes(wide, em).map(({ at, from, to }) => ({
    left: from,
    right: to,
    top: at,
    bottom: at,
  }));
  const vertical = mergeStrokes(tall, em).map(({ at, from, to }) => ({
    left: at,
    right: at,
    top: from,
    bottom: to,
  }));
  return {
    horizontal,
    vertical,
    horizontalNear: createSpatialIndex(horizontal),
    verticalNear: createSpatialIndex(vertical),
  };
}

function mergeStrokes(strokes: Stroke[], em: number): Stroke[] {
  const lengthOf = (stroke: Stroke): number => stroke.to - stroke.from;
  const bands = runsOf(
    strokes.filter((stroke) => lengthOf(stroke) > 0).sort((a, b) => a.at - b.at),
    (stroke, previous, [first]) =>
      stroke.at - previous.at <= sameLine * em && stroke.at - first.at <= maxDoubleLineGap * em,
  );
  const whole = bands.flatMap((band) => {
    const lines: (Stroke & { parts: Stroke[] })[] = [];
    for (const stroke of band.sort((a, b) => a.from - b.from)) {
      const line = lines.at(-1);
      if (line && stroke.from <= line.to + maxDashGap * em) {
        line.to = Math.max(line.to, stroke.to);
        line.parts.push(stroke);
      } else lines.push({ ...stroke, parts: [stroke] });
    }
    return lines.map(({ from, to, parts }) => ({
      from,
      to,
      at: sum(parts, (part) => part.at * lengthOf(part)) / sum(parts, lengthOf),
    }));
  });
  return whole
    .filter((line) => lengthOf(line) >= minRuleLength * em)
    .sort((a, b) => lengthOf(b) - lengthOf(a))
    .slice(0, maxRules);
}

/** The horizontal rules that run between two pieces of text, over the lower one's middle. */
export function rulesBetween(upper: Rect, lower: Rect, rules: Rules): Rect[] {
  const x = centreX(lower);
  return rules.horizontalNear({ left: x, right: x, top: centreY(upper), bottom: centreY(lower) });
}

export function hasRuleBetween(left: InkWord, right: InkWord, rules: Rules): boolean {
  const [y, em] = [centreY(right), heightOf(right)];
  // The edge of a highlight is no higher than the line, and falls at an ordinary space.
  const minHeight = left.hasSpaceAfter && left.run === right.run ? em * maxHighlightHeight : 0;
  return rules
    .verticalNear({ left: left.right - em / 8, right: right.left + em / 8, top: y, bottom: y })
    .some((rule) => heightOf(rule) > minHeight);
}
