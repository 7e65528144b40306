// HTML's table model, for extraction and for reader pages.
import type { Cell } from '../document.ts';
import { checkTableSize } from './blocks.ts';

interface HtmlElement {
  tagName?: string;
  properties?: Record<string, unknown>;
}

export type PlacedCell<Node> = Omit<Cell, 'text'> & { node: Node };

const maxColumnSpan = 1000;

/**
 * Tells a data table from a layout table, which mail and old pages use. `holdsLayout` judges the cells'
 * content.
 */
export function isDataTable(table: HtmlElement, cells: HtmlElement[], holdsLayout: () => boolean): boolean {
  if (cells.length < 2 || /presentation|none/.test(String(table.properties?.role))) return false;
  return cells.some(({ tagName }) => tagName === 'th') || !holdsLayout();
}

/** Returns a table's row groups in display order: head, bodies, foot. */
export function inDrawingOrder<Node extends HtmlElement>(children: Node[]): Node[] {
  return ['thead', 'tbody', 'tfoot'].flatMap((tag) => children.filter(({ tagName }) => tagName === tag));
}

/**
 * Reads a cell's spans. A row span of 0 means the rest of the row group, and no span may go past the group.
 */
export function spansOf({ properties }: HtmlElement, rowsLeft: number): Pick<Cell, 'rowSpan' | 'colSpan'> {
  const given = (name: string): number => Number.parseInt(String(properties?.[name]), 10);
  const [rows, columns] = [given('rowSpan'), given('colSpan')];
  return {
    rowSpan: rows === 0 ? rowsLeft : Math.min(Math.max(rows || 1, 1), rowsLeft),
    colSpan: Math.min(Math.max(columns || 1, 1), maxColumnSpan),
  };
}

/** Assigns a row and column to each cell. The input is nested as row groups, rows, cells. */
export function placeRowGroups<Node extends HtmlElement>(groups: Node[][][]): PlacedCell<Node>[] {
  const placed: PlacedCell<Node>[] = [];
  const firstFreeRow: number[] = [];
  let row = 0;
  for (const rows of groups) {
    const groupEnd = row + rows.length;
    for (const cells of rows) {
      let col = 0;
      for (const node of cells) {
        while ((firstFreeRow[col] ?? 0) > row) col++;
        const { rowSpan, colSpan } = spansOf(node, groupEnd - row);
        checkTableSize(groupEnd, col + colSpan);
        placed.push({ row, col, rowSpan, colSpan, node });
        for (const end = col + colSpan; col < end; col++) firstFreeRow[col] = row + rowSpan;
      }
      row++;
    }
  }
  return placed;
}
