import type { Font, Glyph } from './drawing.ts';

const monospacedName = /mono(?!type)|courier|consol|menlo|monaco|typewriter|cmtt|sftt|code/i;
const minLettersToCompare = 8;

/**
 * Finds monospaced fonts by their letter widths, or by name when there are few letters. The font's own flag
 * is unreliable.
 */
export function monospacedFonts(glyphs: Glyph[]): Set<Font> {
  const widths = new Map<Font, Map<string, number>>();
  for (const { font, text, advance, size } of glyphs) {
    if (text < 'a' || text > 'z' || text.length > 1) continue;
    if (!widths.get(font)?.set(text, advance / size)) widths.set(font, new Map([[text, advance / size]]));
  }
  const fonts = [...new Set(glyphs.map((glyph) => glyph.font))];
  return new Set(
    fonts.filter((font) => {
      const letters = [...(widths.get(font)?.values() ?? [])];
      if (Math.max(...letters) > Math.min(...letters) * 1.03) return false;
      return (
        letters.length >= minLettersToCompare ||
        (monospacedName.test(font.name) && !/unicode/i.test(font.name))
      );
    }),
  );
}
