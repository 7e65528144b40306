import { areConsecutive, codeOf, isGutter, isMarkedLine } from './code-lines.ts';
import {
  attribute,
  type Element,
  element,
  elementsOf,
  findAll,
  findTags,
  isBlank,
  isMonospaced,
  keepsSpaces,
  type PageNode,
  rawText,
  replaceAll,
  text,
} from './tree.ts';

const codeClass =
  /(?:^|[ _-])(?:code|highlight|hljs|syntaxhighlighter|cm|CodeMirror|ace|view-lines?)(?:$|[ _-])/i;
const languageClass =
  /(?:^| )(?:language-|lang-|highlight-source-|highlight-(?=\w+(?: |$))|brush: ?|src-|(?:highlight|sourceCode|hljs|prettyprint) (?=[a-z\d+#]+$))([\w+#-]{1,24})/;
const noLanguage =
  /^(?:default|none|text|plain(?:text)?|notranslate|highlight|linenums|prettyprinted|undefined|wrap)$/;

export function codeBlock(code: string, language?: string): Element {
  return element('pre', [
    element('code', [text(code)], language ? { className: [`language-${language}`] } : {}),
  ]);
}

/** Converts every kind of code listing to a plain `<pre><code>`. */
export function normaliseCodeBlocks(nodes: PageNode[], language?: string): PageNode[] {
  return replaceAll(nodes, (node) => {
    const listing = listingIn(node);
    // Around prose, the same attributes name a human language.
    const own = languageOf(node);
    const named = own && (listing || findTags(node.children, 'p').length === 0) ? own : language;
    if (!listing) return [{ ...node, children: normaliseCodeBlocks(node.children, named) }];
    const [inner] = findAll([listing], (each) => languageOf(each) !== undefined);
    return [codeBlock(codeOf(listing), inner ? languageOf(inner) : named)];
  });
}

function languageOf(node: Element): string | undefined {
  const names = [
    languageClass.exec(attribute(node, 'class'))?.[1] ?? '',
    ...['data-language', 'data-lang', 'data-code-language', 'language'].map((name) => attribute(node, name)),
  ];
  return names
    .map((name) => name.toLowerCase())
    .find((name) => /^[\w+#-]{1,24}$/.test(name) && !noLanguage.test(name));
}

function listingIn(node: Element): Element | undefined {
  if (/^(?:thead|tbody|tfoot|tr)$/.test(node.tagName)) return undefined;
  if (node.tagName === 'table') return tableListing(node);
  const parts = elementsOf(node);
  const onlyElements = node.children.every((child) => child.type === 'element' || isBlank(child));
  const beside = onlyElements ? besideGutter(parts) : undefined;
  if (beside) return beside;
  if (node.tagName === 'pre') return findTags(node.children, 'table').map(tableListing)[0] ?? node;
  const isCode = node.tagName === 'code' || isMonospaced(node);
  // Chromium may leave out the <pre> and give its style to what was inside.
  if (isCode && keepsSpaces(node) && /^(?:div|code|ol)$/.test(node.tagName) && !containsProse(node))
    return codeOf(node).includes('\n') ? node : undefined;
  if (!onlyElements || parts.length < 2) return undefined;
  const isLine = (part: Element): boolean =>
    isMarkedLine(part) || (part.tagName === 'div' && isMonospaced(part) && keepsSpaces(part));
  // Poetry is marked up line by line too, so the element must also look like code.
  return parts.every(isLine) && looksLikeCode(node) && !containsProse(node) ? node : undefined;
}

function tableListing(table: Element): Element | undefined {
  const rows = findTags(table.children, 'tr').map(elementsOf);
  const [first = []] = rows;
  if (rows.length === 1 && besideGutter(first)) return besideGutter(first);
  // A selection that starts in the code leaves out the first line's number.
  const whole = first.length === 1 ? rows.slice(1) : rows;
  if (whole.length === 0 || !whole.every((cells) => cells.length === 2)) return undefined;
  const gutters = whole.map(([gutter]) => gutter as Element);
  if (!gutters.every(isGutter) && !(rows.length > 1 && areConsecutive(gutters.map(rawText))))
    return undefined;
  const isCode = codeClass.test(attribute(table, 'class')) || isMonospaced(table);
  if (!isCode && !whole.every(([, cell]) => looksLikeCode(cell as Element))) return undefined;
  return element(
    'div',
    rows.map((cells) => element('tr', cells.slice(-1))),
  );
}

/** Given a column of line numbers and a column of code, returns the code. */
function besideGutter([gutter, code, ...others]: Element[]): Element | undefined {
  if (!gutter || !code || others.length > 0 || !/^[\d\s]+$/.test(rawText(gutter))) return undefined;
  const numbers = codeOf({ ...gutter, properties: {} })
    .trim()
    .split(/\s+/);
  const holdsGutter = findAll([gutter], isGutter).some((each) => /\d/.test(rawText(each)));
  if (
    isMarkedLine(gutter) ||
    !(isGutter(gutter) || holdsGutter || (numbers.length > 1 && areConsecutive(numbers)))
  )
    return undefined;
  if (!looksLikeCode(code) || containsProse(code)) return undefined;
  const blocks = findTags([code], 'pre');
  return blocks.length === 1 ? blocks[0] : codeOf(code).includes('\n') ? code : undefined;
}

function looksLikeCode(node: Element): boolean {
  const isCode = (each: Element): boolean =>
    /^(?:pre|code)$/.test(each.tagName) || isMonospaced(each) || codeClass.test(attribute(each, 'class'));
  return findAll([node], isCode).length > 0;
}

function containsProse(node: Element): boolean {
  return findTags(node.children, 'h1', 'h2', 'h3', 'h4', 'ul', 'img').length > 0;
}
