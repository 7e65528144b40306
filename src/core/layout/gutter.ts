import { type Group, minBy } from '../collections.ts';
import type { InkWord, Rect } from '../documents/ink.ts';
import { centreY, onSameLine, widthOf } from '../geometry/rect.ts';
import type { SpatialIndex } from '../geometry/spatial-index.ts';
import { linesOf } from './fragment.ts';
import { endsSentence, isNumeric } from './script.ts';

// These distances are in ems.
const wideSpace = 1.3;
const minGutter = 0.6;
const minGutterBetweenNumbers = 0.42;
const alignment = 0.2;
const gutterReach = 7;
/** This width is in character cells. In monospaced text, one blank cell is only a space. */
const minMonospacedGutter = 1.6;
/** Words with lower confidence are treated as noise, and do not block a gutter. */
const minConfidence = 0.3;

/**
 * Whether the gap between two words separates columns. Width is not enough, since justified text has wide
 * spaces: a gutter also continues through the lines above and below, with words aligned to its edges.
 */
export function isGutter(
  before: InkWord,
  after: InkWord,
  em: number,
  usualGap: number,
  near: SpatialIndex<InkWord>,
  isJump: boolean,
): boolean {
  const gap = after.left - before.right;
  const pitch = before.pitch && after.pitch;
  const betweenNumbers =
    gap >= minGutterBetweenNumbers * em && isNumeric(before.text) && isNumeric(after.text);
  const minWidth =
    betweenNumbers || isJump
      ? minGutterBetweenNumbers * em
      : pitch
        ? pitch * minMonospacedGutter
        : minGutter * em;
  if (gap < minWidth) return false;

  const middle = centreY(after);
  const around = near({
    left: before.right - em * 2,
    right: after.left + em * 2,
    top: middle - gutterReach * em,
    bottom: middle + gutterReach * em,
  });
  const lines = linesOf(
    around.filter((word) => word.confidence >= minConfidence && !onSameLine(word, after)),
  );
  const above = traceGap(
    lines.filter(([word]) => centreY(word) < middle).reverse(),
    before,
    after,
    minWidth * 0.8,
    em,
  );
  const below = traceGap(
    lines.filter(([word]) => centreY(word) > middle),
    before,
    after,
    minWidth * 0.8,
    em,
  );
  const flush = above.flush + below.flush;
  if (isJump && flush > 0) return true;
  if (gap < wideSpace * em + (pitch ?? 0))
    return (
      flush >= (gap > usualGap * 2 && !endsSentence(before.text) ? 2 : 3) ||
      (betweenNumbers && flush > 0 && !pitch)
    );
  const isStretched = gap < usualGap * 1.6 || endsSentence(before.text);
  return flush > 0 || !((above.closedAtOnce || below.closedAtOnce) && (isStretched || gap < em * 2));
}

/** Follows a gap from line to line until words close it, counting the lines that have words flush with its sides. */
function traceGap(
  lines: Group<InkWord>[],
  before: Rect,
  after: Rect,
  minWidth: number,
  em: number,
): { flush: number; closedAtOnce: boolean } {
  let open = { left: before.right, right: after.left, top: 0, bottom: 0 };
  let flush = 0;
  for (const [at, line] of lines.entries()) {
    const edges = [-Infinity, ...line.flatMap((word) => [word.left, word.right]), Infinity];
    const gaps = Array.from({ length: line.length + 1 }, (_, index) => {
      const [from = 0, to = 0] = edges.slice(index * 2);
      return {
        from,
        to,
        left: Math.max(from, open.left),
        right: Math.min(to, open.right),
        top: 0,
        bottom: 0,
      };
    });
    const widest = minBy(gaps, (gap) => -widthOf(gap));
    if (!widest || widthOf(widest) < minWidth)
      return { flush, closedAtOnce: at === 0 && Math.abs(centreY(line[0]) - centreY(after)) < em * 2.5 };
    const isFlush =
      Math.min(Math.abs(widest.to - after.left), Math.abs(widest.from - before.right)) <= alignment * em;
    if (isFlush || (Number.isFinite(widest.to - widest.from) && widthOf(widest) > em)) flush++;
    open = widest;
  }
  return { flush, closedAtOnce: false };
}
