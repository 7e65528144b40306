import type { TextContent } from '../clips/clip.ts';
import type { Cell } from '../documents/document.ts';
import { checkTableSize } from '../documents/markup/blocks.ts';
import { mayNeedMarkup } from './prechecks.ts';

/** Parses TSV as spreadsheets write it: a cell is quoted only when it has a tab or a line break. */
export function rowsOfTsv(tsv: string): string[][] {
  const source = tsv.replace(/\r\n?/g, '\n').replace(/\n$/, '');
  const rows: string[][] = [[]];
  const cellEnd = /[\t\n]|$/g;
  for (let at = 0; at <= source.length; ) {
    const close = source[at] === '"' ? closingQuote(source, at + 1) : -1;
    const inner = close < 0 ? '' : source.slice(at + 1, close);
    const isQuoted = /[\t\n]/.test(inner) && /^[\t\n]?$/.test(source.charAt(close + 1));
    cellEnd.lastIndex = isQuoted ? close : at;
    const end = cellEnd.exec(source)?.index ?? source.length;
    rows.at(-1)?.push(isQuoted ? inner.replaceAll('""', '"') : source.slice(at, end));
    if (source[end] === '\n') rows.push([]);
    at = end + 1;
  }
  return rows;
}

/**
 * Reads a copied table's cells from its plain text. Returns undefined when the HTML is needed to place them.
 */
export function cellsFromText({ text, html = '' }: TextContent): Cell[] | undefined {
  const rows = rowsOfTsv(text);
  const count = (pattern: RegExp): number => html.match(pattern)?.length ?? 0;
  const columns = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const agrees =
    rows.every((row) => row.length === columns) &&
    count(/<tr[\s>]/gi) === rows.length &&
    count(/<t[dh][\s>]/gi) === rows.length * columns &&
    // LibreOffice writes a space for a break in a cell, and a lone break in an empty one.
    !/(?:col|row)span|[^>\s]\s{0,9}<br|<\/\w+><br|<\/(?:p|div|li)>\s{0,99}<(?:p|div|li)/i.test(html) &&
    !mayNeedMarkup(html) &&
    !text.includes('""');
  if (/<t[dh][\s>]/i.test(html) && !agrees) return undefined;
  checkTableSize(rows.length, columns);
  return rows.flatMap((cells, row) =>
    cells.map((cell, col) => ({ row, col, rowSpan: 1, colSpan: 1, text: cell })),
  );
}

function closingQuote(source: string, from: number): number {
  let at = source.indexOf('"', from);
  while (at >= 0 && source[at + 1] === '"') at = source.indexOf('"', at + 2);
  return at;
}
