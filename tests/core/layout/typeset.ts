// Sets text the way a text layer or OCR would report it, at 10 units to the em unless told otherwise.
import type { Block } from '#core/documents/document.ts';
import type { InkWord, Rect } from '#core/documents/ink.ts';
import { layOut } from '#core/layout/page.ts';

interface Style {
  size?: number;
  leading?: number;
  bold?: boolean;
  typed?: boolean;
}

export const prose =
  'The ferry leaves the pier early on weekdays and reaches the island about fifty minutes later. Bicycles travel free, but trailers need a ticket from the office. If the wind is strong, sailings may be cancelled, so check the board before you join the queue.';

/** Letters are half an em wide and spaces a quarter; in typed text both are 0.6. */
export function set(text: string, x: number, y: number, style: Style = {}): InkWord[] {
  const { size = 10, leading = 1.3, bold = false, typed = false } = style;
  const [letter, space] = typed ? [size * 0.6, size * 0.6] : [size / 2, size / 4];
  return text.split('\n').flatMap((line, row) => {
    const top = y + row * size * leading;
    let pen = x;
    return line.split(' ').flatMap((word) => {
      const [left, right] = [pen, pen + word.length * letter];
      pen = right + space;
      const pitch = typed ? letter : undefined;
      return word ? { text: word, left, right, top, bottom: top + size, confidence: 1, bold, pitch } : [];
    });
  });
}

export function wrapped(text: string, characters: number): string {
  return text.replace(new RegExp(`(.{1,${characters}})( |$)`, 'g'), '$1\n').trimEnd();
}

export function grid(rows: string[][], xs: number[], y: number, step = 16): InkWord[] {
  return rows.flatMap((row, at) =>
    row.flatMap((cell, column) => set(cell, xs[column] ?? 0, y + at * step, { leading: 1.1 })),
  );
}

export const across = (y: number, left: number, right: number): Rect => ({
  left,
  right,
  top: y,
  bottom: y + 0.5,
});
export const down = (x: number, top: number, bottom: number): Rect => ({
  left: x,
  right: x + 0.5,
  top,
  bottom,
});

/** As OCR gives them: three times larger, of unsure size and place, and with no weight. */
export function roughened(words: InkWord[]): InkWord[] {
  return words.map(({ text, left, top, right, bottom, pitch }, at) => {
    const [shift, growth] = [Math.sin(at * 7) * 1.5, Math.sin(at * 3) * 1.5];
    const rect = {
      left: left * 3 + 1,
      right: right * 3 - 1,
      top: top * 3 + shift - growth,
      bottom: bottom * 3 + shift + growth,
    };
    return { text, ...rect, confidence: 0.9, pitch: pitch && pitch * 3.03 };
  });
}

/** The words go in backwards, as their order must not matter. */
export function blocksOf(words: InkWord[], rules: Rect[] = []): Block[] {
  return layOut({ width: 2000, height: 2000, words: words.toReversed(), rules });
}

export const textsOf = (words: InkWord[], rules: Rect[] = []): string[] =>
  blocksOf(words, rules).map((block) => block.text);
export const outlineOf = (words: InkWord[], rules: Rect[] = []): string[][] =>
  blocksOf(words, rules).map(({ type, text }) => [type, text]);
