import { text, writePdf } from '../../../support/pdf.ts';

/** A PDF with a page for each text. */
export function pdfOf(pages) {
  const content = (words) =>
    words
      .split('\n')
      .map((line, row) => text(line, 72, 100 + row * 18))
      .join('');
  return writePdf(pages.map((words) => ({ content: content(words) })));
}

export const lease = [
  'The tenant rents the flat at Quince Lane.',
  'The deposit is 1,450 euros.',
  'Pets need written consent.',
];

/** Pages of routine prose, with `facts` by page number standing among them. */
export function longPages(count, facts) {
  const line = (page, row) =>
    `Routine entry ${page * 31 + row} records that the weekly inspection went as planned.`;
  return Array.from({ length: count }, (_, index) =>
    Array.from({ length: 20 }, (_, row) => (row === 11 && facts[index + 1]) || line(index, row)).join('\n'),
  );
}
