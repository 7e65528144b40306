import {
  attribute,
  childAt,
  childrenNamed,
  localName,
  valueAt,
  type XmlNode,
} from '../documents/markup/xml.ts';
import type { Formula } from './formula.ts';

/** Each of Word's structures that MathML has too, with its parts in MathML's order. */
const structures = new Map(
  Object.entries({
    f: ['mfrac', 'num', 'den'],
    rad: ['mroot', 'e', 'deg'],
    sSub: ['msub', 'e', 'sub'],
    sSup: ['msup', 'e', 'sup'],
    sSubSup: ['msubsup', 'e', 'sub', 'sup'],
    limLow: ['munder', 'e', 'lim'],
    limUpp: ['mover', 'e', 'lim'],
  }),
);

/** Reads an equation in Office Math Markup: ECMA-376, part 1, section 22.1. */
export function formulaFromWord(node: XmlNode = {}): Formula {
  const name = localName(node.name);
  const part = (wanted: string): Formula => formulaFromWord(childAt(node, wanted));
  const sign = (key: string, usual: string): Formula => ({
    name: 'mo',
    text: valueAt(node, `${name}Pr`, key) ?? usual,
  });
  const row = (...children: Formula[]): Formula => ({ name: 'mrow', children });
  const space = { name: 'mo', text: ' ' };
  const cells = (parent: XmlNode): Formula[] => childrenNamed(parent, 'e').map(formulaFromWord);

  const [structure, ...parts] = structures.get(name) ?? [];
  if (structure) return { name: structure, children: parts.map(part) };
  if (name === 't') return { name: 'mo', text: node.text ?? '' };
  if (name === 'del' || name.endsWith('Pr')) return row();
  if (name === 'd') {
    const inside = cells(node).flatMap((cell, at) => (at > 0 ? [sign('sepChr', '|'), cell] : cell));
    return row(sign('begChr', '('), ...inside, sign('endChr', ')'));
  }
  if (name === 'nary')
    return row({ name: 'msubsup', children: [sign('chr', '∫'), part('sub'), part('sup')] }, space, part('e'));
  if (name === 'sPre')
    return row({ name: 'msubsup', children: [row(), part('sub'), part('sup')] }, part('e'));
  if (name === 'func') return row(part('fName'), space, part('e'));
  if (name === 'acc') return row(part('e'), sign('chr', '\u0302'));
  if (name === 'bar')
    return row(part('e'), {
      name: 'mo',
      text: attribute(childAt(node, 'barPr', 'pos'), 'val') === 'top' ? '\u0305' : '\u0332',
    });
  if (name === 'eqArr') return { name: 'mtable', children: cells(node).map((cell) => row(cell)) };
  if (name === 'm')
    return { name: 'mtable', children: childrenNamed(node, 'mr').map((each) => row(...cells(each))) };
  return row(...(node.children ?? []).map(formulaFromWord));
}
