import { minBy } from '../collections.ts';
import type { InkWord, Rect } from '../documents/ink.ts';
import { centreY, expand, heightOf, widthOf } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';

// In ems of the word beside it.
const dotSizes = { least: 0.18, most: 0.5 };
const widestIndent = 1.2;
/** A page with more dots is a plot. */
const mostDots = 200;

/** Browsers draw a list's bullets as shapes. Each small dot that leads a line becomes the character. */
export function bulletsAmong<Word extends InkWord>(dots: Rect[], words: Word[]): Word[] {
  if (dots.length === 0 || dots.length > mostDots) return [];
  const near = createSpatialIndex(words);
  const bullets = new Map<Word, Word>();
  for (const dot of dots) {
    const y = centreY(dot);
    const reach = (widthOf(dot) / dotSizes.least) * widestIndent;
    const word = minBy(near(expand({ ...dot, top: y, bottom: y }, reach, 0)), (other) => other.left);
    if (!word || word.left < dot.right || !/\p{L}/u.test(word.text)) continue;
    const em = heightOf(word);
    const fits =
      widthOf(dot) > em * dotSizes.least &&
      widthOf(dot) < em * dotSizes.most &&
      Math.abs(centreY(word) - y) < em / 4;
    if (fits && word.left - dot.right < em * widestIndent)
      bullets.set(word, { ...word, text: '•', left: dot.left, right: dot.right, pitch: undefined });
  }
  return [...bullets.values()];
}
