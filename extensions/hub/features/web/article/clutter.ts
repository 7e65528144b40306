import { attribute, descendants, type Element, elementsOf, findTags } from '#core/pages/tree.ts';
import { createMeasure, isParagraph } from './measures.ts';

const bodyShare = 0.8;

/**
 * Defuddle's choice is often wider than the article's body, which is the innermost element with most of its
 * paragraphs. Around the body, this takes out of `kept` each block that is mostly links.
 */
export function dropClutter(root: Element, kept: Set<Element>): void {
  const measure = createMeasure((node) => kept.has(node));
  const amounts = new Map<Element, number>();
  for (const node of descendants([root]).reverse()) {
    const isText = isParagraph(node, measure) || /^(?:pre|math)$/.test(node.tagName);
    const inner = elementsOf(node).reduce((sum, child) => sum + (amounts.get(child) ?? 0), 0);
    amounts.set(node, isText ? measure(node).all - measure(node).linked : inner);
  }
  const total = amounts.get(root) ?? 0;
  const holdsBody = (node: Element): boolean =>
    total > 0 &&
    (amounts.get(node) ?? 0) >= total * bodyShare &&
    /^(?:div|article|main|section|t\w+)$/.test(node.tagName);
  const shapeOf = (node: Element): string => `${node.tagName} ${attribute(node, 'class')}`;

  for (
    let parent = root, body = elementsOf(root).find(holdsBody);
    body;
    parent = body, body = elementsOf(body).find(holdsBody)
  ) {
    // What stands among paragraphs, or is made like the body, is text too.
    if (elementsOf(parent).some((node) => node !== body && isParagraph(node, measure))) return;
    for (const node of elementsOf(parent)) {
      if (
        shapeOf(node) === shapeOf(body) &&
        (node === body || node.tagName === 'section' || attribute(node, 'class'))
      )
        continue;
      const { all, linked } = measure(node);
      const isLinks = linked > all / 2;
      if (isLinks && findTags([node], 'pre', 'math', 'h1').length === 0)
        for (const each of descendants([node])) kept.delete(each);
    }
  }
}
