import { attribute, type Element, findTags, type PageNode, styleOf, text } from './tree.ts';

// Calc writes a cell's comment as `comment`.
const hiddenTags =
  /^(?:head|title|meta|link|base|script|style|template|noscript|noembed|noframes|xml|svg|select|datalist|textarea|dialog|object|embed|canvas|map|rp|colgroup|comment)$/;
const hiddenClass =
  /(?:^| )(?:sr-only|visually-?hidden|screen-reader-text|mw-editsection|headerlink|margin-toggle|Apple-interchange-newline)(?: |$)/;

/** Removes everything that was not visible in the original page, except footnotes, which a page may show on demand. */
export function prune(nodes: PageNode[], inGoogleDocs = false): PageNode[] {
  return nodes.flatMap((node): PageNode[] => {
    // Google Docs writes every break as an element, so any newline was added by a tool that indented the
    // markup.
    if (node.type === 'text') return [text(inGoogleDocs ? node.value.replace(/\n\t*/g, '') : node.value)];
    if (isHidden(node)) return prune(findTags(node.children, 'note-text'));
    if (isConvertedSpace(node)) return [text(' ')];
    const isDocument = attribute(node, 'id').startsWith('docs-internal-guid');
    return [{ ...node, children: prune(node.children, inGoogleDocs || isDocument) }];
  });
}

export function isHidden(node: Element): boolean {
  if (hiddenTags.test(node.tagName) || hiddenClass.test(attribute(node, 'class'))) return true;
  // Buttons are dropped, unless they contain a picture or head a collapsible section.
  if (node.tagName === 'button')
    return !attribute(node, 'aria-expanded') && findTags(node.children, 'img').length === 0;
  return (
    node.properties.hidden === true ||
    styleOf(node, 'display') === 'none' ||
    styleOf(node, 'visibility') === 'hidden'
  );
}

/** Chromium and Safari write an ordinary space this way where a paste might lose it. */
function isConvertedSpace(node: Element): boolean {
  const isPlain =
    Object.keys(node.properties).length === 0 || attribute(node, 'class') === 'Apple-converted-space';
  const [only, ...others] = node.children;
  return (
    node.tagName === 'span' &&
    isPlain &&
    others.length === 0 &&
    only?.type === 'text' &&
    only.value === '\u00a0'
  );
}
