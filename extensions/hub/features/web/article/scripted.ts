import {
  attribute,
  descendants,
  type Element,
  element,
  findAll,
  findTags,
  hasClass,
  isBlank,
  type PageNode,
  rawText,
} from '#core/pages/tree.ts';
import { parse } from '../../saving/pages/worker/markup.ts';

/** Does what a browser or a script would do to show content that is already in the markup. */
export function showScriptedContent(page: PageNode[]): PageNode[] {
  const shown = withFallbacks(withStreamedParts(page));
  for (const node of descendants(shown)) if (opensOnRequest(node)) reveal(node);
  return shown;
}

export function reveal({ properties }: Element): void {
  properties.hidden = undefined;
  if (properties.style)
    properties.style = String(properties.style).replace(/display:\s*none|visibility:\s*hidden/g, '');
}

/** A tab that is not the first, a folded warning, or a note that a click shows. */
function opensOnRequest(node: Element): boolean {
  return (
    attribute(node, 'role') === 'tabpanel' ||
    attribute(node, 'hidden') === 'until-found' ||
    hasClass(node, /^callout-content$/) ||
    (node.tagName === 'aside' &&
      attribute(node, 'id') !== '' &&
      findTags([node], 'a', 'form', 'button').length === 0)
  );
}

/** React sends slow parts last, hidden, each with a call that puts it in place of a template and its fallback. */
function withStreamedParts(page: PageNode[]): PageNode[] {
  const scripts = findTags(page, 'script').map(rawText).join('');
  const sources = new Map<string, { id: string; hasFallback: boolean }>();
  for (const [, call, first = '', second = ''] of scripts.matchAll(/\$R([CRS])\("([\w:-]+)","([\w:-]+)"/g))
    if (call === 'S') sources.set(second, { id: first, hasFallback: false });
    else sources.set(first, { id: second, hasFallback: true });
  if (sources.size === 0) return page;
  const ids = new Set([...sources.values()].map(({ id }) => id));
  const idOf = (node: PageNode): string => (node.type === 'element' ? attribute(node, 'id') : '');
  const parts = new Map(findAll(page, (node) => ids.has(idOf(node))).map((node) => [idOf(node), node]));

  function fill(nodes: PageNode[]): PageNode[] {
    const filled: PageNode[] = [];
    let skipped = 0;
    for (const node of nodes) {
      const source = sources.get(idOf(node));
      const part = parts.get(source?.id ?? '');
      if (skipped > 0) skipped--;
      else if (source && part && parts.delete(source.id)) {
        for (const child of fill(part.children)) filled.push(child);
        if (source.hasFallback) skipped = Number((node as Element).properties.dataFallback ?? 1);
      } else if (node.type === 'text') filled.push(node);
      else if (!ids.has(idOf(node))) filled.push({ ...node, children: fill(node.children) });
    }
    return filled;
  }
  return fill(page);
}

/** Opens shadow roots, and takes the picture that a page offers to browsers without script. */
function withFallbacks(nodes: PageNode[]): PageNode[] {
  const shown: PageNode[] = [];
  for (const node of nodes) {
    if (node.type === 'text') shown.push(node);
    else if (node.tagName === 'template' && node.properties.shadowRootMode)
      shown.push(element('div', withFallbacks(node.children)));
    else if (node.tagName === 'noscript') {
      const [picture] = findTags([...node.children, ...parse(rawText(node))], 'img');
      const before = shown.findLast((each) => !isBlank(each));
      const [lazy] = before && !/\S/.test(rawText(before)) ? findTags([before], 'img') : [];
      if (picture && lazy)
        Object.assign(lazy.properties, { dataSrc: lazy.properties.dataSrc ?? picture.properties.src });
      else if (picture && attribute(picture, 'alt')) shown.push(picture);
    } else shown.push({ ...node, children: withFallbacks(node.children) });
  }
  return shown;
}
