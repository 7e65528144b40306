import type { Formula } from './formula.ts';
import type { MathNode } from './from-html.ts';

const variants = { mathbb: 'double-struck', mathcal: 'script', mathfrak: 'fraktur', mathbf: 'bold' };

/** Reads the boxes that KaTeX draws a formula with, for a page or a selection that lacks its MathML. */
export function formulaFromKatex(node: MathNode): Formula {
  const text = textOf(node);
  if (!find(node, 'vlist') && (node.children ?? []).every(({ value }) => value !== undefined)) {
    const mathvariant = Object.entries(variants).find(([name]) => has(node, name))?.[1];
    return { name: 'mi', text, attributes: { mathvariant } };
  }
  if (has(node, 'text') && !find(node, 'vlist')) return { name: 'mtext', text };
  // A stack lists its boxes from the bottom up, except in a table.
  const isStacked = /mfrac|accent\b(?!-)|op-limits/.test(classesOf(node));
  const [first = empty, second = empty, third] = isStacked ? stackIn(node) : [];
  if (has(node, 'mfrac')) {
    const attributes = third ? {} : { linethickness: '0' };
    return { name: 'mfrac', attributes, children: [third ?? second, first] };
  }
  if (has(node, 'sqrt')) {
    const degree = node.children?.find((child) => has(child, 'root') || has(child, 'katex-root'));
    const [body = empty] = stackIn(node);
    return degree
      ? { name: 'mroot', children: [body, formulaFromKatex(degree)] }
      : { name: 'msqrt', children: [body] };
  }
  if (has(node, 'accent') || has(node, 'katex-accent')) return { name: 'mover', children: [first, second] };
  if (has(node, 'op-limits')) {
    if (third) return { name: 'munderover', children: [second, first, third] };
    const isBelow = find(find(node, 'vlist')?.children?.[0] ?? {}, 'mtight');
    return isBelow
      ? { name: 'munder', children: [second, first] }
      : { name: 'mover', children: [first, second] };
  }
  if (has(node, 'mtable')) {
    const columns = (node.children ?? []).map(stackIn).filter((cells) => cells.length > 0);
    const rows = (columns[0] ?? []).map((_, row) => ({
      name: 'mtr',
      children: columns.map((cells) => cells[row] ?? empty),
    }));
    return { name: 'mtable', children: rows };
  }
  return { name: 'mrow', children: rowOf(node.children ?? []) };
}

const empty: Formula = { name: 'mrow' };

function rowOf(nodes: MathNode[]): Formula[] {
  const row: Formula[] = [];
  for (const node of nodes) {
    if (has(node, 'msupsub')) {
      const scripts = stackIn(node);
      const reachesBelow = has(find(node, 'vlist-t') ?? {}, 'vlist-t2');
      const name = scripts.length > 1 ? 'msubsup' : reachesBelow ? 'msub' : 'msup';
      row.push({ name, children: [row.pop() ?? empty, ...scripts] });
    } else if (textOf(node))
      row.push(node.value === undefined ? formulaFromKatex(node) : { name: 'mi', text: textOf(node) });
  }
  return row;
}

function stackIn(node: MathNode): Formula[] {
  const isStack = (child: MathNode): boolean => has(child, 'vlist-t');
  return (node.children?.find(isStack)?.children?.[0]?.children?.[0]?.children ?? []).map(formulaFromKatex);
}

function classesOf({ properties }: MathNode): string {
  return String(properties?.className ?? '');
}

function has(node: MathNode, name: string): boolean {
  return classesOf(node).split(',').includes(name);
}

function find({ children = [] }: MathNode, name: string): MathNode | undefined {
  for (const child of children) {
    const found = has(child, name) ? child : find(child, name);
    if (found) return found;
  }
  return undefined;
}

function textOf({ value, children = [] }: MathNode): string {
  return value?.replaceAll('\u200b', '') ?? children.map(textOf).join('');
}
