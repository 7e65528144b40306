import { minBy, runsOf } from '../../collections.ts';
import { expand, overlapX, union } from '../../geometry/rect.ts';
import type { SpatialIndex } from '../../geometry/spatial-index.ts';
import { type Fragment, linesOf } from '../fragment.ts';
import { isNumeric, wordCount } from '../script.ts';
import { passagesOf, type Stack, stacksOf } from '../stacks.ts';
import type { PageContext } from './table.ts';

const maxCellLines = 6;
const maxLabelWords = 3;
/** In ems. */
const reach = 20;

/**
 * Finds the running text. A short passage level with a short neighbour, or between two, is a wrapped cell, and is left out.
 */
export function proseAmong(
  fragments: Fragment[],
  near: SpatialIndex<Fragment>,
  { rules }: PageContext,
): Set<Fragment> {
  const passages = stacksOf(fragments, rules).flatMap(passagesOf);
  const inPassage = new Set(passages.flat());
  const neighbour = (line: Fragment): Fragment | undefined =>
    minBy(
      near(expand(line, line.size * reach, -line.size / 3)).filter((other) => other !== line),
      (other) => -overlapX(other, line),
    );
  const isFlanked = (passage: Stack): boolean => {
    const area = union(passage);
    const short = near(expand(area, passage[0].size * reach, -passage[0].size / 3)).filter(
      (other) => !inPassage.has(other) && wordCount(other.text) <= maxLabelWords,
    );
    const sides = [
      short.filter(({ right }) => right < area.left),
      short.filter(({ left }) => left > area.right),
    ];
    return sides.every((side) => linesOf(side).length * maxCellLines >= passage.length);
  };
  const isCell = (passage: Stack): boolean => {
    if (isFlanked(passage)) return true;
    const beside = passage.map(neighbour);
    if (beside.some((other) => other && inPassage.has(other))) return false;
    if (
      passage.length <= maxCellLines &&
      beside.some((other) => other && other.left > passage[0].left && isNumeric(other.text))
    )
      return true;
    const labelled = passage.map(
      (line, at) => Math.abs((beside[at]?.bottom ?? Infinity) - line.bottom) < line.size / 3,
    );
    const cells = runsOf(labelled, (isLabelled, wasLabelled) => wasLabelled || !isLabelled);
    return labelled[0] === true && cells.every((cell) => cell.length <= maxCellLines);
  };
  return new Set(passages.filter((passage) => !isCell(passage)).flat());
}
