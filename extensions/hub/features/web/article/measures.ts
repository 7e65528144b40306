import { isHidden } from '#core/pages/prune.ts';
import type { Element, PageNode } from '#core/pages/tree.ts';

/** How many letters and digits an element shows, and how many of those are in links. */
export interface Amount {
  all: number;
  linked: number;
}

/** Returns a function that measures the text of the elements that `counts` accepts, and remembers its answers. */
export function createMeasure(counts: (node: Element) => boolean = () => true): (node: PageNode) => Amount {
  const known = new Map<PageNode, Amount>();
  return function measure(node): Amount {
    if (node.type === 'text') return { all: node.value.replace(/[^\p{L}\p{N}]+/gu, '').length, linked: 0 };
    let amount = known.get(node);
    if (amount) return amount;
    amount = { all: 0, linked: 0 };
    for (const { all, linked } of counts(node) && !isHidden(node) ? node.children.map(measure) : []) {
      amount.all += all;
      amount.linked += node.tagName === 'a' && node.properties.href ? all : linked;
    }
    known.set(node, amount);
    return amount;
  };
}

/** Whether an element has a sentence or more of its own, outside links. */
export function isParagraph(node: Element, measure: (node: PageNode) => Amount): boolean {
  const own = node.children.filter(
    (child) => child.type === 'text' || /^(?:span|em|i|b|strong|font|code)$/.test(child.tagName),
  );
  return (
    measure(node).all > 0 &&
    own.reduce((sum, child) => sum + measure(child).all - measure(child).linked, 0) >= 60
  );
}
