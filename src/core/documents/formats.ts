import type { Block, Cell, Page } from './document.ts';
import { gridOf } from './grid.ts';
import { markdownOf, markdownRowsOf } from './markdown.ts';
import { csvOf } from './spreadsheet.ts';

export const formatNames = ['json', 'md', 'csv', 'txt'] as const;

export type FormatName = (typeof formatNames)[number];

/** A document is written a page at a time, so that a long one is never held whole. */
interface Format {
  /** Empty when the page has nothing for this format. With `isJoined`, it starts with the further rows of a table. */
  render(page: Page, isJoined?: boolean): string;
  /** The blocks that it shows. JSON, whose pages are never joined, does not say. */
  shows?(block: Block): boolean;
  /** The text written between two pages, and between two that are joined. */
  separator: string;
  rowSeparator?: string;
  ending: string;
}

function blockFormat(
  shows: (block: Block) => boolean,
  render: (block: Block) => string,
  renderRows: (cells: Cell[]) => string,
  lineBreak: string,
): Format {
  const furtherRows = ({ cells = [], repeatedRows = 0 }: Block): Cell[] =>
    cells.flatMap((cell) => (cell.row < repeatedRows ? [] : { ...cell, row: cell.row - repeatedRows }));
  return {
    render: ({ blocks }, isJoined) =>
      blocks
        .filter(shows)
        .map((block, at) => (isJoined && at === 0 ? renderRows(furtherRows(block)) : render(block)))
        .join(lineBreak.repeat(2)),
    shows,
    separator: lineBreak.repeat(2),
    rowSeparator: lineBreak,
    ending: lineBreak,
  };
}

const isBody = ({ isWatermark }: Block): boolean => !isWatermark;

export const formats: Record<FormatName, Format> = {
  json: { render: (page) => JSON.stringify(page), separator: ',', ending: '\n' },
  md: blockFormat(isBody, markdownOf, markdownRowsOf, '\n'),
  csv: blockFormat(
    ({ cells }) => cells !== undefined,
    ({ cells = [] }) => csvOf(cells),
    csvOf,
    '\r\n',
  ),
  txt: blockFormat(
    isBody,
    ({ text }) => text,
    (cells) =>
      gridOf(cells)
        .map((row) => row.join('\t'))
        .join('\n'),
    '\n',
  ),
};

/** Whether a page starts with the rest of a table, and the format shows nothing between the two parts. */
export function joinsPrevious(name: FormatName, page: Page, previous: Page | undefined): boolean {
  const { shows } = formats[name];
  return (
    shows !== undefined &&
    page.blocks.find(shows)?.repeatedRows !== undefined &&
    previous?.blocks.findLast(shows)?.cells !== undefined
  );
}
