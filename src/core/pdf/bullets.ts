import { minBy } from '../collections.ts';
import type { InkWord, Rect } from '../documents/ink.ts';
import { centreY, expand, heightOf, widthOf } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';

// The sizes and the indent are in ems of the word beside the dot.
const dotSizes = { min: 0.18, max: 0.5 };
const maxIndent = 1.2;
/** A page with more dots than this is a chart, not a list. */
const maxDots = 200;

/**
 * Browsers draw list bullets as shapes. This turns each small dot at the start of a line into a bullet
 * character.
 */
export function bulletsAmong<Word extends InkWord>(dots: Rect[], words: Word[]): Word[] {
  if (dots.length === 0 || dots.length > maxDots) return [];
  const near = createSpatialIndex(words);
  const bullets = new Map<Word, Word>();
  for (const dot of dots) {
    const y = centreY(dot);
    const reach = (widthOf(dot) / dotSizes.min) * maxIndent;
    const word = minBy(near(expand({ ...dot, top: y, bottom: y }, reach, 0)), (other) => other.left);
    if (!word || word.left < dot.right || !/\p{L}/u.test(word.text)) continue;
    const em = heightOf(word);
    const fits =
      widthOf(dot) > em * dotSizes.min &&
      widthOf(dot) < em * dotSizes.max &&
      Math.abs(centreY(word) - y) < em / 4;
    if (fits && word.left - dot.right < em * maxIndent)
      bullets.set(word, { ...word, text: '•', left: dot.left, right: dot.right, pitch: undefined });
  }
  return [...bullets.values()];
}
