import type { Page } from './document.ts';
import { markdownOf } from './markdown.ts';
import { csvOf } from './spreadsheet.ts';

export const formatNames = ['json', 'md', 'csv', 'txt'] as const;

export type FormatName = (typeof formatNames)[number];

/** A document is written a page at a time, so that a long one is never held whole. */
interface Format {
  /** Empty when the page has nothing for this format. */
  render(page: Page): string;
  /** The text written between two pages. */
  separator: string;
  ending: string;
}

export const formats: Record<FormatName, Format> = {
  json: { render: (page) => JSON.stringify(page), separator: ',', ending: '\n' },
  md: { render: ({ blocks }) => blocks.map(markdownOf).join('\n\n'), separator: '\n\n', ending: '\n' },
  csv: {
    render: ({ blocks }) => blocks.flatMap(({ cells }) => (cells ? csvOf(cells) : [])).join('\r\n\r\n'),
    separator: '\r\n\r\n',
    ending: '\r\n',
  },
  txt: {
    render: ({ blocks }) => blocks.map(({ text }) => text).join('\n\n'),
    separator: '\n\n',
    ending: '\n',
  },
};
