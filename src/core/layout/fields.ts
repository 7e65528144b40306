// Keeps the values and ticks of a form beside their labels.
import { pairs, runsOf } from '../collections.ts';
import { type Fragment, joinFragments, linesOf } from './fragment.ts';

// These gaps are in ems.
const [maxGapToValue, maxGapToTick, maxGapBetweenChoices] = [25, 2.5, 8];

const isTick = (text = ''): boolean => /^[☐☑☒]$/.test(text);
const startsWithTick = ({ words }: Fragment): boolean => isTick(words[0]?.text);
const endsWithTick = ({ words }: Fragment): boolean => isTick(words.at(-1)?.text);
const isBare = ({ words }: Fragment): boolean => words.every((word) => word.isField || isTick(word.text));
const hasField = ({ words }: Fragment): boolean => words.some((word) => word.isField || isTick(word.text));

/** Whether a line has a label with its field, and so is no wrapped part of the line above. */
export const startsField = (line: Fragment): boolean =>
  startsWithTick(line) || (hasField(line) && !isBare(line));

/** Joins each field to its label. Fields that stand side by side with no label between them are a table's row. */
export function withFieldsLabelled(fragments: Fragment[]): Fragment[] {
  if (!fragments.some(hasField)) return fragments;
  return linesOf(fragments).flatMap((line) =>
    pairs(line).some((pair) => pair.every(isBare))
      ? line
      : runsOf(line, (right, left) => belongTogether(left, right)).map(joinFragments),
  );
}

function belongTogether(left: Fragment, right: Fragment): boolean {
  const gap = (right.left - left.right) / left.size;
  if (endsWithTick(left) && gap < maxGapToTick) return true;
  if (startsWithTick(right)) {
    const isAsked = /[:?]$/.test(left.text) || (isBare(right) && !hasField(left));
    return gap < (isAsked ? maxGapToValue : maxGapBetweenChoices);
  }
  return right.words[0]?.isField === true && !left.words.at(-1)?.isField && gap < maxGapToValue;
}
