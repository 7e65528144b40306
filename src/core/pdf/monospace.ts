import type { Font, Glyph } from './drawing.ts';

const monospacedName = /mono(?!type)|courier|consol|menlo|monaco|typewriter|cmtt|sftt|code/i;
const fewestLettersToCompare = 8;

/** A font's own flag is often wrong, so the widths of its letters decide, and its name when there are few. */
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
        letters.length >= fewestLettersToCompare ||
        (monospacedName.test(font.name) && !/unicode/i.test(font.name))
      );
    }),
  );
}
