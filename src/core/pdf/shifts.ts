// Superscripts and subscripts.
import type { Glyph } from './drawing.ts';

export type Shift = 'raised' | 'lowered';

/** The size of a shifted glyph against its neighbour's. Smaller than this, the neighbour is a drop capital. */
const sizeRatios = { min: 0.45, max: 0.88 };
// In ems of the neighbour.
const raisedBy = { min: 0.17, max: 0.75 };
const loweredBy = { min: 0.07, max: 0.45 };
const gaps = { min: -0.7, max: 0.4 };
/** Bullets and large operators are centred on their line, and have no baseline to go by. */
const centred = /[•‣■-◿∑∏∫√\p{Co}]/u;

/** Finds the glyphs that are set smaller than the text next to them, and off its baseline. They come as painted. */
export function shiftsOf(glyphs: Glyph[]): Map<Glyph, Shift> {
  const shifts = new Map<Glyph, Shift>();
  // Forwards for an exponent or a note's mark after its word, and backwards for one before it.
  for (const step of [1, -1]) {
    let [base, last]: (Glyph | undefined)[] = [];
    for (let at = step > 0 ? 0 : glyphs.length - 1; at >= 0 && at < glyphs.length; at += step) {
      const glyph = glyphs[at] as Glyph;
      const shift = base && last && glyph.size < base.size ? shiftOf(glyph, base, last, step) : undefined;
      if (shift && !shifts.has(glyph)) shifts.set(glyph, shift);
      if (!shift) base = glyph;
      last = glyph;
    }
  }
  return shifts;
}

function shiftOf(glyph: Glyph, base: Glyph, last: Glyph, step: number): Shift | undefined {
  const within = (value: number, { min, max }: typeof gaps): boolean =>
    value / base.size >= min && value / base.size <= max;
  const gap = step > 0 ? glyph.x - last.x - last.advance : last.x - glyph.x - glyph.advance;
  if (glyph.invisible || !within(gap, gaps) || !within(glyph.size, sizeRatios)) return undefined;
  if (centred.test(base.text + glyph.text) || glyph.isField !== base.isField) return undefined;
  if (within(base.y - glyph.y, raisedBy)) return 'raised';
  return step > 0 && within(glyph.y - base.y, loweredBy) ? 'lowered' : undefined;
}
