import { components, count, pairs, share, sum } from '../collections.ts';
import type { InkWord } from '../documents/ink.ts';
import { centreY, containsCentre, expand, onSameLine, overlapX, union } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import { lengthOf, monospacedText, withoutLineNumbers } from './character-grid.ts';
import { looksLikeCode, looksLikeProse } from './code-heuristics.ts';
import { type DraftBlock, draftOf } from './draft.ts';
import { type Fragment, fragmentOf, linesOf } from './fragment.ts';

// These distances are in ems.
const maxVerticalGap = 4.5;
const maxHorizontalGap = 12;
/** OCR cannot measure the pitch of a fragment with this many characters or fewer. */
const maxUnmeasuredLength = 8;

export function isMonospaced(words: InkWord[]): boolean {
  return sum(words, (word) => (word.pitch ? lengthOf(word) : 0)) > sum(words, lengthOf) * 0.7;
}

/** Finds code listings, and returns them with the remaining fragments. */
export function findCode(fragments: Fragment[]): { drafts: DraftBlock[]; rest: Fragment[] } {
  const monospaced = new Set(fragments.filter((fragment) => isMonospaced(fragment.words)));
  if (monospaced.size === 0) return { drafts: [], rest: fragments };
  const near = createSpatialIndex(fragments);
  const isText = (fragment: Fragment): boolean =>
    !monospaced.has(fragment) &&
    fragment.text.length > maxUnmeasuredLength &&
    !looksLikeCode([fragment.text]);
  const areLinked = (a: Fragment, b: Fragment): boolean => {
    const em = Math.max(a.size, b.size);
    if (!onSameLine(a, b) && overlapX(a, b) < -em * 3) return false;
    const between = onSameLine(a, b)
      ? union([a, b])
      : { ...union([a, b]), top: Math.min(a.bottom, b.bottom), bottom: Math.max(a.top, b.top) };
    return (
      monospaced.has(b) &&
      !near(between).some(
        (other) => isText(other) && centreY(other) > between.top && centreY(other) < between.bottom,
      )
    );
  };
  const groups = components([...monospaced], (fragment) =>
    near(expand(fragment, fragment.size * maxHorizontalGap, fragment.size * maxVerticalGap)).filter(
      (other) => monospaced.has(other) && areLinked(fragment, other),
    ),
  );

  const taken = new Set<Fragment>();
  const drafts = groups
    .sort((a, b) => b.length - a.length)
    .flatMap((group) => {
      if (taken.has(group[0])) return [];
      const em = group[0].size;
      const area = union(group);
      const around = near(expand(area, em * maxHorizontalGap, em * 3)).filter((other) => !taken.has(other));
      // Monospaced words that line up with ordinary text are table cells, not a listing.
      if (
        share(group, (own) =>
          near(expand(own, em * maxHorizontalGap, 0)).some(
            (other) =>
              isText(other) && onSameLine(other, own) && Math.abs(other.bottom - own.bottom) < em / 5,
          ),
        ) > 0.7
      )
        return [];
      const isStray = (other: Fragment): boolean =>
        containsCentre(area, other) ||
        (/^\d+$/.test(other.text) &&
          containsCentre(expand(area, em * 5, em * 3), other) &&
          other.right < area.left) ||
        (!isText(other) &&
          /^[^\p{L}\d]+$|^(end|fi|done|else:?|pass)$/u.test(other.text) &&
          containsCentre(expand(area, em * 3), other));
      const members = [...new Set([...group.filter((own) => !taken.has(own)), ...around.filter(isStray)])];
      const hasDistinctFont = monospaced.size < fragments.length / 2;
      // On a typewritten page, the far columns of a table make a group of their own.
      const isInRow = (own: Fragment): boolean =>
        near({ ...expand(own, 0, -em / 3), left: -Infinity, right: area.left - 1 }).length > 0;
      const isColumn = !hasDistinctFont && share(members, isInRow) > 0.7;
      if (isColumn && !looksLikeCode(members.map(({ text }) => text))) return [];
      const draft = listingOf(members, hasDistinctFont);
      if (draft) for (const member of members) taken.add(member);
      return draft ?? [];
    });
  return { drafts, rest: fragments.filter((fragment) => !taken.has(fragment)) };
}

/** `hasDistinctFont` means that the rest of the page is not monospaced, which is evidence of code. */
function listingOf(fragments: Fragment[], hasDistinctFont: boolean): DraftBlock | undefined {
  const numbered = linesOf(fragments).map((line) => line.flatMap((fragment) => fragment.words));
  const bare = withoutLineNumbers(numbered);
  const lines = bare.filter((words) => words.length > 0).map(fragmentOf);
  const texts = lines.map((line) => line.text);
  if (lines.length === 0) return undefined;
  if (!looksLikeCode(texts)) {
    const isColumned = share(linesOf(fragments), (line) => line.length > 1) > 0.4;
    if (
      bare !== numbered
        ? isColumned && share(linesOf(fragments), (line) => line.length > 2) > 0.4
        : isColumned
    )
      return undefined;
    const isIndented =
      count(pairs(lines), ([a, b]) => Math.abs(a.left - b.left) > a.size * 0.8) > 0 &&
      share(texts, (text) => /^\P{Lu}/u.test(text)) > 0.5;
    if (looksLikeProse(texts) || lines.length < 2 || !(hasDistinctFont || isIndented)) return undefined;
  }
  return draftOf('code', monospacedText(lines, numbered.map(fragmentOf)), lines);
}
