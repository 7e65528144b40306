/** A parsed XML node. Only an element has a name. An element that holds nothing but text has `text` too. */
export interface XmlNode {
  name?: string;
  text?: string;
  attributes?: Record<string, string>;
  children?: XmlNode[];
}

/** Writers choose their own namespace prefixes, so names are compared without them. */
export function localName(name = ''): string {
  return name.slice(name.indexOf(':') + 1);
}

function hasLocalName(qualified: string | undefined, name: string): boolean {
  return (
    qualified?.endsWith(name) === true &&
    (qualified.length === name.length || qualified[qualified.length - name.length - 1] === ':')
  );
}

export function isNamed(node: XmlNode | undefined, name: string): boolean {
  return hasLocalName(node?.name, name);
}

export function childrenNamed(node: XmlNode | undefined, name: string): XmlNode[] {
  return node?.children?.filter((child) => isNamed(child, name)) ?? [];
}

export function childAt(node: XmlNode | undefined, ...path: string[]): XmlNode | undefined {
  let found = node;
  for (const name of path) found = found?.children?.find((child) => isNamed(child, name));
  return found;
}

export function attribute(node: XmlNode | undefined, name: string): string | undefined {
  const attributes = node?.attributes;
  for (const key in attributes) if (hasLocalName(key, name)) return attributes[key];
  return undefined;
}

/** Word keeps nearly every property in the `val` attribute of an element named for it. */
export function valueAt(node: XmlNode | undefined, ...path: string[]): string | undefined {
  return attribute(childAt(node, ...path), 'val');
}

export function byAttribute(nodes: XmlNode[], name: string): Map<string | undefined, XmlNode> {
  return new Map(nodes.map((node) => [attribute(node, name), node]));
}

export function isTrue(value: string | undefined): boolean {
  return value === '1' || value === 'true' || value === 'on';
}

/** A whole number that is not negative, or 0. */
export function countOf(value: string | undefined): number {
  return Math.min(Math.max(0, Math.trunc(Number(value)) || 0), Number.MAX_SAFE_INTEGER);
}

/** An element's text and child elements, in order. */
export function contentOf({ children, text }: XmlNode): XmlNode[] {
  return children ?? (text ? [{ text }] : []);
}

// Skips tracked deletions, the fallback copy of each drawing, and properties (whose tab stops are not tabs).
const skippedElements = /^(?:del|moveFrom|Fallback|pPr|rPr|tracked-changes)$/;

/** Finds the outermost matching elements, looking through content controls, links and tracked insertions. */
export function descendants(node: XmlNode | undefined, names: RegExp, found: XmlNode[] = []): XmlNode[] {
  for (const child of node?.children ?? []) {
    const name = localName(child.name);
    if (names.test(name)) found.push(child);
    else if (!skippedElements.test(name)) descendants(child, names, found);
  }
  return found;
}
