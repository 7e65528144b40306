import type { Block, Cell, Page } from './document.ts';
import { tableText } from './grid.ts';
import { markdownOf, markdownRowsOf } from './markdown.ts';
import { markupBlock } from './markup/blocks.ts';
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
  blocksOf = (page: Page): Block[] => page.blocks,
): Format {
  const furtherRows = ({ cells = [], repeatedRows = 0 }: Block): Cell[] =>
    cells.flatMap((cell) => (cell.row < repeatedRows ? [] : { ...cell, row: cell.row - repeatedRows }));
  return {
    render: (page, isJoined) =>
      blocksOf(page)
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
  md: blockFormat(isBody, markdownOf, markdownRowsOf, '\n', (page) => [
    ...headerBlocks(page),
    ...page.blocks,
  ]),
  csv: blockFormat(
    ({ cells }) => cells !== undefined,
    ({ cells = [] }) => csvOf(cells),
    csvOf,
    '\r\n',
  ),
  txt: blockFormat(
    isBody,
    ({ text }) => text,
    tableText,
    '\n',
    (page) => [...page.blocks, ...linkList(page.blocks)],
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

/** A page's headers as a paragraph, if it has any. */
export function headerBlocks({ headers = {} }: Pick<Page, 'headers'>): Block[] {
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  return lines.length > 0 ? [markupBlock('paragraph', lines.join('\n'))] : [];
}

/** Plain text has no links, so the addresses that it does not spell out follow it. */
function linkList(blocks: Block[]): Block[] {
  const lines = blocks
    .flatMap((block): Pick<Block, 'text' | 'links'>[] => block.cells?.filter(({ links }) => links) ?? [block])
    .flatMap(({ text, links = [] }) =>
      links.map(({ start, end, url }) => ({ url, words: text.slice(start, end) })),
    )
    .filter(
      ({ url, words }) => !url.replace(/\/$/, '').endsWith(words.replace(/\/$/, '')) || !/[.@]/.test(words),
    )
    .map(({ url, words }) => `[link] ${words.replaceAll('\n', ' ')}: ${url}`);
  return lines.length > 0 ? [markupBlock('paragraph', [...new Set(lines)].join('\n'))] : [];
}
