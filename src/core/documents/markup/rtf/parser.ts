// Rich Text Format 1.9.1, as a tree of groups.
import { HubError } from '../../../errors.ts';
import { nestedTooDeeply } from '../xml-parser.ts';

export interface Control {
  word: string;
  value?: number;
  /** The bytes after `\bin`. */
  data?: string;
}

export interface Group {
  /** Its first control word, which says what the group is for. */
  destination: string;
  /** A reader that does not know the destination leaves the group out. */
  isOptional: boolean;
  /** A string has one character for each byte, in the code page of its font. */
  items: (Control | Group | string)[];
}

const token = /\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'([\da-fA-F]{2})|\\([\s\S]?)|([{}])|([^\\{}]+)/y;
const [maxDepth, maxItems] = [500, 3_000_000];

/** `source` has one character for each byte. */
export function parseRtf(source: string): { root: Group; isCutShort: boolean } {
  const top: Group = { destination: '', isOptional: false, items: [] };
  const open = [top];
  // Documents repeat a few hundred control words over and over.
  const controls = new Map<string, Control>();
  let count = 0;
  token.lastIndex = source.indexOf('{');
  for (let match = token.exec(source); match; match = token.exec(source)) {
    const [whole, word, value, hex, symbol, brace, text] = match;
    const group = open.at(-1) as Group;
    const { items } = group;
    if (brace === '}') {
      if (open.length > 2) open.pop();
      // Some writers close the document early. Others end it with padding.
      else if (!source.includes('\\par', token.lastIndex))
        return { root: top.items[0] as Group, isCutShort: false };
    } else if (brace) {
      const inner: Group = { destination: '', isOptional: false, items: [] };
      items.push(inner);
      if (open.push(inner) > maxDepth) throw nestedTooDeeply();
      count += 4;
    } else if (word === 'bin') {
      const end = token.lastIndex + Math.max(0, Number(value) || 0);
      items.push({ word, data: source.slice(token.lastIndex, end) });
      token.lastIndex = end;
      count++;
    } else if (symbol === '*') group.isOptional ||= items.length === 0;
    else if (word || (symbol && !'\\{}'.includes(symbol))) {
      const name = word ?? (/[\r\n]/.test(symbol ?? '') ? 'par' : (symbol as string));
      const control = controls.get(whole) ?? { word: name, value: value ? Number(value) : undefined };
      if (!controls.has(whole)) count++;
      controls.set(whole, control);
      if (items.push(control) === 1) group.destination = name;
    } else {
      const piece = hex
        ? String.fromCharCode(Number.parseInt(hex, 16))
        : (symbol ?? text?.replace(/[\r\n\0]/g, '') ?? '');
      if (typeof items.at(-1) === 'string') items[items.length - 1] += piece;
      else if (piece) {
        items.push(piece);
        count++;
      }
    }
    if (count > maxItems)
      throw new HubError('too_large', 'Its markup has too many parts. Split it, or export it as PDF.');
  }
  return { root: top.items[0] as Group, isCutShort: true };
}

export function isGroup(item: Group['items'][number]): item is Group {
  return typeof item === 'object' && 'items' in item;
}

/** The outermost groups with a destination, at any depth. */
export function groupsIn(group: Group | undefined, destination: string): Group[] {
  return (group?.items ?? [])
    .filter(isGroup)
    .flatMap((inner) => (inner.destination === destination ? inner : groupsIn(inner, destination)));
}

/** The first use of a control word, at any depth. */
export function controlIn(group: Group | undefined, word: string): Control | undefined {
  for (const item of group?.items ?? []) {
    const found = isGroup(item)
      ? controlIn(item, word)
      : typeof item === 'object' && item.word === word && item;
    if (found) return found;
  }
  return undefined;
}

/** A group's own bytes, without those of the groups in it. */
export function ownText(group: Group | undefined): string {
  return (group?.items ?? []).filter((item) => typeof item === 'string').join('');
}
