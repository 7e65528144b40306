import { type Element, elementsOf, findTags, type PageNode, rawText, tagOf } from './tree.ts';

const compact = (value: string): string => value.replace(/\s+/g, '');

/** Writer's markup numbers every level from 1, and only its plain text has the labels as shown: `1.2`, `(a)`. */
export function copyListLabels(nodes: PageNode[], plain: string): void {
  // A list's lines are indented.
  const lines = plain.split(/\r?\n/).filter((line) => line.startsWith('    '));
  let next = 0;

  function label(item: Element): void {
    const [first] = item.children.filter((child) => /\S/.test(rawText(child)));
    if (first?.type !== 'element' || /^[ou]l$/.test(first.tagName)) return;
    const lineEnd = first.children.findIndex((child) => tagOf(child) === 'br');
    const words = compact(
      first.children
        .slice(0, lineEnd < 0 ? undefined : lineEnd)
        .map(rawText)
        .join(''),
    );
    const near = lines.slice(next, next + 20);
    const at = words ? near.findIndex((line) => compact(line).endsWith(words)) : -1;
    if (at < 0) return;
    next += at + 1;
    const length = compact(near[at] ?? '').length - words.length;
    if (length < 30)
      item.properties.dataLabel = new RegExp(`(?:\\s*\\S){${length}}`).exec(near[at] ?? '')?.[0].trim();
  }

  function visit(children: PageNode[]): void {
    for (const list of findTags(children, 'ol', 'ul'))
      for (const item of elementsOf(list)) {
        if (item.tagName === 'li') label(item);
        visit(item.tagName === 'li' ? item.children : [item]);
      }
  }
  visit(nodes);
}
