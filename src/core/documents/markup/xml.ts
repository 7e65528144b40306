/** The part of a parsed XML tree that is read here. Only elements have a name, and only text has none. */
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

export function childrenNamed(node: XmlNode | undefined, name: string): XmlNode[] {
  return node?.children?.filter((child) => localName(child.name) === name) ?? [];
}

export function childAt(node: XmlNode | undefined, ...path: string[]): XmlNode | undefined {
  return path.reduce((parent, name) => childrenNamed(parent, name)[0], node);
}

export function attribute(node: XmlNode | undefined, name: string): string | undefined {
  return Object.entries(node?.attributes ?? {}).find(([key]) => localName(key) === name)?.[1];
}

/** Word keeps nearly every property in the `val` attribute of an element named for it. */
export function valueAt(node: XmlNode | undefined, ...path: string[]): string | undefined {
  return attribute(childAt(node, ...path), 'val');
}

// Skips tracked deletions, the fallback copy of each drawing, and properties (whose tab stops are not tabs).
const skippedElements = /^(?:del|moveFrom|Fallback|pPr|rPr)$/;

/** Finds the outermost matching elements, looking through content controls, links and tracked insertions. */
export function descendants({ children = [] }: XmlNode, names: RegExp): XmlNode[] {
  return children.flatMap((child) => {
    const name = localName(child.name);
    if (names.test(name)) return child;
    return skippedElements.test(name) ? [] : descendants(child, names);
  });
}
