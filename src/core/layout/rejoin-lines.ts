import { minBy, runsOf } from '../collections.ts';
import { expand, onSameLine, union, widthOf } from '../geometry/rect.ts';
import { createSpatialIndex, type SpatialIndex } from '../geometry/spatial-index.ts';
import { type Fragment, joinFragments, linesOf } from './fragment.ts';
import type { Rules } from './rules.ts';
import { endsInLeader } from './split-lines.ts';
import { passagesOf, type Stack } from './stacks.ts';

// The gap and the widths are in ems.
const maxSplitGap = 1.9;
const maxNoteWidth = 14;
const maxLineWidth = 80;
const maxSizeRatio = 1.3;

/**
 * Rejoins a line that was split at a wide space, when an unbroken line above or below shows a single column.
 */
export function rejoinSplitLines(fragments: Fragment[], rules: Rules): Fragment[] {
  const near = createSpatialIndex(fragments);
  return linesOf(fragments).flatMap((line) =>
    runsOf(line, (right, left) => isSplitLine(left, right, near, rules)).map(joinFragments),
  );
}

function isSplitLine(left: Fragment, right: Fragment, near: SpatialIndex<Fragment>, rules: Rules): boolean {
  const em = Math.max(left.size, right.size);
  if (!onSameLine(left, right) || em > Math.min(left.size, right.size) * maxSizeRatio) return false;
  if (endsInLeader(left.text)) return true;
  const gap = { ...union([left, right]), left: left.right, right: Math.max(left.right, right.left) };
  if (rules.verticalNear(expand(gap, 0, -em / 3)).length > 0) return false;
  const around = near(expand(gap, em, em * 1.5)).filter((other) => !onSameLine(other, left));
  const spans = (other: Fragment): boolean => other.left < gap.left && other.right > gap.right;
  const spanning = around.filter(spans);
  const [above, below] = [
    spanning.some((other) => other.top < left.top),
    spanning.some((other) => other.top > left.top),
  ];
  return (above && below) || (widthOf(gap) < em * maxSplitGap && around.length === spanning.length);
}

/**
 * Splits a stack around each line that has a side note, such as a date, so that the two are read together.
 */
export function cutAtNotes(stacks: Stack[]): Stack[] {
  const near = createSpatialIndex(stacks.flat());
  const noted = new Set(
    stacks.flatMap(([note, more]) => {
      if (
        more ||
        widthOf(note) > note.size * maxNoteWidth ||
        near(expand(note, 0, note.size * 1.5)).length > 1
      )
        return [];
      const level = near({ ...note, left: note.left - note.size * maxLineWidth, right: note.left }).filter(
        (line) => line !== note && Math.abs(line.bottom - note.bottom) < note.size / 5,
      );
      return minBy(level, (line) => -line.right) ?? [];
    }),
  );
  return stacks.flatMap((stack) => {
    if (!stack.some((line) => noted.has(line))) return [stack];
    const prose = new Set(passagesOf(stack).flat());
    const isCut = (line: Fragment): boolean => noted.has(line) && !prose.has(line);
    return runsOf(stack, (line, above) => !isCut(line) && !isCut(above));
  });
}
