import { texOf } from '../formulas/formula.ts';
import { formulaFrom } from '../formulas/from-html.ts';
import { attribute, type Element, element, findTags, type PageNode, rawText, text } from './tree.ts';

export const formulaClass = 'language-math';

const writtenTex =
  /\\\((.{1,2000}?)\\\)|\\\[(.{1,2000}?)\\\]|\$\$(.{1,2000}?)\$\$|(?<![\w$])\$(?!\s)([^$\n]{1,200})(?<!\s)\$(?![\w$])/gs;

/** The TeX of an element that is a formula in any of the web's forms, or else undefined. */
export function texOfElement(node: Element): string | undefined {
  const classes = attribute(node, 'class');
  if (node.tagName === 'img')
    return /(?:^|[ -])(?:latex|tex|math)(?:$|[ -])/.test(classes)
      ? attribute(node, 'alt').trim() || undefined
      : undefined;
  // These hold a formula twice: as it is drawn, and as MathML for screen readers.
  const isContainer =
    node.tagName === 'mjx-container' ||
    /(?:^| )(?:katex|MathJax(?:_CHTML|_SVG)?|mwe-math-element)(?: |$)/.test(classes);
  if (!isContainer && node.tagName !== 'math') return undefined;
  const [math] = [...findTags([node], 'math'), ...findTags([node], 'mjx-math')];
  if (!math) return undefined;
  const annotation = findTags(math.children, 'annotation').find((each) =>
    /tex$|^$/i.test(attribute(each, 'encoding')),
  );
  return attribute(math, 'alttext') || (annotation && rawText(annotation).trim()) || texOf(formulaFrom(math));
}

export function formulaElement(tex: string): Element {
  return element('math', [text(`$${tex.replace(/\s+/g, ' ').trim()}$`)]);
}

/** Splits a text around the TeX that a page left for a script to draw. */
export function withWrittenFormulas(value: string): PageNode[] {
  const nodes: PageNode[] = [];
  let from = 0;
  for (const match of value.matchAll(writtenTex)) {
    const tex = match.slice(1).join('');
    // Prices and patterns have such delimiters too, but no command, script or equals sign between them.
    if (!/\\[a-z]|[\^_=]/i.test(tex)) continue;
    nodes.push(text(value.slice(from, match.index)), formulaElement(tex));
    from = match.index + match[0].length;
  }
  return [...nodes, text(value.slice(from))];
}
