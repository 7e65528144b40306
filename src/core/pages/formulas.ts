import { type Formula, texOf } from '../formulas/formula.ts';
import { formulaFrom } from '../formulas/from-html.ts';
import { formulaFromKatex } from '../formulas/from-katex.ts';
import { formulaFromSvg } from '../formulas/from-svg.ts';
import {
  attribute,
  type Element,
  element,
  findAll,
  findTags,
  hasClass,
  isBlank,
  isMonospaced,
  type PageNode,
  rawText,
  tagOf,
  text,
} from './tree.ts';
import { findWrittenTex, isWordy } from './written-tex.ts';

// These hold a formula as it is drawn, and often again as MathML for screen readers.
const drawnClass =
  /^(?:katex(?:-display|-html)?|MathJax(?:_CHTML|_SVG)?(?:_Display)?|MJXc-display|mjx-chtml|mwe-math-element)$/;
const displayedClass =
  /^(?:katex-display|MathJax\w*_Display|MJXc-display|formulaDsp|[\w-]*math[\w-]*-(?:display|block))$/;
const formulaClass = /(?:^|[-_])(?:latex|tex|math|equation|arithmatex)(?:$|[-_])|^formula(?:Inl|Dsp)$/;
const unreadTag = /^(?:pre|code|kbd|samp|tt|script|style|textarea|head|svg)$/;

/**
 * Replaces each formula, in any of the web's forms, with one `math` element that has its TeX in `alttext`.
 * A formula that has no readable form is marked as missing.
 */
export function markFormulas(page: PageNode[]): PageNode[] {
  const loadsRenderer = findTags(page, 'script').some((script) =>
    /mathjax|katex/i.test(attribute(script, 'src')),
  );

  function mark(nodes: PageNode[], inFormula: boolean): PageNode[] {
    return joinLines(nodes).flatMap((node, index, all): PageNode[] => {
      if (node.type === 'text') return withWrittenFormulas(node.value, loadsRenderer || inFormula);
      if (isStandIn(node, all, index)) return [];
      const formula = formulaOf(node, inFormula);
      if (formula) return [formula];
      if (unreadTag.test(node.tagName) || isMonospaced(node)) return [node];
      const holdsFormula = hasClass(node, formulaClass) || node.tagName === 'math-renderer';
      return [
        { ...node, children: mark(node.children, holdsFormula || (inFormula && node.tagName === 'p')) },
      ];
    });
  }
  return mark(page, false);
}

/** A formula as text: its TeX between dollar signs. */
export function delimitedTex(formula: Element): string {
  const sign = formula.properties.display ? '$$' : '$';
  return sign + attribute(formula, 'alttext') + sign;
}

function formulaElement(source: string, isDisplayed: boolean, drawn?: string): Element {
  const tex = source
    .replace(/(?<!\\)%[^\n]*\n/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^\{\\(?:display|text)style (.*)\}$/, '$1');
  // `dataDrawn` is TeX made from the page's MathML, for when the source uses the page's own macros.
  return element('math', [text(tex)], {
    alttext: tex,
    display: isDisplayed ? 'block' : undefined,
    dataDrawn: drawn,
  });
}

function formulaOf(node: Element, inFormula: boolean): Element | undefined {
  if (isTexScript(node))
    return formulaElement(
      rawText(node).replace(/^\s*%\s*<!\[CDATA\[|%\s*\]\]>\s*$/g, ''),
      attribute(node, 'type').includes('display'),
    );
  const declared = attribute(node, 'data-math');
  if (declared && findAll(node.children, isDrawn).length > 0)
    return formulaElement(declared, hasClass(node, displayedClass));
  if (node.tagName === 'img') return pictureFormula(node, inFormula);
  if (!isDrawn(node) && node.tagName !== 'math') return undefined;

  const first = (matches: (each: Element) => boolean): Element | undefined => findAll([node], matches)[0];
  const given = (name: string): string =>
    attribute(first((each) => attribute(each, name) !== '') ?? node, name);
  const annotation = first(
    (each) => each.tagName === 'annotation' && /tex$|^$/i.test(attribute(each, 'encoding')),
  );
  const structure = structureOf(first);
  const drawn = attribute(node, 'data-drawn') || (structure && texOf(structure));
  const source =
    given('alttext') || (annotation && rawText(annotation).trim()) || given('data-latex') || drawn;
  const isDisplayed = first(
    (each) => hasClass(each, displayedClass) || /^(?:block|true)$/.test(attribute(each, 'display')),
  );
  // A formula that was drawn ahead of time by MathJax 2 has its TeX as its label.
  const label = given('alt') || given('aria-label') || findTags(node.children, 'title').map(rawText)[0];
  const tex = source || label || (node.tagName === 'math' && rawText(node).trim());
  if (tex) return formulaElement(tex, isDisplayed !== undefined, drawn);
  return node.tagName === 'math' ? element('span') : element('em', [text('(A formula was not saved)')]);
}

function structureOf(
  first: (matches: (each: Element) => boolean) => Element | undefined,
): Formula | undefined {
  const markup = first(({ tagName }) => tagName === 'math') ?? first(({ tagName }) => tagName === 'mjx-math');
  if (markup) return formulaFrom(markup);
  const drawing = first(({ properties }) => properties.dataMmlNode === 'math');
  if (drawing) return formulaFromSvg(drawing);
  const boxes = first((each) => hasClass(each, /^katex-html$/));
  return boxes && formulaFromKatex(boxes);
}

function pictureFormula(picture: Element, inFormula: boolean): Element | undefined {
  const alt = attribute(picture, 'alt').trim() || texInAddress(attribute(picture, 'src'));
  const [written] = findWrittenTex(alt, true);
  if (written?.start === 0 && written.end === alt.length)
    return formulaElement(written.tex, written.isDisplayed);
  const isFormula =
    inFormula ||
    hasClass(picture, formulaClass) ||
    /latex|codecogs|mimetex|mathtex/i.test(attribute(picture, 'src').split('?')[0] ?? '') ||
    /\\[a-z]+[{_^]|[\^_]\{/i.test(alt);
  const isTex = /[\\^_=+{(]|^\w{1,2}$/.test(alt) && !isWordy(alt) && !/\.\w{3,4}$/.test(alt);
  return isFormula && isTex ? formulaElement(alt, hasClass(picture, displayedClass)) : undefined;
}

/** Services that draw a formula take its TeX as the query. */
function texInAddress(address: string): string {
  const [, parameter, query] = /(?:latex|mimetex|mathtex)[^?]*\?(?:latex=([^&]*)|(.*))/i.exec(address) ?? [];
  try {
    return decodeURIComponent(parameter?.replaceAll('+', ' ') ?? query ?? '').replaceAll('&space;', ' ');
  } catch {
    return '';
  }
}

function isDrawn(node: Element): boolean {
  return node.tagName === 'mjx-container' || hasClass(node, drawnClass);
}

function isTexScript(node: PageNode | undefined): boolean {
  return (
    node?.type === 'element' && node.tagName === 'script' && attribute(node, 'type').startsWith('math/tex')
  );
}

/** MathJax 2 puts a preview and a drawing before the script that has the TeX. Only the last of them is read. */
function isStandIn(node: Element, siblings: PageNode[], index: number): boolean {
  const isPreview = hasClass(node, /^MathJax_Preview$/);
  if (!isPreview && !isDrawn(node)) return false;
  const next = siblings.slice(index + 1, index + 3).find((each) => !isBlank(each));
  if (isPreview) return isTexScript(next) || (next?.type === 'element' && isDrawn(next));
  return isTexScript(next) && hasClass(node, /^(?:MathJax|MJX)/);
}

/** Blogs turn the line ends within written TeX into breaks. */
function joinLines(nodes: PageNode[]): PageNode[] {
  if (!nodes.some((node) => node.type === 'text' && /\$\$|\\\[|\\begin/.test(node.value))) return nodes;
  const joined: PageNode[] = [];
  for (const node of nodes) {
    const value = node.type === 'text' ? node.value : tagOf(node) === 'br' ? lineBreak : undefined;
    const last = joined.at(-1);
    if (value !== undefined && last?.type === 'text') last.value += value;
    else joined.push(value === undefined ? node : text(value));
  }
  return joined;
}

// The parser leaves no NUL in a text.
const lineBreak = '\0';

function withWrittenFormulas(value: string, expectsFormulas: boolean): PageNode[] {
  const prose = (part: string): PageNode[] =>
    part.split(lineBreak).flatMap((line, index) => (index > 0 ? [element('br'), text(line)] : [text(line)]));
  const nodes: PageNode[] = [];
  let from = 0;
  for (const { start, end, tex, isDisplayed } of findWrittenTex(value, expectsFormulas)) {
    nodes.push(
      ...prose(value.slice(from, start)),
      formulaElement(tex.replaceAll(lineBreak, '\n'), isDisplayed),
    );
    from = end;
  }
  return [...nodes, ...prose(value.slice(from))];
}
