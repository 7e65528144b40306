import type { TextContent } from '../clips/clip.ts';
import { rowsOfTsv } from './cells.ts';
import { codeBlock } from './listings.ts';
import { tableOf } from './tables.ts';
import { element, type PageNode, text } from './tree.ts';

const webAddress = /(https?:\/\/[^\s<>"]*[^\s<>".,;:!?)\]'])/;

/** Builds a page from a copy that has no HTML. */
export function pageOfText(content: TextContent): PageNode[] {
  if (content.type === 'table') {
    const rows = rowsOfTsv(content.text).map((cells) =>
      element(
        'tr',
        cells.map((cell) => element('td', withBreaks(cell))),
      ),
    );
    return tableOf(element('table', [element('tbody', rows)]), (cell) => cell);
  }
  const whole = content.text.replace(/\r\n?/g, '\n').replace(/^\n+/, '').trimEnd();
  const lines = whole.split('\n').filter(Boolean);
  // Spacing matters in code and command output, so such text becomes a code block.
  const spaced = lines.filter((line) => line.length < 200 && /^ {2}|\t|\S {3}/.test(line));
  if (spaced.length > lines.length / 5) return [codeBlock(whole)];
  return whole.split(/\n\s*\n/).map((paragraph) => element('p', withBreaks(paragraph.trim())));
}

function withBreaks(value: string): PageNode[] {
  return value
    .split('\n')
    .flatMap((line, index) => [...(index > 0 ? [element('br')] : []), ...withLinks(line)]);
}

function withLinks(line: string): PageNode[] {
  return line
    .split(webAddress)
    .map((part, index) =>
      index % 2 === 1 && URL.canParse(part)
        ? element('a', [text(part)], { href: new URL(part).href })
        : text(part),
    );
}
