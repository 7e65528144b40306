import { HubError } from '../../errors.ts';
import type { Block, Cell, Page } from '../document.ts';
import { tableText } from '../grid.ts';

// A few bytes of row and column spans can describe a huge grid, so its size is limited.
const maxTableCells = 5_000_000;
// A line break between two Chinese or Japanese characters does not become a space.
const unspaced = /^[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\uff01-\uff60]{2}$/u;

export function markupPage(blocks: Block[]): Page {
  const filled = blocks.filter(({ text }) => /\S/.test(text));
  return { number: 1, width: 0, height: 0, rotation: 0, method: 'markup', blocks: filled };
}

export function markupBlock(type: Block['type'], text: string, more: Partial<Block> = {}): Block {
  return { type, text, bbox: { x: 0, y: 0, width: 0, height: 0 }, confidence: 1, ...more, lines: [] };
}

export function tableBlock(cells: Cell[]): Block {
  const columns = cells.reduce((most, { col, colSpan }) => Math.max(most, col + colSpan), 0);
  checkTableSize(
    cells.reduce((most, { row, rowSpan }) => Math.max(most, row + rowSpan), 0),
    columns,
  );
  return markupBlock('table', tableText(cells), { cells });
}

export function rowsBlock(rows: string[][]): Block {
  return tableBlock(
    rows.flatMap((texts, row) => texts.map((text, col) => ({ row, col, rowSpan: 1, colSpan: 1, text }))),
  );
}

export function checkTableSize(rows: number, columns: number): void {
  if (rows * columns > maxTableCells)
    throw new HubError('too_large', 'A table in it has more than 5 million cells. Split the table.');
}

/**
 * Collapses white space, and removes soft hyphens and zero-width spaces, which are only hints for wrapping.
 */
export function collapseWhitespace(text: string): string {
  return text
    .replace(/[\u00ad\u200b\ufeff]/g, '')
    .replace(/\s+/g, (space: string, at: number, all: string) =>
      space.includes('\n') && unspaced.test(all.charAt(at - 1) + all.charAt(at + space.length)) ? '' : ' ',
    )
    .trim();
}

export function listItem(depth: number, marker: string, text: string): string {
  return `${'  '.repeat(depth)}${marker} ${text}`;
}
