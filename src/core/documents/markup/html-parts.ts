// HTML that is a part of a book or a mail, where pictures and style sheets travel with it.
import type { Block } from '../document.ts';
import { type HtmlNode, htmlBlocks } from './html.ts';
import { isAbsoluteAddress } from './package.ts';
import type { Embedded, References } from './references.ts';
import { textInFont } from './runs.ts';

export interface MarkupDecoder {
  text(bytes: Uint8Array): string;
  html(markup: string): HtmlNode;
}

interface HtmlContext {
  references: References;
  /** Undefined for a picture that is not in the document. */
  pictureAt(address: string): Pick<Embedded, 'part' | 'load'> | undefined;
  /** Style sheets besides those in the markup. */
  css?: string;
}

/** The styles that change what a text means, as the tags that mean the same. */
const styleTags: [RegExp, string][] = [
  [/vertical-align\s*:\s*super|position\s*:\s*relative\s*;\s*top\s*:\s*-0?\.[2-9]\d*em/i, 'sup'],
  [/vertical-align\s*:\s*sub|position\s*:\s*relative\s*;\s*top\s*:\s*0?\.[2-9]\d*em/i, 'sub'],
  [/text-decoration[\w-]*\s*:[^;]*line-through/i, 's'],
];

export function htmlPartBlocks(root: HtmlNode, { references, pictureAt, css = '' }: HtmlContext): Block[] {
  const sheets = elementsNamed(root, /^style$/).map(({ children }) => children?.[0]?.value);
  const classes = classStyles([css, ...sheets].join('\n'));

  function picture({ properties: { src, xLinkHref, href, alt = '' } = {} }: HtmlNode): HtmlNode {
    const found = pictureAt(String(src ?? xLinkHref ?? href ?? ''));
    if (!found) references.skip('pictures on the web (not in the file)');
    const description = String(alt).trim() && ` [Picture: ${String(alt).trim()}] `;
    return {
      type: 'text',
      value: found ? references.embed({ kind: 'Picture', title: String(alt), ...found }) : description,
    };
  }

  function rewrite(node: HtmlNode, url?: string, outerFont?: string): HtmlNode {
    const { tagName = '', properties = {}, children = [] } = node;
    if (node.type === 'text')
      return { ...node, value: references.link(textInFont(node.value ?? '', outerFont), url) };
    if (tagName === 'img') return picture(node);
    if (tagName === 'math') return node;
    // A book wraps a picture in SVG to fit it to the page.
    if (tagName === 'svg') {
      const parts = elementsNamed(node, /^(?:image|text)$/).map((each) =>
        each.tagName === 'image' ? picture(each) : { ...each, tagName: 'p' },
      );
      return { type: 'element', tagName: 'span', children: parts };
    }
    if (/^(?:audio|video|object|iframe)$/.test(tagName)) references.skip(`an embedded ${tagName}`);
    const address = String(properties.href ?? '');
    const target = tagName === 'a' && isAbsoluteAddress(address) ? address : url;
    const names = Array.isArray(properties.className) ? properties.className : [];
    const style = [properties.style, ...names.map((name) => classes.get(name))].join(';');
    const font = /font-family\s*:\s*["']?([^;,"']+)/i.exec(style)?.[1]?.trim() ?? outerFont;
    // A mail hides the parts for other sizes of screen by class, and shows them again by rules that are not read here.
    if (tagName === 'span' && /display\s*:\s*none/i.test(style)) return { type: 'comment' };
    let content = children.map((child) => rewrite(child, target, font));
    for (const [pattern, tag] of /^(?:span|a|font|small|i|b|em|strong|p)$/.test(tagName) ? styleTags : [])
      if (pattern.test(style)) content = [{ type: 'element', tagName: tag, children: content }];
    const isLayout = tagName === 'table' && !hasColumns(node);
    return {
      ...node,
      properties: isLayout ? { ...properties, role: 'presentation' } : properties,
      children: content,
    };
  }

  return htmlBlocks(rewrite(root));
}

/** Mail is laid out with tables of spacers. One with data has a heading, or text side by side in two rows. */
function hasColumns(table: HtmlNode): boolean {
  const hasText = (node: HtmlNode): boolean =>
    /\S/.test(node.value ?? '') || (node.children ?? []).some(hasText);
  const rows = elementsNamed(table, /^tr$/).map(({ children = [] }) => children.filter(hasText));
  return (
    rows.flat().some(({ tagName }) => tagName === 'th') || rows.filter(({ length }) => length > 1).length > 1
  );
}

export function elementsNamed({ children = [] }: HtmlNode, tags: RegExp): HtmlNode[] {
  return children.flatMap((child) => (tags.test(child.tagName ?? '') ? child : elementsNamed(child, tags)));
}

/** The declarations of the rules whose selector is one class, which is how converters style a book. */
function classStyles(css: string): Map<string, string> {
  const styles = new Map<string, string>();
  // The rules inside `@media` are for some screens only.
  for (const rule of css.replace(/@media[^{]*\{(?:[^{}]*\{[^{}]*\})*/g, '').split('}')) {
    const [declarations = '', selectors = ''] = rule.split('{').reverse();
    for (const selector of selectors.split('*/').at(-1)?.split(',') ?? []) {
      const name = /^\w*\.([\w-]+)$/.exec(selector.trim())?.[1];
      if (name) styles.set(name, `${styles.get(name) ?? ''};${declarations}`);
    }
  }
  return styles;
}
