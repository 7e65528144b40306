import type { Block, Cell } from '../document.ts';
import { checkTableSize, collapse, listItem, markupBlock, tableBlock } from './blocks.ts';

/** The part of a hast tree that is read here. */
export interface HtmlNode {
  type: string;
  tagName?: string;
  value?: string;
  properties?: Record<string, unknown>;
  children?: HtmlNode[];
}

const unseen = /^(?:head|script|style|template|svg|select|datalist|iframe|object|audio|video|canvas|rp)$/;
const breaking =
  /^(?:address|article|aside|blockquote|br|caption|center|d[dlt]|details|div|fieldset|figcaption|figure|footer|form|header|hgroup|hr|legend|li|main|nav|p|section|summary|t[dhr])$/;
const listTag = /^(?:[ou]l|menu)$/;
const maxColumnSpan = 1000;

export function htmlBlocks(parent: HtmlNode): Block[] {
  const blocks: Block[] = [];
  let words = '';

  function add(...finished: Block[]): void {
    blocks.push(markupBlock('paragraph', collapse(words)), ...finished);
    words = '';
  }

  function visit(node: HtmlNode): void {
    const tag = node.tagName ?? '';
    if (node.type === 'text') words += node.value;
    else if (/^h[1-6]$/.test(tag)) add(markupBlock('heading', flatText(node), { level: Number(tag[1]) }));
    else if (tag === 'pre') add(markupBlock('code', verbatim(node).trimEnd()));
    else if (listTag.test(tag)) add(markupBlock('list', listLines(node, 0).join('\n')));
    else if (tag === 'table' && holdsData(node)) add(...captionOf(node), tableBlock(cellsOf(node)));
    else {
      if (breaking.test(tag)) add();
      for (const child of shown(node)) visit(child);
      if (breaking.test(tag)) add();
    }
  }

  for (const child of shown(parent)) visit(child);
  add();
  return blocks.filter(({ text }) => text !== '');
}

function shown({ children = [] }: HtmlNode, tags?: RegExp): HtmlNode[] {
  return children.filter(
    ({ tagName = '', properties }) =>
      (tags?.test(tagName) ?? !unseen.test(tagName)) &&
      !properties?.hidden &&
      !/(?:^|;)\s*display\s*:\s*none/i.test(String(properties?.style ?? '')),
  );
}

function flatText(node: HtmlNode): string {
  const texts = htmlBlocks(node).map(({ text }) => text);
  return collapse(texts.join(' '));
}

function verbatim(node: HtmlNode): string {
  if (node.type === 'text') return node.value?.replaceAll('\u00a0', ' ') ?? '';
  const text = shown(node).map(verbatim).join('');
  // Highlighters put each line in an element of its own.
  return breaking.test(node.tagName ?? '') && !text.endsWith('\n') ? `${text}\n` : text;
}

function listLines(list: HtmlNode, depth: number): string[] {
  const isList = ({ tagName = '' }: HtmlNode): boolean => listTag.test(tagName);
  let number = wholeNumber(list.properties?.start, 1);
  return shown(list).flatMap((item) => {
    // Google Docs puts a sublist beside its item, not inside it.
    if (isList(item)) return listLines(item, depth + 1);
    const children = item.type === 'text' ? [item] : shown(item);
    const text = flatText({ type: 'root', children: children.filter((child) => !isList(child)) });
    const below = children.filter(isList).flatMap((child) => listLines(child, depth + 1));
    if (!text) return below;
    number = wholeNumber(item.properties?.value, number);
    return [listItem(depth, list.tagName === 'ol' ? `${number++}.` : '-', text), ...below];
  });
}

/** Mail and old pages use tables to lay out everything else. */
function holdsData(table: HtmlNode): boolean {
  const holdsTable = (node: HtmlNode): boolean =>
    shown(node).some((child) => child.tagName === 'table' || holdsTable(child));
  const cells = rowGroups(table).flatMap((rows) => rows.flatMap((row) => shown(row, /^t[dh]$/)));
  if (cells.length < 2 || /presentation|none/.test(String(table.properties?.role))) return false;
  return cells.some(({ tagName }) => tagName === 'th') || !holdsTable(table);
}

function captionOf(table: HtmlNode): Block[] {
  return shown(table, /^caption$/).flatMap(htmlBlocks);
}

function rowGroups(table: HtmlNode): HtmlNode[][] {
  const groups = [/^thead$/, /^tbody$/, /^tfoot$/].flatMap((tag) => shown(table, tag));
  return groups.map((group) => shown(group, /^tr$/));
}

function cellsOf(table: HtmlNode): Cell[] {
  const cells: Cell[] = [];
  const firstFreeRow: number[] = [];
  let row = 0;
  for (const rows of rowGroups(table)) {
    const groupEnd = row + rows.length;
    for (const rowNode of rows) {
      let col = 0;
      for (const node of shown(rowNode, /^t[dh]$/)) {
        while ((firstFreeRow[col] ?? 0) > row) col++;
        const colSpan = Math.min(wholeNumber(node.properties?.colSpan, 1) || 1, maxColumnSpan);
        // A span of 0 reaches to the end of its group, and none reaches further.
        const rowSpan = Math.min(wholeNumber(node.properties?.rowSpan, 1) || groupEnd, groupEnd - row);
        checkTableSize(groupEnd, col + colSpan);
        cells.push({ row, col, rowSpan, colSpan, text: flatText(node) });
        for (const end = col + colSpan; col < end; col++) firstFreeRow[col] = row + rowSpan;
      }
      row++;
    }
  }
  return cells;
}

function wholeNumber(value: unknown, otherwise: number): number {
  const number = Number.parseInt(String(value), 10);
  return number >= 0 ? number : otherwise;
}
