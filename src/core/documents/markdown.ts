import { replaceStruck } from '../text/styled.ts';
import type { Block, Cell, Link } from './document.ts';
import { gridOf } from './grid.ts';

const linkable = /^(?:(?:https?|ftp|mailto|tel|file):|[^:]*$)/i;

export function markdownOf(block: Block): string {
  const urls: string[] = [];
  // Noncharacters hold the ends of each link while its text is escaped.
  const marked = ({ text, links = [] }: { text: string; links?: Link[] }): string => {
    let [result, done] = ['', 0];
    for (const { start, end, url } of links.filter((link) => linkable.test(link.url))) {
      result += `${text.slice(done, start)}\ufdd0${text.slice(start, end)}\ufdd1${urls.push(url) - 1}\ufdd2`;
      done = end;
    }
    return result + text.slice(done);
  };
  const cells = block.cells?.map((cell) => (cell.links ? { ...cell, text: marked(cell) } : cell));
  const markdown = escaped({ ...block, cells, text: block.type === 'code' ? block.text : marked(block) });
  if (urls.length === 0) return markdown;
  return markdown.replace(
    /(!?)\ufdd0(.*?)\ufdd1(\d+)\ufdd2/gs,
    (_, bang: string, words: string, at: string) => {
      const url = urls[Number(at)]?.replace(/[\s()<>|\\]/g, (sign) =>
        /[()]/.test(sign) ? `\\${sign}` : encodeURIComponent(sign),
      );
      return `${bang && '\\!'}[${words}](${url})`;
    },
  );
}

function escaped({ type, text, level = 1, cells = [] }: Block): string {
  if (type === 'heading') return `${'#'.repeat(Math.min(level, 6))} ${inline(text).replace(/#+$/, '\\$&')}`;
  if (type === 'list') return list(text);
  if (type === 'table') return table(cells);
  if (type === 'paragraph') return text.split('\n').map(line).join('\\\n');
  const longestRun = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}\n${text}\n${fence}`;
}

/**
 * Escapes inline Markdown. An underscore inside a word and an ampersand that starts no entity need no escape.
 */
function inline(text: string): string {
  const plain = text
    .replace(/\s*\n\s*/g, ' ')
    .replace(/[\\`*[\]<|~]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&');
  return replaceStruck(plain, (words) => `~~${words}~~`);
}

function line(text: string): string {
  return inline(text.trim())
    .replace(/^(?:[#>=]|[+-](?=[\s-]|$))/, '\\$&')
    .replace(/^(\d+)([.)])(?=\s|$)/, '$1\\$2');
}

function list(text: string): string {
  // An item nests only when it is indented as far as its parent's text.
  const parents: { indent: number; textAt: number }[] = [];
  const items = text.split('\n').map((item) => {
    const [, spaces = '', number, rest = ''] =
      /^(\s*)(?:(\d{1,9}[.)])\s+|[^\p{L}\p{N}\s(]\s+)?(.*)$/su.exec(item) ?? [];
    while ((parents.at(-1)?.indent ?? -1) >= spaces.length) parents.pop();
    const marker = `${' '.repeat(parents.at(-1)?.textAt ?? 0)}${number ?? '-'} `;
    parents.push({ indent: spaces.length, textAt: marker.length });
    return marker + line(rest);
  });
  return items.join('\n');
}

const tableRow = (row: string[]): string => `| ${row.map(inline).join(' | ')} |`;

function table(cells: Cell[]): string {
  const [header = [], ...rows] = gridOf(cells);
  return [header, header.map(() => '---'), ...rows].map(tableRow).join('\n');
}

/** Further rows of a table that has begun. */
export function markdownRowsOf(cells: Cell[]): string {
  return gridOf(cells).map(tableRow).join('\n');
}
