import { count, median } from '../collections.ts';
import type { Rect } from '../documents/ink.ts';
import { expand } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import { channelsOf, directionOf, type Glyph, middleOf } from './drawing.ts';

/** How dark pale ink is on white paper, from 0 to 1. White letters belong on a dark ground, and are no watermark. */
const paleInk = { min: 0.02, max: 0.5 };
/** Large type is this many times the page's usual size, or this many points where a page has little other text. */
const [largeRatio, largeSize] = [2, 24];
const minLetters = 3;
/** The share of a watermark's letters that lie over other text. */
const minCrossing = 0.15;

const inkOf = (glyph: Glyph, reach: number): Rect => {
  const [x, y] = middleOf(glyph);
  return expand({ left: x, right: x, top: y, bottom: y }, glyph.size * reach);
};

/**
 * Finds the glyphs of watermarks and stamps. Their style is pale or large, and they lie over other text; or it is
 * pale, large and slanted at once.
 */
export function watermarksAmong(glyphs: Glyph[]): Set<Glyph> {
  const usualSize = median(glyphs.map(({ size }) => size));
  const isLarge = ({ size }: Glyph): boolean => size >= Math.min(largeSize, usualSize * largeRatio);
  const standsOut = (glyph: Glyph): boolean => !glyph.invisible && (isLarge(glyph) || isPale(glyph));
  const styles = Map.groupBy(
    glyphs.filter(standsOut),
    ({ size, colour, opacity, angle }) => `${Math.round(size)} ${colour} ${opacity} ${angle}`,
  );
  if (styles.size === 0) return new Set();
  const bodyNear = createSpatialIndex(
    glyphs
      .filter((glyph) => !standsOut(glyph) && glyph.text.trim())
      .map((glyph) => ({ ...inkOf(glyph, 0), text: glyph.text })),
  );
  return new Set(
    [...styles.values()].flatMap((own) => {
      const letters = own.filter(({ text }) => /\p{L}/u.test(text));
      const [first] = letters;
      if (!first || letters.length < (/\p{sc=Han}/u.test(first.text) ? 2 : minLetters)) return [];
      if (isPale(first) && isLarge(first) && directionOf(first) % 90 !== 0) return own;
      const crossing = count(letters, (glyph) => {
        const under = bodyNear(inkOf(glyph, 0.35));
        // A shadow lies under its own letter.
        return under.length > 0 && (isLarge(glyph) || under.every(({ text }) => text !== glyph.text));
      });
      return crossing >= Math.max(isPale(first) ? 1 : 2, letters.length * minCrossing) ? own : [];
    }),
  );
}

function isPale({ colour = '#000000', opacity }: Glyph): boolean {
  if (colour === '#000000' && opacity === 1) return false;
  const [red = 0, green = 0, blue = 0] = channelsOf(colour);
  const darkness = (1 - (red * 0.3 + green * 0.59 + blue * 0.11) / 255) * opacity;
  return darkness > paleInk.min && darkness <= paleInk.max;
}
