import type { Formula } from './formula.ts';
import { upright } from './symbols.ts';

/** The part of a parsed HTML tree that is read here. */
export interface MathNode {
  tagName?: string;
  value?: string;
  properties?: Record<string, unknown>;
  children?: MathNode[];
}

const tokenTag = /^(?:mi|mn|mo|ms|mtext)$/;
const structureTag = /^m(?:frac|sqrt|root|su[bp]|subsup|under|over|underover|table|tr|td|row)$/;

/** Reads MathML, or the elements that MathJax 3 draws it with. */
export function formulaFrom(node: MathNode): Formula {
  const tag = node.tagName ?? '';
  const name = tag.replace(/^mjx-/, '');
  const attributes = node.properties as Formula['attributes'];
  if (tokenTag.test(name)) {
    const text = upright(textOf(node));
    return { name, attributes, text: name === 'mtext' ? text.replace(/\s+/g, ' ') : text.trim() };
  }
  if (tag === name) {
    const children = (node.children ?? []).filter(({ tagName }) => tagName).map(formulaFrom);
    return { name, attributes, children };
  }
  const part = (wanted: string): Formula => ({
    name: 'mrow',
    children: drawnParts(find(node, `mjx-${wanted}`) ?? {}),
  });
  if (name === 'mfrac') {
    const isStack = node.children?.some(({ properties }) => properties?.atop);
    return { name, attributes: isStack ? { linethickness: '0' } : {}, children: [part('num'), part('den')] };
  }
  if (name === 'msqrt') return { name, children: [part('box')] };
  if (name === 'mroot') return { name, children: [part('box'), part('root')] };
  const children = drawnParts(node);
  const [base, upper, lower] = children;
  // MathJax draws what is above first.
  const isBeside = name === 'msubsup' || (name === 'munderover' && node.properties?.limits === 'false');
  if (isBeside && base && upper && lower) return { name, children: [base, lower, upper] };
  if (name === 'munderover' && find(node, 'mjx-over'))
    return { name, children: [part('base'), part('under'), part('over')] };
  if (name === 'mover' && find(node, 'mjx-over')) return { name, children: [part('base'), part('over')] };
  return { name, children };
}

/** The outermost elements that stand for MathML, without the boxes that only lay them out. */
function drawnParts({ children = [] }: MathNode): Formula[] {
  return children.flatMap((child) => {
    const name = child.tagName?.replace(/^mjx-/, '') ?? '';
    return tokenTag.test(name) || structureTag.test(name) || name === 'texatom'
      ? formulaFrom(child)
      : drawnParts(child);
  });
}

/** The nearest descendant with this tag. */
function find(node: MathNode, tag: string): MathNode | undefined {
  for (
    let level = node.children ?? [];
    level.length > 0;
    level = level.flatMap(({ children = [] }) => children)
  ) {
    const found = level.find(({ tagName }) => tagName === tag);
    if (found) return found;
  }
  return undefined;
}

/** MathJax leaves a character's element empty, and names its code point in the class. */
function textOf({ value, properties, children = [] }: MathNode): string {
  const code = Number.parseInt(/mjx-c([\dA-F]{2,5})\b/.exec(String(properties?.className))?.[1] ?? '', 16);
  return value ?? (children.map(textOf).join('') || (code ? String.fromCodePoint(code) : ''));
}
