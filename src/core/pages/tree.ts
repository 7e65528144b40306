// The subset of hast (the HTML syntax tree) that pages are made of.

export interface Text {
  type: 'text';
  value: string;
}

export interface Element {
  type: 'element';
  tagName: string;
  properties: Record<string, string | number | boolean | null | undefined | (string | number)[]>;
  children: PageNode[];
}

export type PageNode = Text | Element;

export function text(value: string): Text {
  return { type: 'text', value };
}

export function element(
  tagName: string,
  children: PageNode[] = [],
  properties: Element['properties'] = {},
): Element {
  return { type: 'element', tagName, properties, children };
}

/** Returns an element's tag name, or an empty string for a text node. */
export function tagOf(node: PageNode | undefined): string {
  return node?.type === 'element' ? node.tagName : '';
}

export function elementsOf(parent: Element): Element[] {
  return parent.children.filter((child) => child.type === 'element');
}

/** Finds matching elements in document order, without searching inside a match. */
export function findAll(
  nodes: PageNode[],
  matches: (node: Element) => boolean,
  found: Element[] = [],
): Element[] {
  for (const node of nodes) {
    if (node.type !== 'element') continue;
    if (matches(node)) found.push(node);
    else findAll(node.children, matches, found);
  }
  return found;
}

/** Every element among the nodes and within them, in document order. */
export function descendants(nodes: PageNode[], found: Element[] = []): Element[] {
  for (const node of nodes) {
    if (node.type !== 'element') continue;
    found.push(node);
    descendants(node.children, found);
  }
  return found;
}

export function findTags(nodes: PageNode[], ...tagNames: string[]): Element[] {
  return findAll(nodes, ({ tagName }) => tagNames.includes(tagName));
}

/**
 * Replaces elements throughout a tree. When `replacement` returns undefined, the element's children are
 * visited.
 */
export function replaceAll(
  nodes: PageNode[],
  replacement: (node: Element) => PageNode[] | undefined,
): PageNode[] {
  return nodes.flatMap((node) =>
    node.type === 'text'
      ? node
      : (replacement(node) ?? { ...node, children: replaceAll(node.children, replacement) }),
  );
}

export function rawText(node: PageNode): string {
  if (node.type === 'text') return node.value;
  return node.tagName === 'br' ? '\n' : node.children.map(rawText).join('');
}

export function isBlank(node: PageNode): boolean {
  return node.type === 'text' && !/\S/.test(node.value);
}

const propertyNames: Record<string, string> = {
  class: 'className',
  srcset: 'srcSet',
};

/** Reads an attribute by its HTML name. hast stores it under a property name. */
export function attribute({ properties }: Element, name: string): string {
  const key = propertyNames[name] ?? name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const value = properties[key] ?? '';
  return Array.isArray(value) ? value.join(key === 'srcSet' ? ', ' : ' ') : String(value);
}

export function hasClass({ properties: { className } }: Element, name: RegExp): boolean {
  return Array.isArray(className) && className.some((each) => name.test(String(each)));
}

/** Whether an element's id or one of its classes matches. */
export function hasName(node: Element, name: RegExp): boolean {
  return hasClass(node, name) || name.test(attribute(node, 'id'));
}

/** The last value that an element's own style gives a property, in lower case. */
export function styleOf({ properties: { style } }: Element, property: string): string {
  if (typeof style !== 'string' || !style.includes(property)) return '';
  const declaration = style.split(';').findLast((each) => each.split(':', 1)[0]?.trim() === property) ?? '';
  return declaration
    .slice(declaration.indexOf(':') + 1)
    .replace('!important', '')
    .trim()
    .toLowerCase();
}

export function isMonospaced(node: Element): boolean {
  const family = styleOf(node, 'font-family') || attribute(node, 'face');
  return /mono(?!type)|courier|consolas|menlo|monaco|lucida console|source code|fira code|cascadia/i.test(
    family,
  );
}

export function keepsSpaces(node: Element): boolean {
  return /^(?:pre(?!-line)|break-spaces)/.test(
    styleOf(node, 'white-space') || styleOf(node, 'white-space-collapse'),
  );
}
