import type { Block, Cell } from '../../document.ts';
import { cellText } from '../paragraphs.ts';
import { attribute, childAt, countOf, descendants, valueAt, type XmlNode } from '../xml.ts';

export function wordCells(table: XmlNode, blocksIn: (cell: XmlNode) => Block[]): Cell[] {
  const cells: Cell[] = [];
  const above = new Map<number, Cell>();
  const rows = descendants(table, /^tr$/).filter((node) => !childAt(node, 'trPr', 'del'));
  for (const [row, rowNode] of rows.entries()) {
    let col = countOf(valueAt(rowNode, 'trPr', 'gridBefore'));
    for (const node of descendants(rowNode, /^tc$/)) {
      if (childAt(node, 'tcPr', 'cellDel')) continue;
      const colSpan = countOf(valueAt(node, 'tcPr', 'gridSpan')) || 1;
      const merge = childAt(node, 'tcPr', 'vMerge');
      const merged = merge && attribute(merge, 'val') !== 'restart' ? above.get(col) : undefined;
      const cell = merged ?? { row, col, rowSpan: 1, colSpan, text: cellText(blocksIn(node)) };
      if (merged) merged.rowSpan = row - merged.row + 1;
      else cells.push(cell);
      above.set(col, cell);
      col += colSpan;
    }
  }
  return cells;
}
