// A footnote is known by its link: a short raised or bracketed label that leads to a later block.
import { type InnerLink, namesOf, type Place } from './anchors.ts';
import {
  attribute,
  descendants,
  type Element,
  element,
  elementsOf,
  findAll,
  findTags,
  hasClass,
  isBlank,
  type PageNode,
  rawText,
  replaceAll,
  styleOf,
  text,
} from './tree.ts';

export interface Footnote {
  label: string;
  /** What refers to the note: a link, or the raised element around it. */
  references: Element[];
  /** One element, or a term and its definition. */
  parts: Element[];
}

const labelText = /^[[(]?\s*((?:note |nb |n )?\d{1,4}|[a-z]{1,2}|[ivxl]{3,7}|[*†‡§¶]{1,3})\s*[\])]?$/i;
const noteName = /(?:foot|end|side)note|noteref|(?:^|[^a-z])(?:fn|ftnt?|edn|cite_note)/i;
const blockTag = /^(?:li|p|div|aside|section|d[dt]|t[dr]|table|blockquote|body|h\d)$/;
const sidenoteClass = /^(?:sidenote|marginnote|inline-footnote|ltx_role_footnote)$/;

export function findFootnotes(links: InnerLink[]): Footnote[] {
  const candidates = links.filter(isReference);
  // How many notes start within each element. One that has several is a list of notes.
  const counts = new Map<Element, number>();
  for (const target of new Set(candidates.map((each) => each.target)))
    for (const { node } of lineOf(target)) counts.set(node, (counts.get(node) ?? 0) + 1);

  const notes = new Map<Element, Footnote>();
  for (const { link, target } of candidates) {
    const parts = noteAt(target, counts);
    const [first] = parts;
    const label = labelOf(link.node) ?? '';
    const isNote = first && !lineOf(link).some(({ node }) => node === first) && !hasHeading(parts);
    if (!isNote || !/[\p{L}\p{N}]/u.test(parts.map(rawText).join('').replace(label, ''))) continue;
    const note = notes.get(first) ?? { label, references: [], parts };
    const around = link.parent?.node;
    note.references.push(around?.tagName === 'sup' && labelOf(around) === label ? around : link.node);
    notes.set(first, note);
  }
  return [...notes.values()];
}

/**
 * Replaces each reference with a `note-reference` element and each note with a `note-text`, which share a `key`.
 * Notes that stand within a sentence, to be shown in the margin, move to the end.
 */
export function markFootnotes(nodes: PageNode[], links: InnerLink[]): PageNode[] {
  const notes = findFootnotes(links);
  const roles = new Map<Element, { note: Footnote; key: number }>();
  for (const [key, note] of notes.entries())
    for (const node of [...note.references, ...note.parts]) roles.set(node, { note, key });
  const waysBack = new Set(
    links
      .filter(({ target }) => lineOf(target).some(({ node }) => isReferenceNode(node)))
      .map(({ link }) => link.node),
  );
  const sidenotes: Element[] = [];

  function isReferenceNode(node: Element): boolean {
    const role = roles.get(node);
    return role !== undefined && !role.note.parts.includes(node);
  }

  function mark(children: PageNode[], inNote: boolean): PageNode[] {
    return replaceAll(children, (node) => {
      if (inNote && (waysBack.has(node) || isWayBack(node))) return [];
      const { note, key } = roles.get(node) ?? {};
      if (!note)
        return node.tagName === 'span' && hasClass(node, sidenoteClass) ? markSidenote(node) : undefined;
      const properties = { key, label: note.label };
      if (isReferenceNode(node)) return [element('note-reference', [], properties)];
      if (node !== note.parts[0]) return [];
      const content = note.parts.map((part) => element('div', mark(part.children, true)));
      return [element('note-text', withoutLabel(content, note.label), properties)];
    });
  }

  function markSidenote(node: Element): PageNode[] {
    const words = (each: Element): string => rawText(each).replace(/\P{L}/gu, '');
    if (notes.some(({ parts }) => parts.map(words).join('') === words(node))) return [];
    const key = notes.length + sidenotes.length;
    const [opening, ...rest] = node.children.filter((child) => !isBlank(child));
    const label = opening && rest.length > 0 && /^\d+$/.exec(rawText(opening).trim())?.[0];
    const properties = { key, label: label || String(key + 1) };
    for (const each of descendants([node]))
      if (styleOf(each, 'display') === 'none') each.properties.style = '';
    sidenotes.push(
      element(
        'note-text',
        withoutLabel(
          node.children.filter((child) => !label || child !== opening),
          properties.label,
        ),
        properties,
      ),
    );
    return [element('note-reference', [], properties)];
  }

  return [...mark(nodes, false), ...sidenotes];
}

function labelOf(node: Element): string | undefined {
  return labelText.exec(rawText(node).replace(/\s+/g, ' ').trim())?.[1];
}

function isReference({ link, target, name }: InnerLink): boolean {
  if (target.order < link.order || !labelOf(link.node)) return false;
  const near = [link.node, ...elementsOf(link.node), ...(link.parent ? [link.parent.node] : [])];
  const isRaised = near.some((node) => node.tagName === 'sup' || styleOf(node, 'vertical-align') === 'super');
  const names = near.map((node) => `${attribute(node, 'class')} ${attribute(node, 'role')}`);
  const isNamed = noteName.test(
    `${name} ${names.slice(0, link.parent?.node.tagName === 'span' ? undefined : -1)}`,
  );
  return (
    (isRaised || isNamed || /^\[\d+\]$/.test(rawText(link.node))) &&
    !lineOf(link).some(({ node }) => node.tagName === 'pre')
  );
}

/** An element and its ancestors, from the innermost. */
function lineOf(place: Place): Place[] {
  const line: Place[] = [];
  for (let each: Place | undefined = place; each; each = each.parent) line.push(each);
  return line;
}

/** The block that the target opens, with the wrapper that it has to itself. */
function noteAt(target: Place, counts: Map<Element, number>): Element[] {
  const own = openedBy(target).filter(({ node }) => counts.get(node) === 1);
  let block = own.find(({ node }) => blockTag.test(node.tagName));
  if (!block || /^(?:body|section)$/.test(block.node.tagName)) return [];
  const wrapper = block.parent;
  const names = (node: Element): string => `${namesOf(node)} ${attribute(node, 'class')}`;
  const isWrapper = (node: Element): boolean =>
    /^(?:li|tr)$/.test(node.tagName) || (/^(?:div|aside)$/.test(node.tagName) && noteName.test(names(node)));
  if (block !== target && wrapper && own.includes(wrapper) && isWrapper(wrapper.node)) block = wrapper;
  if (block.node.tagName !== 'dt' || !block.parent) return [block.node];
  const siblings = elementsOf(block.parent.node);
  const next = siblings[siblings.indexOf(block.node) + 1];
  return next?.tagName === 'dd' ? [block.node, next] : [block.node];
}

/** The target, and each ancestor that has no words before it. */
function openedBy(target: Place): Place[] {
  const { parent, node } = target;
  const first = parent?.node.children.find((child) => child === node || hasWords(child));
  return parent && first === node ? [target, ...openedBy(parent)] : [target];
}

function hasWords(node: PageNode): boolean {
  return node.type === 'text' ? /[\p{L}\p{N}]/u.test(node.value) : node.children.some(hasWords);
}

function hasHeading(nodes: PageNode[]): boolean {
  return findAll(nodes, ({ tagName }) => /^h\d$/.test(tagName)).length > 0;
}

function isWayBack(node: Element): boolean {
  if (hasClass(node, /back-?(?:ref|link)|reversefootnote/i) || attribute(node, 'role') === 'doc-backlink')
    return true;
  return (
    node.tagName === 'a' &&
    /^\s*[↩↑^⤴]\p{M}?\s*$/u.test(rawText(node)) &&
    findTags([node], 'img').length === 0
  );
}

/** Drops the label that a note opens with, or what is left of it once its link has gone. */
function withoutLabel(nodes: PageNode[], label: string): PageNode[] {
  let hasBegun = false;
  const strip = (children: PageNode[]): PageNode[] =>
    children.flatMap((node): PageNode[] => {
      if (hasBegun) return [node];
      if (node.type === 'element') {
        if (node.tagName === 'math') hasBegun = true;
        if (!hasBegun && rawText(node).replace(/[\s[\]().:]/g, '') === label) return [];
        // The cells of a table that lays out one note are only its parts.
        const tagName = /^t(?:body|r|d)$/.test(node.tagName) ? 'div' : node.tagName;
        return [{ ...node, tagName, children: strip(node.children) }];
      }
      const [opening = '', bracketed, stopped] =
        /^\s*(?:\[(\w*)\]|(\w*)[.):](?!\S)|\[\s*$|\])/.exec(node.value) ?? [];
      const value = ['', label].includes(bracketed ?? stopped ?? '')
        ? node.value.slice(opening.length)
        : node.value;
      hasBegun = /\S/.test(value);
      return [text(value)];
    });
  return strip(nodes);
}

/** Gives each note of a tidied page an id that `taken` lacks. It is the note's own label where that will do. */
export function nameFootnotes(nodes: PageNode[], taken: Set<string>): void {
  const names = new Map<unknown, string>();
  for (const { properties } of findTags(nodes, 'note-text')) {
    const label = String(properties.label).replace(/[^a-z\d]/gi, '') || 'note';
    let name = label;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${label}-${count}`;
    taken.add(name.toLowerCase());
    names.set(properties.key, name);
    properties.name = name;
  }
  for (const { properties } of findTags(nodes, 'note-reference')) properties.name = names.get(properties.key);
}
