import { count, runsOf } from '../../collections.ts';
import type { InkWord } from '../../documents/ink.ts';
import { centreY, expand, onSameLine, overlapX } from '../../geometry/rect.ts';
import { createSpatialIndex } from '../../geometry/spatial-index.ts';
import { type Fragment, fragmentOf } from '../fragment.ts';
import { areOneNumber, isMarker, isNumeric } from '../script.ts';

// The alignment and reach are in ems.
const alignment = 0.1;
const reach = 3.5;
const maxWords = 6;

/**
 * Splits cells that are only a space apart, as the longest cell of a column can be from its neighbour. The
 * evidence is a gap in the nearby rows, whose cells start or end at the same position.
 */
export function splitTightCells(fragments: Fragment[]): Fragment[] {
  const near = createSpatialIndex(fragments);
  return fragments.flatMap((fragment) => {
    const { words, size } = fragment;
    if (words.length < 2 || words.length > maxWords) return fragment;
    const around = near(expand(fragment, 0, size * reach)).filter((other) => !onSameLine(other, fragment));
    const isCellBoundary = (before: InkWord, after: InkWord): boolean => {
      if ((before === words[0] && isMarker(before.text)) || areOneNumber(before, after)) return false;
      const gap = { ...fragment, left: before.right, right: after.left };
      const crossing = around.filter((other) =>
        other.words.some((word) => overlapX(word, gap) >= after.left - before.right),
      );
      if (crossing.some((other) => Math.abs(centreY(other) - centreY(fragment)) < size * 2)) return false;
      const paired = around.filter((other) =>
        around.some((next) => next !== other && onSameLine(next, other)),
      );
      const isNear = (a: number, b: number): boolean => Math.abs(a - b) < size * alignment;
      const starts = count(paired, (other) => isNear(other.left, after.left));
      const ends = count(paired, (other) => isNear(other.right, before.right));
      // A heading over columns of figures lines up with them only by chance.
      const isHeading =
        !isNumeric(after.text) && !isNumeric(before.text) && after.left - before.right < size * 0.29;
      return Math.max(starts, ends) >= (isNumeric(after.text) && starts > 0 ? 1 : 2) && !isHeading;
    };
    const runs = around.length < 2 ? [] : runsOf(words, (word, previous) => !isCellBoundary(previous, word));
    return runs.length > 1 ? runs.map(fragmentOf) : fragment;
  });
}
