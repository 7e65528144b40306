import { fromHtml } from 'hast-util-from-html';
import { toHtml } from 'hast-util-to-html';
import type { Clip, TextContent } from '#core/clips/clip.ts';
import { csvOf } from '#core/documents/spreadsheet.ts';
import { cellsFromText } from '#core/pages/cells.ts';
import { isDrawing } from '#core/pages/picture-sources.ts';
import { cellsOf, needsMarkup, plainText } from '#core/pages/plain-text.ts';
import { isFromLibreOffice } from '#core/pages/prechecks.ts';
import { sourceUrl } from '#core/pages/provenance.ts';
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
import { copyListLabels } from '#core/pages/writer-lists.ts';
import { applyStyleSheets } from './style-sheets.ts';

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
  return nodes.flatMap((node, index): PageNode[] => {
    if (node.type !== 'element') return node.type === 'text' ? [text(node.value)] : [];
    // MathJax 2 keeps a formula's MathML in an attribute.
    const { dataMathml, ...properties } = node.properties;
    if (node.tagName === 'template' && properties.id) properties.dataFallback = fallbackLength(nodes, index);
    const children = dataMathml
      ? findTags(parse(String(dataMathml)), 'math')
      : withoutComments((node.content ?? node).children);
    return [element(node.tagName, children, properties)];
  });
}

/** React ends what it shows while a part is loading with a comment. Counts the nodes from its template to there. */
function fallbackLength(
  nodes: ReturnType<typeof fromHtml>['children'],
  template: number,
): number | undefined {
  let [depth, count] = [0, 0];
  for (const node of nodes.slice(template + 1, template + 200)) {
    if (node.type !== 'comment') count++;
    else if (node.value.startsWith('$')) depth++;
    else if (node.value === '/$' && depth-- === 0) return count;
  }
  return undefined;
}

/** Returns no nodes if the markup is too large or too deeply nested, so that the copy's plain text is used. */
export function readMarkup(html: string, pageAddress = '', plain = ''): PageNode[] {
  if (html.length > maxMarkupLength) return [];
  try {
    const parsed = parse(html);
    for (const svg of findTags(parsed, 'svg'))
      if (isDrawing((name) => attribute(svg, name))) makePicture(svg);
    applyStyleSheets(parsed);
    if (isFromLibreOffice(html)) copyListLabels(parsed, plain);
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

export function ungarbledText({ content, source }: Clip): string | undefined {
  const nodes = 'html' in content ? readMarkup(content.html ?? '', sourceUrl(source), content.text) : [];
  return needsMarkup(nodes) ? plainText(nodes) : undefined;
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
