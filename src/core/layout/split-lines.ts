import { type Group, median, minBy, pairs, runsOf } from '../collections.ts';
import type { InkWord } from '../documents/ink.ts';
import { byLeft, centreX, centreY, heightOf, onSameLine } from '../geometry/rect.ts';
import { createSpatialIndex, type SpatialIndex } from '../geometry/spatial-index.ts';
import { type Fragment, fragmentOf, joinFragments, linesOf } from './fragment.ts';
import { isGutter } from './gutter.ts';
import { hasRuleBetween, type Rules } from './rules.ts';
import { areOneNumber, isBullet, isMarker, isNumeric } from './script.ts';

// The space is in ems.
const maxSpace = 3;
const maxSizeRatio = 2.4;

export const endsInLeader = (text: string): boolean => /(\.{4}|…{2}|(\. ){3}\.)$/.test(text);

/** Joins words along their lines, and cuts the lines at rules and gutters. */
export function fragmentsOf(words: InkWord[], rules: Rules): Fragment[] {
  const near = createSpatialIndex(words);
  const fragments = chainsOf(words, near).flatMap((chain) => {
    const em = median(chain.map(heightOf));
    const usualGap = median(pairs(chain).map(([a, b]) => b.left - a.right));
    return runsOf(chain, (word, previous, run) => {
      if (previous.isCut || hasRuleBetween(previous, word, rules)) return false;
      if (areOneNumber(previous, word)) return true;
      if (run.length === 1 && isPrefix(previous, word)) return true;
      if (endsInLeader(previous.text) && /^[^.…]/.test(word.text)) return false;
      return !isGutter(
        previous,
        word,
        Math.max(em, Math.min(heightOf(word), heightOf(previous))),
        usualGap,
        near,
        // Where spaces are written, a gap without one was made by moving to another cell.
        !previous.hasSpaceAfter && previous.run !== word.run && run.some((own) => own.hasSpaceAfter),
      );
    }).map(fragmentOf);
  });
  return words.some((word) => word.isAfterHidden)
    ? linesOf(fragments).flatMap((line) =>
        runsOf(line, ({ words: [first] }) => first?.isAfterHidden).map(joinFragments),
      )
    : fragments;
}

/** Whether a word is a list marker or currency sign, which stays with the next word even across a gutter. */
function isPrefix(first: InkWord, next: InkWord): boolean {
  if (/^[$€£]$/.test(first.text)) return isNumeric(next.text);
  return isBullet(first.text)
    ? !isBullet(next.text)
    : isMarker(first.text) && /\p{L}{2}|^[AI]$/u.test(next.text);
}

function chainsOf(words: InkWord[], near: SpatialIndex<InkWord>): Group<InkWord>[] {
  const chains: Group<InkWord>[] = [];
  const chainEndingIn = new Map<InkWord, Group<InkWord>>();
  const runEnds = new Map<number | undefined, number>();
  for (const { run, right } of words) runEnds.set(run, Math.max(right, runEnds.get(run) ?? right));
  for (const word of words.toSorted(byLeft)) {
    const size = heightOf(word);
    const ends = near({ ...word, left: word.left - size * maxSpace, right: word.left }).filter((other) => {
      const ratio = heightOf(other) / size;
      // A cell's text may run on over its neighbour's.
      const isOverrun =
        other.run !== word.run &&
        !word.isField &&
        (runEnds.get(other.run) ?? 0) > word.left + size / 2 &&
        other.run !== undefined;
      return (
        chainEndingIn.has(other) &&
        !isOverrun &&
        onSameLine(other, word) &&
        Math.max(ratio, 1 / ratio) < maxSizeRatio &&
        centreX(other) < word.right
      );
    });
    const end = minBy(
      ends,
      (other) =>
        (other.run === word.run ? 0 : size * maxSpace) +
        Math.abs(word.left - other.right) +
        4 * Math.abs(centreY(other) - centreY(word)),
    );
    const chain = end && chainEndingIn.get(end);
    if (end) chainEndingIn.delete(end);
    if (chain) chain.push(word);
    else chains.push([word]);
    chainEndingIn.set(word, chain ?? (chains.at(-1) as Group<InkWord>));
  }
  return chains;
}
