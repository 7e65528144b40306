import {
  type Element,
  element,
  findAll,
  isBlank,
  type PageNode,
  rawText,
  replaceAll,
  styleOf,
} from './tree.ts';

interface Level {
  depth: number;
  list: Element;
}

/** Word writes a list as paragraphs, each with its level in a style and its marker as text. */
export function convertWordLists(nodes: PageNode[]): PageNode[] {
  const result: PageNode[] = [];
  let open: Level[] = [];
  let openName = '';
  for (const node of nodes) {
    const style = node.type === 'element' && node.tagName === 'p' ? styleOf(node, 'mso-list') : '';
    const [, name = '', level] = /^(l\d+)\s+level(\d+)/.exec(style) ?? [];
    if (node.type === 'text' || !level) {
      if (!isBlank(node)) open = [];
      result.push(node.type === 'text' ? node : { ...node, children: convertWordLists(node.children) });
      continue;
    }
    const depth = Number(level);
    const marker = findAll(node.children, isMarker).map(rawText).join('').trim();
    const list = listFor(marker);
    const continues = (each: Level): boolean =>
      each.depth === depth && each.list.tagName === list.tagName && (depth > 1 || name === openName);
    open = open.filter((each) => each.depth < depth || continues(each));
    if (depth === 1) openName = name;
    if (open.at(-1)?.depth !== depth) {
      (open.at(-1)?.list.children ?? result).push(list);
      open.push({ depth, list });
    }
    const content = replaceAll(node.children, (each) => (isMarker(each) ? [] : undefined));
    open.at(-1)?.list.children.push(element('li', content, { dataLabel: marker }));
  }
  return result;
}

function isMarker(node: Element): boolean {
  return styleOf(node, 'mso-list') === 'ignore';
}

/**
 * Creates the list element that suits a marker. A letter with no punctuation is a bullet in a symbol font.
 */
function listFor(marker: string): Element {
  const [, digits, letters = ''] = /^\(?(?:(?:\d+\.)*(\d+)[.)]?|([a-z]+)[.)])$/i.exec(marker) ?? [];
  if (digits) return element('ol', [], { start: Number(digits) });
  // A label such as `Article IV` is kept as it is written.
  if (!letters) return element(/[a-z\d].|.[a-z\d]/i.test(marker) ? 'ol' : 'ul');
  const lower = letters.toLowerCase();
  const isRoman = lower === 'i' || lower.length > 1;
  const type = isRoman ? 'i' : 'a';
  return element('ol', [], {
    type: lower === letters ? type : type.toUpperCase(),
    start: isRoman ? 1 : lower.charCodeAt(0) - 96,
  });
}
