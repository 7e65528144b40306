// Links from one part of a page to another.
import {
  attribute,
  type Element,
  element,
  findAll,
  findTags,
  type PageNode,
  rawText,
  replaceAll,
} from './tree.ts';

/** An element with its ancestors, and its place in the order of the document. */
export interface Place {
  node: Element;
  parent?: Place;
  order: number;
}

export interface InnerLink {
  link: Place;
  target: Place;
  name: string;
}

export function namesOf(node: Element): string[] {
  return [attribute(node, 'id'), node.tagName === 'a' ? attribute(node, 'name') : ''].filter(Boolean);
}

/** Finds the links whose target is among the same nodes. */
export function findInnerLinks(nodes: PageNode[], pageAddress: string): InnerLink[] {
  const targets = new Map<string, Place>();
  const links: Place[] = [];
  let order = 0;
  function visit(children: PageNode[], parent?: Place): void {
    for (const node of children) {
      if (node.type === 'text') continue;
      const place = { node, parent, order: order++ };
      for (const name of namesOf(node)) if (!targets.has(name)) targets.set(name, place);
      if (node.tagName === 'a') links.push(place);
      visit(node.children, place);
    }
  }
  visit(nodes);
  return links.flatMap((link) => {
    const written = fragmentOf(attribute(link.node, 'href'), pageAddress);
    const name = targets.has(written) ? written : decoded(written);
    const target = targets.get(name);
    return target ? [{ link, target, name }] : [];
  });
}

/** Browsers make a copy's links absolute, and Firefox names only the site that it came from. */
function fragmentOf(href: string, pageAddress: string): string {
  const [, address = '', fragment = ''] = /^([^#]*)#(.*)$/s.exec(href.trim()) ?? [];
  if (!fragment || !address) return fragment;
  if (!URL.canParse(pageAddress) || !URL.canParse(address, pageAddress)) return '';
  const [page, linked] = [new URL(pageAddress), new URL(address, pageAddress)];
  page.hash = '';
  return linked.href === page.href || page.href === `${linked.origin}/` ? fragment : '';
}

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

/** Marks the place that links with this `target` lead to. */
export function anchor(name: string): Element {
  return element('a', [], { anchor: name });
}

/**
 * Gives a tidied page's headings and anchors their final ids, and points its inner links at them. `slugOf` returns
 * a new id at each call. A link whose target did not survive keeps its address on the web.
 */
export function resolveAnchors(nodes: PageNode[], slugOf: (text: string) => string): PageNode[] {
  const wanted = new Set(findTags(nodes, 'a').map(({ properties }) => properties.target));
  const ids = new Map<unknown, string>();
  const isAnchor = (node: Element): boolean => node.properties.anchor !== undefined;
  const placed = replaceAll(nodes, (node) => {
    if (isAnchor(node)) {
      if (!wanted.has(node.properties.anchor)) return [];
      const id = slugOf(String(node.properties.anchor).replace(/[^\p{L}\p{N}_]+/gu, '-')) || slugOf('place');
      ids.set(node.properties.anchor, id);
      return [element('a', [], { id })];
    }
    if (!/^h\d$/.test(node.tagName)) return undefined;
    // Markdown's readers derive a heading's id from its text, so every heading takes its turn.
    const id = slugOf(rawText(node));
    const names = findAll(node.children, isAnchor).map(({ properties }) => properties.anchor);
    for (const name of names) ids.set(name, id);
    const children = replaceAll(node.children, (each) => (isAnchor(each) ? [] : undefined));
    return [element(node.tagName, children, names.some((name) => wanted.has(name)) ? { id } : {})];
  });
  return replaceAll(placed, ({ tagName, properties: { target, href }, children }) => {
    if (tagName !== 'a' || target === undefined) return undefined;
    const address = ids.get(target) ? `#${ids.get(target)}` : href;
    return address ? [element('a', children, { href: address })] : children;
  });
}
