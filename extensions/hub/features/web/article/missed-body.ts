import { isHidden } from '#core/pages/prune.ts';
import { descendants, type Element, elementsOf, findAll, hasName } from '#core/pages/tree.ts';
import { createMeasure, isParagraph } from './measures.ts';

const minLetters = 600;

/**
 * A teaser can be marked up as the page's only `article`. This finds a run of paragraphs that is far longer than
 * the chosen elements, unless it comes after both them and the title, as small print does. `elements` are all of
 * the page's, in order.
 */
export function missedBody(elements: Element[], chosen: Element[]): Element | undefined {
  const measure = createMeasure();
  const lengthOf = (nodes: Element[]): number =>
    nodes.reduce((sum, node) => sum + (isParagraph(node, measure) ? measure(node).all : 0), 0);
  const isApart = (node: Element): boolean =>
    node.tagName !== 'body' &&
    (isHidden(node) ||
      /^(?:footer|aside)$/.test(node.tagName) ||
      hasName(node, /^comments?(?:$|[-_]|list)/i));
  const apart = new Set(descendants(findAll(elements.slice(0, 1), isApart)));
  const title = elements.findIndex(({ tagName }) => tagName === 'h1');
  const end = elements.indexOf(chosen.at(-1) as Element);

  let [longest, body]: [number, Element?] = [Math.max(2 * lengthOf(chosen), minLetters)];
  for (const node of elements.slice(0, end > title ? end : undefined)) {
    const length = apart.has(node) ? 0 : lengthOf(elementsOf(node).filter(({ tagName }) => tagName === 'p'));
    if (length > longest) [longest, body] = [length, node];
  }
  return body;
}
