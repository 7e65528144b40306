import { listLabel } from '../documents/list-labels.ts';
import {
  attribute,
  type Element,
  element,
  elementsOf,
  type PageNode,
  replaceAll,
  styleOf,
  tagOf,
  text,
} from './tree.ts';

export function checkbox(checked: boolean): Element {
  return element('input', [], { type: 'checkbox', checked, disabled: true });
}

/**
 * Rebuilds a list so that it contains only items. `rebuild` produces each item's content. An item whose label is
 * not the one that its place gives it, such as `1.2` or `(a)`, keeps it in `dataLabel`.
 */
export function listOf(list: Element, rebuild: (child: PageNode) => PageNode[]): PageNode[] {
  const items: Element[] = [];
  const notes: PageNode[] = [];
  const given = elementsOf(list).filter(({ tagName }) => tagName === 'li');
  const type = typeOf(given[0] ?? list) ?? typeOf(list);
  const step = list.properties.reversed ? -1 : 1;
  let number = (integerOf(list.properties.start) ?? (step < 0 ? given.length : 1)) - step;
  let start: number | undefined;
  for (const child of list.children) {
    const item = child.type === 'element' && /^(?:li|note-text)$/.test(child.tagName) ? child : undefined;
    if (item) number = integerOf(item.properties.value) ?? number + step;
    const content = rebuild(withCheckbox(child));
    const previous = items.at(-1);
    if (item?.tagName === 'note-text') notes.push(...content);
    else if (content.length === 0) continue;
    // Google Docs puts a sublist beside its item, not inside it.
    else if (previous && /^[ou]l$/.test(tagOf(content[0]))) previous.children.push(...content);
    else {
      start ??= item ? number : number + step;
      const label = item && (attribute(item, 'data-label') || `${listLabel(number, typeOf(item) ?? type)}.`);
      const isUsual =
        !label || label === `${listLabel(start + items.length, type)}.` || list.tagName !== 'ol';
      items.push(element('li', content, isUsual ? {} : { dataLabel: label }));
    }
  }
  if (items.length === 0) return notes;
  const numbering = { start: start === 1 ? undefined : start, type };
  return [list.tagName === 'ol' ? element('ol', items, numbering) : element('ul', items), ...notes];
}

/** The labels of a tidied ordered list's items, as they are shown. */
export function labelsOf(list: Element): string[] {
  const { start = 1, type } = list.properties;
  return elementsOf(list).map(
    (item, index) => attribute(item, 'data-label') || `${listLabel(Number(start) + index, type)}.`,
  );
}

/** A list with no markers, whose items start with their labels. */
export function withWrittenLabels(list: Element): Element {
  const labels = labelsOf(list);
  const items = elementsOf(list).map(({ children: [first, ...rest] }, index) => {
    const label = text(`${labels[index]} `);
    if (first?.type === 'element' && first.tagName === 'p')
      return element('li', [{ ...first, children: [label, ...first.children] }, ...rest]);
    return element('li', [label, ...(first ? [first] : []), ...rest]);
  });
  return element('ul', items, { className: ['labelled'] });
}

export function hasOwnLabels(list: Element): boolean {
  return list.tagName === 'ol' && elementsOf(list).some(({ properties }) => properties.dataLabel);
}

function integerOf(value: unknown): number | undefined {
  return /^-?\d{1,9}$/.test(String(value)) ? Number(value) : undefined;
}

/** HTML's `type` for a list or an item, which a style or a class may set too. */
function typeOf(node: Element): string | undefined {
  const style = styleOf(node, 'list-style-type') || styleOf(node, 'list-style') || attribute(node, 'class');
  const [, size, kind] = /(lower|upper)-?(alpha|latin|roman)/.exec(style) ?? [];
  if (!kind) return /^[aAiI]$/.exec(attribute(node, 'type'))?.[0];
  const letter = kind === 'roman' ? 'i' : 'a';
  return size === 'upper' ? letter.toUpperCase() : letter;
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
