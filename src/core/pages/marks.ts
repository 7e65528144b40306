import {
  attribute,
  type Element,
  element,
  isMonospaced,
  keepsSpaces,
  type PageNode,
  rawText,
  styleOf,
  text,
} from './tree.ts';

/** Inline formatting tags, in nesting order from the outermost. */
const markTags = ['strong', 'em', 'del', 'u', 'mark', 'sup', 'sub', 'code'] as const;

/** The inline formatting in effect, from tags or from styles. */
export type Marks = Partial<Record<(typeof markTags)[number] | 'keepsSpaces' | 'keepsLines', boolean>> & {
  link?: string;
  /** The name of the place in the same page that the link leads to. */
  target?: string;
};

const markOfTag = new Map<string, keyof Marks>(
  Object.entries({
    b: 'strong',
    i: 'em',
    cite: 'em',
    dfn: 'em',
    var: 'em',
    s: 'del',
    strike: 'del',
    ins: 'u',
    tt: 'code',
    kbd: 'code',
    samp: 'code',
  } as const),
);
for (const tag of markTags) markOfTag.set(tag, tag);

export function marksWithin(node: Element, outer: Marks): Marks {
  const own = markOfTag.get(node.tagName);
  const marks: Marks = own ? { ...outer, [own]: true } : { ...outer };
  const weight = styleOf(node, 'font-weight');
  // Google Docs wraps a whole copy in a <b> of normal weight.
  if (weight && weight !== 'inherit') marks.strong = weight.startsWith('bold') || Number(weight) >= 600;
  const slant = styleOf(node, 'font-style');
  if (slant && slant !== 'inherit') marks.em = /italic|oblique/.test(slant);
  const lines = styleOf(node, 'text-decoration') + styleOf(node, 'text-decoration-line');
  marks.del ||= lines.includes('line-through');
  marks.u ||= lines.includes('underline');
  const shift = shiftOf(node);
  if (shift) marks[shift] = true;
  marks.code ||= /^(?:span|font)$/.test(node.tagName) && isMonospaced(node);
  if (attribute(node, 'style').includes('white-space')) {
    marks.keepsSpaces = keepsSpaces(node);
    marks.keepsLines = marks.keepsSpaces || styleOf(node, 'white-space') === 'pre-line';
  }
  return marks;
}

/** Short inline text may also be moved by a length, as style sheets that reset `sup` do. */
function shiftOf(node: Element): 'sup' | 'sub' | undefined {
  const alignment = styleOf(node, 'vertical-align') || styleOf(node, 'font-variant-position');
  if (alignment === 'super' || alignment === 'sub') return alignment === 'sub' ? 'sub' : 'sup';
  if (node.tagName !== 'span' || !styleOf(node, 'font-size')) return undefined;
  const ems = (length: string): number =>
    (Number.parseFloat(length) || 0) / (length.endsWith('em') ? 1 : length.endsWith('%') ? 100 : 14);
  const offset =
    styleOf(node, 'position') === 'relative' ? ems(styleOf(node, 'bottom')) || -ems(styleOf(node, 'top')) : 0;
  const rise = offset || ems(alignment);
  if (Math.abs(rise) < 0.2 || rawText(node).length > 12) return undefined;
  return rise > 0 ? 'sup' : 'sub';
}

export function applyMarks(leaf: PageNode, marks: Marks): PageNode {
  const applies = (tag: (typeof markTags)[number]): boolean =>
    leaf.type === 'text' && marks[tag] === true && !(tag === 'u' && marks.link);
  const inner = markTags.filter(applies).reduceRight<PageNode>((child, tag) => element(tag, [child]), leaf);
  return marks.link || marks.target
    ? element('a', [inner], { href: marks.link, target: marks.target })
    : inner;
}

/**
 * Merges adjacent runs with the same formatting, and moves their edge spaces outside, as Markdown requires.
 */
export function joinMarks(nodes: PageNode[]): PageNode[] {
  const joined: PageNode[] = [];
  for (const node of nodes) {
    const last = joined.at(-1);
    if (last?.type === 'text' && node.type === 'text') last.value += node.value;
    else if (last?.type === 'element' && node.type === 'element' && areAlike(last, node))
      last.children.push(...node.children);
    else joined.push(node);
  }
  return joined.flatMap((node) => {
    if (node.type === 'text' || node.children.length === 0) return [node];
    const children = joinMarks(node.children);
    const before = takeSpace(children, 'start');
    const after = takeSpace(children, 'end');
    return [...before, ...(children.length > 0 ? [{ ...node, children }] : []), ...after];
  });
}

function areAlike(one: Element, other: Element): boolean {
  return (
    one.tagName === other.tagName &&
    one.tagName !== 'math' &&
    one.children.length > 0 &&
    one.properties.href === other.properties.href &&
    one.properties.target === other.properties.target
  );
}

function takeSpace(nodes: PageNode[], end: 'start' | 'end'): PageNode[] {
  const index = end === 'start' ? 0 : nodes.length - 1;
  const node = nodes[index];
  if (node?.type !== 'text') return [];
  const rest = end === 'start' ? node.value.trimStart() : node.value.trimEnd();
  if (rest === node.value) return [];
  nodes.splice(index, 1, ...(rest ? [text(rest)] : []));
  return [text(' ')];
}
