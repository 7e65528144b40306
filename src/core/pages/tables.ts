import {
  inDrawingOrder,
  isDataTable,
  type PlacedCell,
  placeRowGroups,
  spansOf,
} from '../documents/markup/html-table.ts';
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

const amount = /^[-+−(]?\p{Sc}?\s?\d[\d.,\s]*[%\p{Sc})]?$/u;

export function holdsData(table: Element): boolean {
  const cells = findTags(table.children, 'td', 'th');
  return isDataTable(table, cells, () => findTags(cells, 'table', 'h1', 'h2').length > 0);
}

export function cellProperties(cell: Element): Element['properties'] {
  const sides = [cell, ...findTags(cell.children, 'p')].map(
    (node) => styleOf(node, 'text-align') || attribute(node, 'align').toLowerCase(),
  );
  return { align: sides.find((side) => side === 'right' || side === 'center') };
}

/** Rebuilds a table with a single body. `rebuild` produces each cell and the caption. */
export function tableOf(table: Element, rebuild: (cell: Element) => Element): PageNode[] {
  const spanning = (cell: Element, rowsLeft: number): Element => {
    const { rowSpan, colSpan } = spansOf(cell, rowsLeft);
    const { tagName, children, properties } = rebuild(cell);
    return element(tagName, children, {
      ...(colSpan > 1 && { colSpan }),
      ...(rowSpan > 1 && { rowSpan }),
      ...properties,
    });
  };
  const rows = inDrawingOrder(elementsOf(table)).flatMap((group) =>
    findTags(group.children, 'tr').map((row, index, { length }) =>
      element(
        'tr',
        findTags(row.children, 'td', 'th').map((cell) => spanning(cell, length - index)),
      ),
    ),
  );
  const captions = elementsOf(table)
    .filter(({ tagName }) => tagName === 'caption')
    .map(rebuild);
  alignAmounts(rows);
  return [element('table', [...captions, element('tbody', rows)])];
}

/** Assigns a row and column to each cell of a tidied table. */
export function placeCells(rows: Element[]): PlacedCell<Element>[] {
  return placeRowGroups([rows.map(elementsOf)]);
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
