import { delimitedRows } from '../../text/delimited.ts';
import { markupBlock } from './blocks.ts';
import type { Draft } from './references.ts';
import { createWorkbook } from './sheets.ts';

const pageCharacters = 200_000;

/** Empty lines part the paragraphs, whose own lines and indents stay. A long text is cut into pages between them. */
export function textDraft(given: string): Draft {
  const text = given.replace(/\r\n?|[\f\v\u0085\u2028\u2029]/g, '\n');
  const gap = /\n[^\S\n]*\n/g;
  const pages: string[] = [];
  for (let start = 0; start < text.length; ) {
    gap.lastIndex = start + pageCharacters;
    const end = gap.exec(text)?.index ?? text.length;
    pages.push(text.slice(start, end));
    start = end;
  }
  return pages.map((page) => () => ({
    blocks: page
      .split(/\n\s*\n/)
      .map((paragraph) => markupBlock('paragraph', paragraph.replace(/^\s*\n/, '').trimEnd())),
  }));
}

export function csvDraft(text: string): Draft {
  const workbook = createWorkbook();
  const sheet = workbook.addSheet();
  let row = 0;
  let isSpaced: boolean | undefined;
  for (const fields of delimitedRows(text)) {
    // Someone who types a table puts a space after each comma.
    if (fields.length > 1) isSpaced ??= fields.slice(1).every((field) => field.startsWith(' '));
    for (const [col, field] of fields.entries())
      sheet.add(row, col, (isSpaced ? field.trimStart() : field).replace(/\r\n?/g, '\n'));
    row++;
  }
  return workbook.draft();
}
