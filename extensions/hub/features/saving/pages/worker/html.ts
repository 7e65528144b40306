import { toHtml } from 'hast-util-to-html';
import { hasOwnLabels, withWrittenLabels } from '#core/pages/lists.ts';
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

export async function renderHtml(nodes: PageNode[]): Promise<string> {
  const drawn = await withMathml(withLayout(nodes));
  return toHtml(sanitise(drawn.flatMap((node) => [node, text('\n')])));
}

async function withMathml(nodes: PageNode[]): Promise<PageNode[]> {
  if (findTags(nodes, 'math').length === 0) return nodes;
  const draw = (await import('./mathml.ts')).createFormulaDrawer();
  return replaceAll(nodes, (node) => (node.tagName === 'math' ? [draw(node)] : undefined));
}

function withLayout(nodes: PageNode[]): PageNode[] {
  return replaceAll(nodes, (node) => {
    if (hasOwnLabels(node)) return withLayout([withWrittenLabels(node)]);
    if (node.tagName.startsWith('note-')) return [footnote(node)];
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

function footnote({ tagName, children, properties: { name, label } }: Element): Element {
  const mark = text(`[${label}]`);
  if (tagName === 'note-reference')
    return element('sup', [name ? element('a', [mark], { href: `#note:${name}` }) : mark]);
  const parts = [element('div', [mark]), element('div', withLayout(children))];
  return element('div', parts, { className: ['note'], id: `note:${name}` });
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
