import { toHtml } from 'hast-util-to-html';
import {
  type Element,
  element,
  elementsOf,
  findTags,
  type PageNode,
  rawText,
  replaceAll,
  tagOf,
  text,
} from '#core/pages/tree.ts';
import { sanitise } from './sanitise.ts';

const rightToLeft = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Syriac}\p{Script=Thaana}]/u;

export function renderHtml(nodes: PageNode[]): string {
  return toHtml(sanitise(withLayout(nodes).flatMap((node) => [node, text('\n')])));
}

function withLayout(nodes: PageNode[]): PageNode[] {
  return replaceAll(nodes, (node) => {
    if (isOnlyGap(node)) return [element('p', node.children, { className: ['missing'] })];
    const isBlock = /^(?:p|h\d|[ou]l|dl|blockquote|table|figcaption)$/.test(node.tagName);
    const dir = isBlock && rightToLeft.test(rawText(node)) ? 'auto' : undefined;
    const copy = element(node.tagName, withLayout(node.children), { ...node.properties, dir });
    // The wrapper lets a wide table scroll without scrolling the page.
    return [
      node.tagName === 'table' ? element('div', [withTableHead(copy)], { className: ['table'] }) : copy,
    ];
  });
}

function isOnlyGap({ tagName, children }: Element): boolean {
  return tagName === 'p' && children.length === 1 && tagOf(children[0]) === 'span';
}

/** Moves a header row into `thead`, which browsers repeat on each printed page. */
function withTableHead(table: Element): Element {
  const [first, ...rows] = findTags(table.children, 'tr');
  const isHead =
    first && elementsOf(first).every(({ tagName, properties }) => tagName === 'th' && !properties.rowSpan);
  if (!isHead) return table;
  const captions = table.children.filter((child) => tagOf(child) === 'caption');
  return { ...table, children: [...captions, element('thead', [first]), element('tbody', rows)] };
}
