import { sum } from '../../../collections.ts';
import { checkTableSize } from '../blocks.ts';
import { isAbsoluteAddress } from '../package.ts';
import { labelled } from '../paragraphs.ts';
import { cellName, createWorkbook, detached, type Sheet, type Workbook } from '../sheets.ts';
import { attribute, childAt, countOf, descendants, isNamed, type XmlNode } from '../xml.ts';
import type { TakeElement } from '../xml-parser.ts';
import type { Styles } from './styles.ts';
import type { TextReader } from './text.ts';

const valueNames = ['string-value', 'date-value', 'time-value', 'boolean-value', 'value'];

/**
 * Takes the rows of an ODS as they are parsed. `readerFor` gets the root, whose styles come before the first row.
 * A cell holds its text as it was displayed, so there is no format to apply.
 */
export function createSheetReader(readerFor: (root: XmlNode) => { text: TextReader; styles: Styles }): {
  take: TakeElement;
  workbook: Workbook;
} {
  const workbook = createWorkbook();
  let reader: ReturnType<typeof readerFor> | undefined;
  let [sheet, row]: [Sheet | undefined, number] = [undefined, 0];

  function cellText(cell: XmlNode, { text, styles }: NonNullable<typeof reader>): string {
    const style = styles.textStyle('table-cell', cell);
    const isPlain = !style.isStruck && !style.position;
    const paragraphs = cell.children?.filter((child) => isNamed(child, 'p')) ?? [];
    // A program that is not a spreadsheet may write only the value.
    if (paragraphs.length === 0) return valueNames.map((name) => attribute(cell, name)).find(Boolean) ?? '';
    return paragraphs
      .map((each) => (isPlain && each.text) || text.textOf(each, style))
      .join('\n')
      .trim();
  }

  function readRow(line: XmlNode, into: Sheet, using: NonNullable<typeof reader>): void {
    const rows = countOf(attribute(line, 'number-rows-repeated')) || 1;
    const filled: [number, number, string][] = [];
    let col = 0;
    for (const cell of line.children ?? []) {
      if (!cell.name) continue;
      const count = (name: string): number => countOf(attribute(cell, name)) || 1;
      const [repeats, rowSpan, colSpan] = [
        count('number-columns-repeated'),
        count('number-rows-spanned'),
        count('number-columns-spanned'),
      ];
      const text = isNamed(cell, 'table-cell') ? detached(cellText(cell, using)) : '';
      if (text) filled.push([col, repeats, text]);
      if (rowSpan * colSpan > 1) into.merges.push({ row, col, rowSpan, colSpan });
      for (const child of cell.children ?? []) {
        const place = (): string => cellName(row, col);
        if (isNamed(child, 'p') && child.children)
          for (const address of descendants(child, /^a$/)
            .map((link) => attribute(link, 'href') ?? '')
            .filter(isAbsoluteAddress))
            into.links.push(`[link ${place()}] ${detached(address)}`);
        if (!child.name || isNamed(child, 'p')) continue;
        const blocks = isNamed(child, 'annotation')
          ? labelled(`[comment ${place()}]`, using.text.blocksIn(child), childAt(child, 'creator')?.text)
          : using.text.blocksIn({ children: [child] });
        for (const block of blocks) if (block.text) into.notes.push(block);
      }
      col += repeats;
    }
    checkTableSize(
      rows,
      sum(filled, ([, repeats]) => repeats),
    );
    for (let down = 0; down < rows && filled.length > 0; down++)
      for (const [first, repeats, text] of filled)
        for (let across = 0; across < repeats; across++) into.add(row + down, first + across, text);
    row += rows;
  }

  const take: TakeElement = (node, parents) => {
    const isRow = isNamed(node, 'table-row');
    if ((!isRow && !isNamed(node, 'table')) || !isNamed(parents[2], 'spreadsheet')) return false;
    // The rows of a chart or of a link's cache are not a sheet's.
    const table = isRow ? parents[3] : parents.length === 3 ? node : undefined;
    if (!isNamed(table, 'table') || parents.some((parent) => isNamed(parent, 'table-cell'))) return false;
    reader ??= readerFor(parents[0] as XmlNode);
    sheet ??= workbook.addSheet();
    if (isRow) readRow(node, sheet, reader);
    else {
      const [style] = reader.styles.chain('table', attribute(node, 'style-name'));
      sheet.name = attribute(node, 'name');
      sheet.isHidden = attribute(childAt(style, 'table-properties'), 'display') === 'false';
      sheet.notes = [
        ...reader.text.blocksIn(descendants(node, /^shapes$/)[0]).filter(({ text }) => text),
        ...sheet.notes,
      ];
      [sheet, row] = [undefined, 0];
    }
    return true;
  };
  return { take, workbook };
}
