import type { Cell } from '../documents/document.ts';
import { checkTableSize } from '../documents/markup/blocks.ts';
import {
  attribute,
  type Element,
  element,
  elementsOf,
  findTags,
  type PageNode,
  rawText,
  styleOf,
} from './tree.ts';

const maxColumnSpan = 1000;
const amount = /^[-+−(]?\p{Sc}?\s?\d[\d.,\s]*[%\p{Sc})]?$/u;

/** Mail and old pages use tables to lay out everything else. */
export function holdsData(table: Element): boolean {
  const cells = findTags(table.children, 'td', 'th');
  if (cells.length < 2 || /presentation|none/.test(attribute(table, 'role'))) return false;
  return cells.some(({ tagName }) => tagName === 'th') || findTags(cells, 'table', 'h1', 'h2').length === 0;
}

export function cellProperties(cell: Element): Element['properties'] {
  const span = (name: string): number | undefined => {
    const number = Number.parseInt(attribute(cell, name), 10);
    return number > 1 ? Math.min(number, name === 'colspan' ? maxColumnSpan : number) : undefined;
  };
  const sides = [cell, ...findTags(cell.children, 'p')].map(
    (node) => styleOf(node, 'text-align') || attribute(node, 'align').toLowerCase(),
  );
  return {
    colSpan: span('colspan'),
    rowSpan: span('rowspan'),
    align: sides.find((side) => side === 'right' || side === 'center'),
  };
}

/** The table with one body, its cells and caption as `rebuild` makes them. */
export function tableOf(table: Element, rebuild: (cell: Element) => Element): PageNode[] {
  const groups = ['thead', 'tbody', 'tfoot'].flatMap((tag) =>
    elementsOf(table).filter(({ tagName }) => tagName === tag),
  );
  const rows = groups.flatMap((group) => {
    const own = findTags(group.children, 'tr');
    return own.map((row, index) => {
      const cells = findTags(row.children, 'td', 'th').map(rebuild);
      // No span reaches past its group.
      for (const { properties } of cells)
        if (properties.rowSpan) properties.rowSpan = Math.min(Number(properties.rowSpan), own.length - index);
      return element('tr', cells);
    });
  });
  const captions = elementsOf(table)
    .filter(({ tagName }) => tagName === 'caption')
    .map(rebuild);
  alignAmounts(rows);
  return [element('table', [...captions, element('tbody', rows)])];
}

/** Each cell of a tidied table with its place. */
export function placeCells(rows: Element[]): (Omit<Cell, 'text'> & { node: Element })[] {
  const firstFreeRow: number[] = [];
  return rows.flatMap((rowNode, row) => {
    let next = 0;
    return elementsOf(rowNode).map((node) => {
      while ((firstFreeRow[next] ?? 0) > row) next++;
      const [col, colSpan, rowSpan] = [
        next,
        Number(node.properties.colSpan ?? 1),
        Number(node.properties.rowSpan ?? 1),
      ];
      checkTableSize(rows.length, col + colSpan);
      for (; next < col + colSpan; next++) firstFreeRow[next] = row + rowSpan;
      return { row, col, rowSpan, colSpan, node };
    });
  });
}

function alignAmounts(rows: Element[]): void {
  const cells = placeCells(rows).filter(({ colSpan }) => colSpan === 1);
  for (const column of Map.groupBy(cells, ({ col }) => col).values()) {
    const values = column
      .filter(({ row }) => row > 0)
      .map(({ node }) => rawText(node))
      .filter(Boolean);
    if (values.length === 0 || !values.every((value) => value.length < 40 && amount.test(value))) continue;
    for (const { node } of column) node.properties.align ??= 'right';
  }
}
