import { minBy } from '../collections.ts';
import type { InkWord } from '../documents/ink.ts';
import { centreY, heightOf } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';

const minDropCapRatio = 1.9;

/** Joins each drop cap to the first word of the lines beside it. */
export function joinDropCaps(words: InkWord[], em: number): InkWord[] {
  const initials = words.filter(
    (word) => heightOf(word) > em * minDropCapRatio && /^["“‘]?\p{Lu}$/u.test(word.text),
  );
  if (initials.length === 0) return words;
  const near = createSpatialIndex(words);
  const changed = new Map<InkWord, InkWord[]>();
  for (const initial of initials) {
    const beside = near({ ...initial, left: initial.right, right: initial.right + em * 1.5 }).filter(
      (word) =>
        heightOf(word) * minDropCapRatio < heightOf(initial) &&
        centreY(word) > initial.top &&
        !changed.has(word),
    );
    const first = minBy(beside, (word) => word.top + word.left);
    if (!first || !beside.some((word) => centreY(word) > first.bottom)) continue;
    // "A" and "I" can be whole words, which shows only in a wider gap after them.
    const isWord = /[AI]$/.test(initial.text) && first.left - initial.right > em / 2;
    const shrunk = { ...initial, top: first.top, bottom: first.bottom };
    changed.set(initial, []);
    changed.set(
      first,
      isWord ? [shrunk, first] : [{ ...first, left: initial.left, text: initial.text + first.text }],
    );
  }
  return words.flatMap((word) => changed.get(word) ?? word);
}
