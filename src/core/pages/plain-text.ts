import type { Cell } from '../documents/document.ts';
import { gridOf } from '../documents/grid.ts';
import { lowered, raised, struck } from '../text/styled.ts';
import { delimitedTex } from './formulas.ts';
import { hasOwnLabels, labelsOf } from './lists.ts';
import { isInline } from './paragraphs.ts';
import { placeCells } from './tables.ts';
import { type Element, elementsOf, findAll, findTags, type PageNode, rawText } from './tree.ts';

/** Converts a tidied page to text. A picture that has a `number` becomes a placeholder. */
export function plainText(nodes: PageNode[], gap = '\n\n'): string {
  const blocks = [''];
  for (const node of nodes) {
    if (node.type === 'text' || isInline(node)) blocks[blocks.length - 1] += inlineText(node);
    else blocks.push(blockText(node, gap), '');
  }
  return blocks.filter(Boolean).join(gap);
}

/** Whether a tidied page has something that apps garble in their plain text, as 10³ becomes 103. */
export function needsMarkup(nodes: PageNode[]): boolean {
  const isGarbled = (node: Element): boolean =>
    /^(?:sup|sub|del|math|note-reference)$/.test(node.tagName) ||
    (node.tagName === 'ol' && (node.properties.type !== undefined || hasOwnLabels(node)));
  return findAll(nodes, isGarbled).length > 0;
}

export function cellsOf(table: Element): Cell[] {
  return placeCells(findTags(table.children, 'tr')).map(({ node, ...place }) => ({
    ...place,
    text: plainText(node.children, '\n').replaceAll('\u00a0', ' '),
  }));
}

function inlineText(node: PageNode): string {
  if (node.type === 'text' || node.tagName === 'br') return rawText(node);
  if (node.tagName === 'math') return delimitedTex(node);
  if (node.tagName === 'note-reference') return `[${node.properties.label}]`;
  if (node.tagName === 'input') return node.properties.checked ? '[x]' : '[ ]';
  if (node.tagName === 'img')
    return node.properties.number ? `[image ${node.properties.number} placeholder]` : '';
  const words = node.children.map(inlineText).join('');
  if (node.tagName === 'del') return struck(words);
  return node.tagName === 'sup' ? raised(words) : node.tagName === 'sub' ? lowered(words) : words;
}

function blockText(node: Element, gap: string): string {
  if (node.tagName === 'table') {
    const rows = gridOf(cellsOf(node)).map((row) =>
      row.map((cell) => cell.replace(/[\t\n]+/g, ' ')).join('\t'),
    );
    const captions = elementsOf(node).filter(({ tagName }) => tagName === 'caption');
    return [...captions.map(({ children }) => plainText(children)), ...rows].join('\n');
  }
  if (node.tagName === 'note-text') return `[${node.properties.label}] ${plainText(node.children, '\n')}`;
  if (node.tagName !== 'ul' && node.tagName !== 'ol') return plainText(node.children, gap);
  const labels = node.tagName === 'ol' ? labelsOf(node) : [];
  const items = elementsOf(node).map(({ children }, index) => {
    const marker = `${labels[index] ?? '-'} `;
    return marker + plainText(children, '\n').replaceAll('\n', `\n${' '.repeat(marker.length)}`);
  });
  return items.join('\n');
}
