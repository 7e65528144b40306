import { formulaElement, texOfElement, withWrittenFormulas } from './formulas.ts';
import { attribute, type Element, findTags, isMonospaced, type PageNode, styleOf, text } from './tree.ts';

const hiddenTags =
  /^(?:head|title|meta|link|base|script|style|template|noscript|noembed|noframes|xml|svg|select|datalist|textarea|dialog|object|embed|canvas|map|rp|colgroup)$/;
const hiddenClass =
  /(?:^| )(?:sr-only|visually-?hidden|screen-reader-text|mw-editsection|headerlink|katex-html|Apple-interchange-newline)(?: |$)/;

/** Removes everything that was not visible in the original page, and turns each formula into TeX. */
export function prune(nodes: PageNode[], inGoogleDocs = false, inCode = false): PageNode[] {
  return nodes.flatMap((node): PageNode[] => {
    // Google Docs writes every break as an element, so any newline was added by a tool that indented the
    // markup.
    if (node.type === 'text') {
      const value = inGoogleDocs ? node.value.replace(/\n\t*/g, '') : node.value;
      return inCode ? [text(value)] : withWrittenFormulas(value);
    }
    if (isHidden(node)) return [];
    if (isConvertedSpace(node)) return [text(' ')];
    const tex = texOfElement(node);
    if (tex) return [formulaElement(tex)];
    const isCode = /^(?:pre|code|kbd|samp|tt)$/.test(node.tagName) || isMonospaced(node);
    const isDocument = attribute(node, 'id').startsWith('docs-internal-guid');
    return [{ ...node, children: prune(node.children, inGoogleDocs || isDocument, inCode || isCode) }];
  });
}

function isHidden(node: Element): boolean {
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
