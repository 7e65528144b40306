import { declaredSize, isDecoration, pictureSources } from './picture-sources.ts';
import { resolveUrl, safeLink } from './references.ts';
import { attribute, type Element, element, elementsOf, findTags, type PageNode, text } from './tree.ts';

/** Converts an `<img>` or `<picture>`. An emoji or icon is replaced by its alt text. */
export function picturesOf(node: Element, base: string): PageNode[] {
  const sets = findTags(node.children, 'source').map(
    (source) => attribute(source, 'srcset') || attribute(source, 'data-srcset'),
  );
  return findTags([node], 'img').flatMap((image): PageNode[] => {
    const read = (name: string): string => attribute(image, name);
    const alt = read('alt').replace(/\s+/g, ' ').trim();
    if (isDecoration(read)) return alt ? [text(alt)] : [];
    const sources = pictureSources(read, sets).flatMap((source) => resolveUrl(source, base) ?? []);
    const width = Math.round(declaredSize(read, 'width') ?? 0);
    return [element('img', [], { alt, sources, width: width > 2 ? width : undefined })];
  });
}

/** Replaces a video, audio or iframe element, which cannot be saved, with a link to it. */
export function linkToEmbedded(node: Element, base: string): PageNode[] {
  const [source = ''] = [node, ...elementsOf(node)].map((each) => attribute(each, 'src')).filter(Boolean);
  const href = safeLink(source, base);
  if (!href || isDecoration((name) => attribute(node, name))) return [];
  const label = attribute(node, 'title') || `Embedded ${node.tagName === 'iframe' ? 'page' : node.tagName}`;
  return [element('p', [element('a', [text(label)], { href })])];
}
