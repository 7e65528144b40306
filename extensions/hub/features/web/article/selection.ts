// Defuddle says which elements are the article. They are then taken from our own tree, because its rewriting of
// them loses ids, styles and list labels, and what it should not have dropped is put back.

import { DefuddleClass, type DefuddleResponse } from 'defuddle/node';
import { toHtml } from 'hast-util-to-html';
import { parseHTML } from 'linkedom';
import { findInnerLinks } from '#core/pages/anchors.ts';
import { findFootnotes } from '#core/pages/footnotes.ts';
import { descendants, type Element, element, findAll, hasName, type PageNode } from '#core/pages/tree.ts';
import { parse } from '../../saving/pages/worker/markup.ts';
import { dropClutter } from './clutter.ts';
import { missedBody } from './missed-body.ts';
import { restoreContent } from './restoring.ts';
import { reveal } from './scripted.ts';

// Defuddle would take minutes over a whole manual on one page, which has little clutter anyway.
const maxElements = 30_000;

export interface Selection {
  nodes: PageNode[];
  facts: Pick<DefuddleResponse, 'title' | 'author' | 'published'>;
}

export function selectArticle(page: PageNode[], address: string): Selection {
  const elements = descendants(page);
  if (elements.length > maxElements) {
    const main = elements.find((node) => node.tagName === 'main' || node.properties.role === 'main');
    return { nodes: main ? [main] : [], facts: { title: '', author: '', published: '' } };
  }
  for (const [index, { properties }] of elements.entries()) properties.dataPlace = index;
  const html = toHtml(page);
  for (const { properties } of elements) properties.dataPlace = undefined;
  const placesIn = ({ content }: DefuddleResponse): Element[] =>
    [...content.matchAll(/ data-place="(\d+)"/g)].flatMap(([, index]) => elements[Number(index)] ?? []);

  let facts = runDefuddle(html, address);
  // For some sites, such as forums, Defuddle writes the article anew.
  if (!/^<[^<>]* data-place=/.test(facts.content)) return { nodes: parse(facts.content), facts };
  const missed = missedBody(elements, placesIn(facts));
  if (missed) facts = runDefuddle(html, address, `[data-place="${elements.indexOf(missed)}"]`);
  const kept = new Set(placesIn(facts));
  const [root] = kept;
  if (!root) return { nodes: [], facts };

  // Defuddle keeps what is hidden only if the page has little else, and a script would show it.
  for (const node of kept) reveal(node);
  dropClutter(root, kept);
  restoreContent(root, kept, facts.title);

  const notes = [
    ...findAll(
      page,
      (node) => hasName(node, /^(?!has|with).*footnotes/i) && !descendants([node]).includes(root),
    ).filter(({ tagName }) => tagName !== 'a'),
    ...findFootnotes(findInnerLinks(page, address)).flatMap(({ references, parts }) =>
      references.some((node) => kept.has(node)) ? parts : [],
    ),
  ];
  for (const node of descendants(notes)) kept.add(node);
  return { nodes: only(kept, page, false), facts };
}

function runDefuddle(html: string, url: string, contentSelector?: string): DefuddleResponse {
  const { document } = parseHTML(html);
  Object.assign(document, { URL: url, styleSheets: [] });
  // Only `parseAsync` would use the network.
  return new DefuddleClass(document, { url, contentSelector, standardize: false, useAsync: false }).parse();
}

/** An element that is not kept leaves only its kept descendants, in a block. */
function only(kept: Set<Element>, nodes: PageNode[], isKept: boolean): PageNode[] {
  return nodes.flatMap((node): PageNode[] => {
    if (node.type === 'text') return isKept ? [node] : [];
    const children = only(kept, node.children, kept.has(node));
    // The parser would drop the tag of a cell that has left its table.
    const isLoose = !isKept && /^t(?:body|[dhr])$/.test(node.tagName);
    if (kept.has(node) && !isLoose) return [{ ...node, children }];
    return children.length > 0 ? [element('div', children, kept.has(node) ? node.properties : {})] : [];
  });
}
