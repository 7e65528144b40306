import type { TextContent } from '../clips/clip.ts';
import type { Block, Cell, Page } from './document.ts';
import { spannedRows } from './grid.ts';
import { escapeFormula, tsvOf } from './spreadsheet.ts';

/** Converts a page that is mostly a table to TSV and HTML, which spreadsheets paste as cells. */
export function tableClip({ blocks }: Page): TextContent | undefined {
  const size = (some: Block[]): number =>
    some.reduce((sum, { text }) => sum + text.replace(/\s/g, '').length, 0);
  if (size(blocks.filter(({ cells }) => cells)) * 2 <= size(blocks)) return undefined;
  // A caption is pasted into a cell too, so it needs the same escaping.
  const lines = (text: string): Cell[] =>
    text.split('\n').map((line, row) => ({ row, col: 0, rowSpan: 1, colSpan: 1, text: line }));
  return {
    type: 'table',
    text: blocks.map(({ cells, text }) => tsvOf(cells ?? lines(text))).join('\n\n'),
    html: blocks.map(({ cells, text }) => (cells ? tableHtml(cells) : `<p>${cellHtml(text)}</p>`)).join(''),
  };
}

function tableHtml(cells: Cell[]): string {
  const td = ({ rowSpan, colSpan, text }: Cell): string => {
    const spans = `${rowSpan > 1 ? ` rowspan="${rowSpan}"` : ''}${colSpan > 1 ? ` colspan="${colSpan}"` : ''}`;
    return `<td${spans}>${cellHtml(text)}</td>`;
  };
  const rows = spannedRows(cells).map((row) => `<tr>${row.map(td).join('')}</tr>`);
  return `<table>${rows.join('')}</table>`;
}

function cellHtml(text: string): string {
  return text
    .split('\n')
    .map((line) =>
      escapeFormula(line).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
    )
    .join('<br>');
}
