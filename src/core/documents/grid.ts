import type { Cell } from './document.ts';

/** A table as full rows. A spanning cell's text stands in its first place, and the others are empty. */
export function gridOf(cells: Cell[]): string[][] {
  const rows = cells.reduce((most, { row, rowSpan }) => Math.max(most, row + rowSpan), 0);
  const columns = cells.reduce((most, { col, colSpan }) => Math.max(most, col + colSpan), 0);
  const grid = Array.from({ length: rows }, () => Array<string>(columns).fill(''));
  for (const { row, col, text } of cells) (grid[row] as string[])[col] = text;
  return grid;
}
