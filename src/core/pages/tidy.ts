import { plainListings } from './listings.ts';
import { type Marks, marked, marksWithin } from './marks.ts';
import { joinCodeParagraphs, paragraphs } from './paragraphs.ts';
import { declaredSize, isDecoration, pictureSources } from './picture-sources.ts';
import { prune } from './prune.ts';
import { cellProperties, holdsData, tableOf } from './tables.ts';
import {
  attribute,
  type Element,
  element,
  elementsOf,
  findTags,
  type PageNode,
  rawText,
  replaceAll,
  styleOf,
  tagOf,
  text,
} from './tree.ts';
import { realLists } from './word-lists.ts';

const keptBlock = /^(?:blockquote|figure|figcaption|dl|dt|dd)$/;
const plainBlock =
  /^(?:p|div|address|article|aside|body|caption|center|details|fieldset|footer|form|header|hgroup|legend|li|main|nav|section|summary|table|t[dhr])$/;

/**
 * Rebuilds a parsed copy from a few plain elements, with none of its styles. Addresses become absolute,
 * and each picture lists its own in `sources`.
 */
export function tidy(parsed: PageNode[], pageAddress: string): PageNode[] {
  const declared = findTags(parsed, 'base').map((node) => attribute(node, 'href'))[0] ?? '';
  const base = absolute(declared, pageAddress) ?? pageAddress;

  const within = (node: Element, marks: Marks): PageNode[] =>
    node.children.flatMap((child) => rebuild(child, marks));
  const blocks = (nodes: PageNode[]): PageNode[] => joinCodeParagraphs(paragraphs(nodes));
  const compact = (nodes: PageNode[]): PageNode[] => withoutLoneParagraph(blocks(nodes));

  function rebuild(node: PageNode, outer: Marks): PageNode[] {
    if (node.type === 'text') return words(node.value, outer);
    const { tagName } = node;
    const marks = marksWithin(node, outer);
    if (tagName === 'a') marks.link = linkOf(attribute(node, 'href'), base);
    if (tagName === 'pre') return /\S/.test(rawText(node)) ? [node] : [];
    if (tagName === 'br' || tagName === 'hr') return [element(tagName)];
    if (tagName === 'img') return picture(node, [], marks);
    if (tagName === 'picture') {
      const sets = findTags(node.children, 'source').map(
        (source) => attribute(source, 'srcset') || attribute(source, 'data-srcset'),
      );
      return findTags(node.children, 'img').flatMap((image) => picture(image, sets, marks));
    }
    if (tagName === 'input')
      return attribute(node, 'type') === 'checkbox' ? [checkbox(node.properties.checked === true)] : [];
    if (/^(?:iframe|video|audio)$/.test(tagName)) return embedded(node);
    if (/^(?:ul|ol|menu)$/.test(tagName)) return list(node, marks);
    if (tagName === 'q') return [text('“'), ...within(node, marks), text('”')];
    if (tagName === 'rt') return [text('('), ...within(node, marks), text(')')];
    if (/^h[1-6]$/.test(tagName)) return heading(tagName, paragraphs(within(node, marks)));
    if (tagName === 'table' && holdsData(node))
      return tableOf(node, (cell) =>
        element(cell.tagName, compact(within(cell, marksWithin(cell, marks))), cellProperties(cell)),
      );
    if (keptBlock.test(tagName)) {
      const children = (/^(?:dt|dd|figcaption)$/.test(tagName) ? compact : blocks)(within(node, marks));
      return children.length > 0 ? [element(tagName, children)] : [];
    }
    if (!plainBlock.test(tagName) || styleOf(node, 'display').startsWith('inline'))
      return within(node, marks);
    const content = paragraphs(within(node, marks));
    return content.length > 0 ? content : [element('p', [], { code: '' })];
  }

  function list(node: Element, marks: Marks): PageNode[] {
    const items: Element[] = [];
    for (const child of node.children) {
      const isItem = child.type === 'element' && child.tagName === 'li';
      const content = isItem ? within(child, marksWithin(child, marks)) : rebuild(child, marks);
      const children = compact(content);
      const checked = isItem ? attribute(child, 'aria-checked') : '';
      // Google Docs draws the box of a checklist as a picture.
      if (checked)
        children.splice(
          0,
          children.length,
          checkbox(checked === 'true'),
          text(' '),
          ...compact(withoutPictures(content)),
        );
      if (children.length === 0) continue;
      // Google Docs puts a sublist beside its item, not inside it.
      if (!isItem && items.length > 0 && /^[ou]l$/.test(tagOf(children[0])))
        items.at(-1)?.children.push(...children);
      else items.push(element('li', children));
    }
    const { start, type } = node.properties;
    if (items.length === 0) return [];
    return [
      node.tagName === 'ol'
        ? element('ol', items, { start: start === 1 ? undefined : start, type })
        : element('ul', items),
    ];
  }

  function picture(node: Element, sets: string[], marks: Marks): PageNode[] {
    const read = (name: string): string => attribute(node, name);
    const alt = read('alt').replace(/\s+/g, ' ').trim();
    if (isDecoration(read)) return alt ? [marked(text(alt), marks)] : [];
    const sources = pictureSources(read, sets).flatMap((source) => absolute(source, base) ?? []);
    const width = Math.round(declaredSize(read, 'width') ?? 0);
    return [marked(element('img', [], { alt, sources, width: width > 2 ? width : undefined }), marks)];
  }

  function embedded(node: Element): PageNode[] {
    const [source = ''] = [node, ...elementsOf(node)].map((each) => attribute(each, 'src')).filter(Boolean);
    const link = linkOf(source, base);
    if (!link || isDecoration((name) => attribute(node, name))) return [];
    const label =
      attribute(node, 'title') || (node.tagName === 'iframe' ? 'Embedded page' : `Embedded ${node.tagName}`);
    return [element('p', [marked(text(label), { link })])];
  }

  return blocks(
    plainListings(realLists([element('div', prune(parsed))])).flatMap((node) => rebuild(node, {})),
  );
}

function words(value: string, marks: Marks): PageNode[] {
  const lines = marks.keepsLines ? value.split('\n') : [value];
  return lines.flatMap((line, index) => {
    const spaced = marks.keepsSpaces ? line : line.replace(/[ \t\n\r\f]+/g, ' ');
    return [...(index > 0 ? [element('br')] : []), ...(spaced ? [marked(text(spaced), marks)] : [])];
  });
}

function heading(tagName: string, blocks: PageNode[]): PageNode[] {
  const lines = findTags(blocks, 'p').filter(({ children }) => children.length > 0);
  const content = lines.flatMap(({ children }, index) => (index > 0 ? [text(' '), ...children] : children));
  const isPermalink = (node: Element): boolean => node.tagName === 'a' && /^[#¶§🔗]$/u.test(rawText(node));
  const plain = replaceAll(content, (node) =>
    isPermalink(node) ? [] : node.tagName === 'strong' ? node.children : undefined,
  );
  return plain.length > 0 ? [element(tagName, plain)] : [];
}

/** An item or a cell that is one paragraph, with or without sublists, is set tight. */
function withoutLoneParagraph(blocks: PageNode[]): PageNode[] {
  const [first, ...rest] = blocks;
  const isLone =
    first?.type === 'element' && first.tagName === 'p' && rest.every((node) => /^[ou]l$/.test(tagOf(node)));
  return isLone ? [...first.children, ...rest] : blocks;
}

function withoutPictures(nodes: PageNode[]): PageNode[] {
  return replaceAll(nodes, (node) => (node.tagName === 'img' ? [] : undefined));
}

function checkbox(checked: boolean): Element {
  return element('input', [], { type: 'checkbox', checked, disabled: true });
}

function linkOf(reference: string, base: string): string | undefined {
  const address = reference ? absolute(reference, base) : undefined;
  return address && /^(?:https?|mailto|tel):/.test(address) ? address : undefined;
}

function absolute(reference: string, base: string): string | undefined {
  if (reference.startsWith('data:')) return reference;
  const known = /^https?:/i.test(base) ? base : undefined;
  return URL.canParse(reference, known) ? new URL(reference, known).href : undefined;
}
