import { attribute, type Element, element, type PageNode, replaceAll, tagOf, text } from './tree.ts';

export function checkbox(checked: boolean): Element {
  return element('input', [], { type: 'checkbox', checked, disabled: true });
}

/** Rebuilds a list so that it contains only items. `rebuild` produces each item's content. */
export function listOf(list: Element, rebuild: (child: PageNode) => PageNode[]): PageNode[] {
  const items: Element[] = [];
  for (const child of list.children) {
    const content = rebuild(withCheckbox(child));
    if (content.length === 0) continue;
    const previous = items.at(-1);
    // Google Docs puts a sublist beside its item, not inside it.
    if (previous && /^[ou]l$/.test(tagOf(content[0]))) previous.children.push(...content);
    else items.push(element('li', content));
  }
  if (items.length === 0) return [];
  const { start, type } = list.properties;
  return [
    list.tagName === 'ol'
      ? element('ol', items, { start: start === 1 ? undefined : start, type })
      : element('ul', items),
  ];
}

/** Google Docs draws the box of a checklist as a picture. */
function withCheckbox(item: PageNode): PageNode {
  const state = item.type === 'element' ? attribute(item, 'aria-checked') : '';
  if (item.type === 'text' || !state) return item;
  const content = replaceAll(item.children, ({ tagName, children }) =>
    tagName === 'img' ? [] : tagName === 'p' ? children : undefined,
  );
  return { ...item, children: [checkbox(state === 'true'), text(' '), ...content] };
}
