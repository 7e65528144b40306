import { fromHtml } from 'hast-util-from-html';
import { toHtml } from 'hast-util-to-html';
import type { TextContent } from '#core/clips/clip.ts';
import { csvOf } from '#core/documents/spreadsheet.ts';
import { cellsFromText } from '#core/pages/cells.ts';
import { isDrawing } from '#core/pages/picture-sources.ts';
import { cellsOf, plainText } from '#core/pages/plain-text.ts';
import { tidy } from '#core/pages/tidy.ts';
import {
  attribute,
  type Element,
  element,
  findTags,
  type PageNode,
  rawText,
  tagOf,
  text,
} from '#core/pages/tree.ts';

// A parsed tree takes about twenty times the memory of its markup.
const maxMarkupLength = 32 * 1024 * 1024;

export function parse(html: string): PageNode[] {
  // Outside a table, the parser would drop the tags of copied rows.
  const isRows = /<(table|t[rdh])[\s>]/i
    .exec(html)?.[1]
    ?.toLowerCase()
    .match(/^t[rdh]$/);
  return withoutComments(fromHtml(`<!doctype html>${isRows ? '<table>' : ''}${html}`).children);
}

function withoutComments(nodes: ReturnType<typeof fromHtml>['children']): PageNode[] {
  return nodes.flatMap((node): PageNode[] => {
    if (node.type === 'element')
      return [element(node.tagName, withoutComments(node.children), node.properties)];
    return node.type === 'text' ? [text(node.value)] : [];
  });
}

/** Returns no nodes if the markup is too large or too deeply nested, so that the copy's plain text is used. */
export function readMarkup(html: string, pageAddress = ''): PageNode[] {
  if (html.length > maxMarkupLength) return [];
  try {
    const parsed = parse(html);
    for (const svg of findTags(parsed, 'svg'))
      if (isDrawing((name) => attribute(svg, name))) makePicture(svg);
    return tidy(parsed, pageAddress);
  } catch (error) {
    if (error instanceof RangeError) return [];
    throw error;
  }
}

export function onlyCode(html: string): string | undefined {
  const [first, ...others] = readMarkup(html);
  return first && tagOf(first) === 'pre' && others.length === 0 ? rawText(first) : undefined;
}

/** Each line of text outside the tables becomes a row, so that nothing in the copy is lost. */
export function tableCsv(content: TextContent): string {
  const plain = cellsFromText(content);
  if (plain) return csvOf(plain);
  const blocks = readMarkup(content.html ?? '');
  const lines = (nodes: PageNode[]): string[] =>
    plainText(nodes, '\n')
      .split('\n')
      .filter(Boolean)
      .map((line) => csvOf([{ row: 0, col: 0, rowSpan: 1, colSpan: 1, text: line }]));
  const rows = (node: PageNode): string[] => {
    if (node.type === 'text' || findTags([node], 'table').length === 0) return lines([node]);
    if (node.tagName !== 'table') return node.children.flatMap(rows);
    return [...lines(node.children.filter((child) => tagOf(child) === 'caption')), csvOf(cellsOf(node))];
  };
  if (findTags(blocks, 'table').length > 0) return blocks.flatMap(rows).join('\r\n');
  return csvOf(cellsFromText({ type: 'table', text: content.text }) ?? []);
}

function makePicture(svg: Element): void {
  const { width, height, style, ariaLabel } = svg.properties;
  const standalone = {
    ...svg,
    properties: {
      ...svg.properties,
      xmlns: 'http://www.w3.org/2000/svg',
      xmlnsXLink: 'http://www.w3.org/1999/xlink',
    },
  };
  const src = `data:image/svg+xml;base64,${Buffer.from(toHtml(standalone, { space: 'svg' })).toString('base64')}`;
  const alt = ariaLabel ?? findTags(svg.children, 'title').map(rawText)[0];
  Object.assign(svg, { tagName: 'img', properties: { src, alt, width, height, style }, children: [] });
}
