import type { Formula } from './formula.ts';
import type { MathNode } from './from-html.ts';
import { upright } from './symbols.ts';

/** Reads MathJax 3's SVG, in which each group names its MathML element and each glyph its code point. */
export function formulaFromSvg(node: MathNode, isBracketed = false): Formula {
  const name = String(node.properties?.dataMmlNode ?? 'mrow');
  if (/^(?:mi|mn|mo|ms|mtext)$/.test(name)) return { name, text: upright(charactersOf(node)) };
  const groups = groupsIn(node);
  // The last group of a root is its sign.
  if (name === 'msqrt' || name === 'mroot') groups.pop();
  if (name === 'msubsup' || name === 'munderover')
    groups.push(...groups.splice(1).sort((one, other) => heightOf(one) - heightOf(other)));
  // Firefox copies no shapes, so a missing line shows a binomial coefficient only within its own brackets.
  const isStack = isBracketed && !node.children?.some(({ tagName }) => tagName === 'rect');
  const hasBrackets =
    name === 'mrow' && groups.length === 3 && groups[0]?.properties?.dataMjxTexclass === 'OPEN';
  const children = groups.map((group) => formulaFromSvg(group, hasBrackets));
  return { name, attributes: isStack ? { linethickness: '0' } : {}, children };
}

function groupsIn({ children = [] }: MathNode): MathNode[] {
  return children.flatMap((child) => (child.properties?.dataMmlNode ? [child] : groupsIn(child)));
}

function heightOf({ properties }: MathNode): number {
  return Number(/translate\([^,)]*,\s*([-\d.]+)/.exec(String(properties?.transform))?.[1] ?? 0);
}

function charactersOf({ value, properties, children = [] }: MathNode): string {
  const code = /^[\dA-F]{1,5}$/.exec(String(properties?.dataC))?.[0];
  return (
    value ?? (code ? String.fromCodePoint(Number.parseInt(code, 16)) : children.map(charactersOf).join(''))
  );
}
