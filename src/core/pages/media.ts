import { declaredSize, isDecoration, pictureSources } from './picture-sources.ts';
import { resolveUrl, safeLink } from './references.ts';
import { attribute, type Element, element, elementsOf, findTags, type PageNode, text } from './tree.ts';

/** Converts an `<img>` or `<picture>`. An emoji or icon is replaced by its alt text. */
export function picturesOf(node: Element, base: string, link = ''): PageNode[] {
  const sets = findTags(node.children, 'source').map(
    (source) => attribute(source, 'srcset') || attribute(source, 'data-srcset'),
  );
  return findTags([node], 'img').flatMap((image): PageNode[] => {
    const read = (name: string): string => attribute(image, name);
    const alt = read('alt').replace(/\s+/g, ' ').trim();
    if (isDecoration(read)) return alt ? [text(alt)] : [];
    const offered = pictureSources(read, sets).flatMap((source) => addressesOf(source, base, read('src')));
    const sources = [...new Set([...(isEnlargement(link, read('src')) ? [link] : []), ...offered])];
    const width = Math.round(declaredSize(read, 'width') ?? 0);
    return [element('img', [], { alt, sources, width: width > 2 ? width : undefined })];
  });
}

/** A thumbnail links to its picture in full. Wikis have pages that are named like pictures, as `File:Quay.jpg`. */
function isEnlargement(link: string, source: string): boolean {
  return (
    !source.startsWith('data:') && /^https?:[^?#]*\/[^/:?#]+\.(?:jpe?g|png|webp|avif|gif)(?:\?|$)/i.test(link)
  );
}

/**
 * Firefox names only the site of a copy, and makes only `src` absolute. A relative reference is then taken to lead
 * to a folder as deep as that of `src`.
 */
function addressesOf(reference: string, base: string, source: string): string[] {
  const resolved = resolveUrl(reference, base);
  const isPageKnown = !/^https?:\/\/[^/]+\/?$/.test(base);
  if (isPageKnown || !source.startsWith(base) || /^(?:\/|\w+:)/.test(reference))
    return resolved ? [resolved] : [];
  const path = reference.replace(/^(?:\.{1,2}\/)+/, '');
  const depth = (path.split('?')[0] ?? '').split('/').length - 1;
  const guess = resolveUrl('../'.repeat(depth) + path, source);
  return [guess, resolved].filter((address) => address !== undefined);
}

/** Replaces a video, audio or iframe element, which cannot be saved, with a link to it. */
export function linkToEmbedded(node: Element, base: string): PageNode[] {
  const [source = ''] = [node, ...elementsOf(node)].map((each) => attribute(each, 'src')).filter(Boolean);
  const href = safeLink(source, base);
  if (!href || isDecoration((name) => attribute(node, name))) return [];
  const label = attribute(node, 'title') || `Embedded ${node.tagName === 'iframe' ? 'page' : node.tagName}`;
  return [element('p', [element('a', [text(label)], { href })])];
}
