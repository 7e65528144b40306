import type { Cell } from './document.ts';

/**
 * Expands cells into a full grid. A spanning cell's text goes in its top left position, and the rest are
 * empty.
 */
export function gridOf(cells: Cell[], minColumns = 0): string[][] {
  const rows = cells.reduce((most, { row, rowSpan }) => Math.max(most, row + rowSpan), 0);
  const columns = cells.reduce((most, { col, colSpan }) => Math.max(most, col + colSpan), minColumns);
  const grid = Array.from({ length: rows }, () => Array<string>(columns).fill(''));
  for (const { row, col, text } of cells) (grid[row] as string[])[col] = text;
  return grid;
}

/**
 * Groups cells into rows as HTML needs them. Gaps get an empty cell, or the rest of the row would shift left.
 */
export function spannedRows(cells: Cell[], minColumns = 0): Cell[][] {
  const rows = gridOf(cells, minColumns).map((places, row) =>
    places.map((_, col): Cell | undefined => ({ row, col, rowSpan: 1, colSpan: 1, text: '' })),
  );
  for (const { row, col, rowSpan, colSpan } of cells)
    for (const covered of rows.slice(row, row + rowSpan)) covered.fill(undefined, col, col + colSpan);
  for (const cell of cells) rows[cell.row]?.splice(cell.col, 1, cell);
  return rows.map((row) => row.filter((cell) => cell !== undefined));
}

/** Tabs between the cells and a line for each row. A tab or a break within a cell becomes a space. */
export function tableText(cells: Cell[]): string {
  return gridOf(cells)
    .map((row) => row.map((text) => text.replace(/[\t\n]+/g, ' ')).join('\t'))
    .join('\n');
}
