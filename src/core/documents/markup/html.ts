import { linearTextOf } from '../../formulas/formula.ts';
import { formulaFrom } from '../../formulas/from-html.ts';
import { lowered, raised, struck } from '../../text/styled.ts';
import type { Block, Cell } from '../document.ts';
import { listLabel } from '../list-labels.ts';
import { collapseWhitespace, listItem, markupBlock, tableBlock } from './blocks.ts';
import { inDrawingOrder, isDataTable, placeRowGroups } from './html-table.ts';

/** The part of a hast tree that is read here. */
export interface HtmlNode {
  type: string;
  tagName?: string;
  value?: string;
  properties?: Record<string, unknown>;
  children?: HtmlNode[];
}

const hiddenTags = /^(?:head|script|style|template|svg|select|datalist|iframe|object|audio|video|canvas|rp)$/;
const blockTags =
  /^(?:address|article|aside|blockquote|br|caption|center|d[dlt]|details|div|fieldset|figcaption|figure|footer|form|header|hgroup|hr|legend|li|main|nav|p|section|summary|t[dhr])$/;
const styledTags = new Map(
  Object.entries({ sup: raised, sub: lowered, del: struck, s: struck, strike: struck }),
);
const listTag = /^(?:[ou]l|menu)$/;

export function htmlBlocks(parent: HtmlNode): Block[] {
  const blocks: Block[] = [];
  let words = '';

  function add(...finished: Block[]): void {
    blocks.push(markupBlock('paragraph', collapseWhitespace(words)), ...finished);
    words = '';
  }

  function visit(node: HtmlNode): void {
    const tag = node.tagName ?? '';
    const style = styledTags.get(tag);
    if (node.type === 'text') words += node.value;
    else if (/^h[1-6]$/.test(tag)) add(markupBlock('heading', flatText(node), { level: Number(tag[1]) }));
    else if (tag === 'pre') add(markupBlock('code', verbatim(node).trimEnd()));
    else if (listTag.test(tag)) add(markupBlock('list', listLines(node, 0).join('\n')));
    else if (tag === 'table' && holdsData(node)) add(...captionOf(node), tableBlock(cellsOf(node)));
    else if (tag === 'math') words += linearTextOf(formulaFrom(node));
    else if (style) {
      const before = words;
      const count = blocks.length;
      words = '';
      for (const child of visibleChildren(node)) visit(child);
      for (const block of blocks.slice(count)) block.text = style(block.text);
      if (blocks.length > count)
        blocks.splice(count, 0, markupBlock('paragraph', collapseWhitespace(before)));
      words = (blocks.length > count ? '' : before) + style(words);
    } else {
      if (blockTags.test(tag)) add();
      for (const child of visibleChildren(node)) visit(child);
      if (blockTags.test(tag)) add();
    }
  }

  for (const child of visibleChildren(parent)) visit(child);
  add();
  return blocks.filter(({ text }) => text !== '');
}

function visibleChildren({ children = [] }: HtmlNode, tags?: RegExp): HtmlNode[] {
  return children.filter(
    ({ tagName = '', properties }) =>
      (tags?.test(tagName) ?? !hiddenTags.test(tagName)) &&
      !properties?.hidden &&
      // KaTeX draws a formula a second time beside its MathML.
      !String(properties?.className).includes('katex-html') &&
      !/(?:^|;)\s*display\s*:\s*none/i.test(String(properties?.style ?? '')),
  );
}

function flatText(node: HtmlNode): string {
  const texts = htmlBlocks(node).map(({ text }) => text);
  return collapseWhitespace(texts.join(' '));
}

function verbatim(node: HtmlNode): string {
  if (node.type === 'text') return node.value?.replaceAll('\u00a0', ' ') ?? '';
  const text = visibleChildren(node).map(verbatim).join('');
  // Highlighters put each line in an element of its own.
  return blockTags.test(node.tagName ?? '') && !text.endsWith('\n') ? `${text}\n` : text;
}

function listLines(list: HtmlNode, depth: number): string[] {
  const isList = ({ tagName = '' }: HtmlNode): boolean => listTag.test(tagName);
  let number = wholeNumber(list.properties?.start, 1);
  return visibleChildren(list).flatMap((item) => {
    // Google Docs puts a sublist beside its item, not inside it.
    if (isList(item)) return listLines(item, depth + 1);
    const children = item.type === 'text' ? [item] : visibleChildren(item);
    const text = flatText({ type: 'root', children: children.filter((child) => !isList(child)) });
    const below = children.filter(isList).flatMap((child) => listLines(child, depth + 1));
    if (!text) return below;
    number = wholeNumber(item.properties?.value, number);
    return [
      listItem(depth, list.tagName === 'ol' ? `${listLabel(number++, list.properties?.type)}.` : '-', text),
      ...below,
    ];
  });
}

function holdsData(table: HtmlNode): boolean {
  const holdsTable = (node: HtmlNode): boolean =>
    visibleChildren(node).some((child) => child.tagName === 'table' || holdsTable(child));
  return isDataTable(table, rowGroups(table).flat(2), () => holdsTable(table));
}

function captionOf(table: HtmlNode): Block[] {
  return visibleChildren(table, /^caption$/).flatMap(htmlBlocks);
}

/** Returns a table's cells, nested as row groups, rows, cells. */
function rowGroups(table: HtmlNode): HtmlNode[][][] {
  return inDrawingOrder(visibleChildren(table)).map((group) =>
    visibleChildren(group, /^tr$/).map((row) => visibleChildren(row, /^t[dh]$/)),
  );
}

function cellsOf(table: HtmlNode): Cell[] {
  return placeRowGroups(rowGroups(table)).map(({ node, ...place }) => ({ ...place, text: flatText(node) }));
}

function wholeNumber(value: unknown, otherwise: number): number {
  const number = Number.parseInt(String(value), 10);
  return number >= 0 ? number : otherwise;
}
