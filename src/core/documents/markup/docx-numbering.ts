import { attribute, childrenNamed, valueAt, type XmlNode } from './xml.ts';

/** The marker of a list's next item at a depth, or undefined when there is no such list. */
export type NextMarker = (listId: string, depth: number) => string | undefined;

export function createNumbering(numbering: XmlNode | undefined): NextMarker {
  const byId = (name: string, key: string): Map<string | undefined, XmlNode> =>
    new Map(childrenNamed(numbering, name).map((node) => [attribute(node, key), node]));
  const [lists, definitions] = [byId('num', 'numId'), byId('abstractNum', 'abstractNumId')];
  const counts = new Map<string, number[]>();

  return (listId, depth) => {
    const list = lists.get(listId);
    if (!list) return undefined;
    const atDepth = (parent: XmlNode | undefined, name: string): XmlNode | undefined =>
      childrenNamed(parent, name).find((node) => Number(attribute(node, 'ilvl')) === depth);
    const level = atDepth(definitions.get(valueAt(list, 'abstractNumId')), 'lvl');
    const start = valueAt(atDepth(list, 'lvlOverride'), 'startOverride') ?? valueAt(level, 'start');
    // A new item restarts the numbering of the levels below it.
    const count = counts.get(listId)?.slice(0, depth + 1) ?? [];
    count[depth] = (count[depth] ?? (Number(start) || 1) - 1) + 1;
    counts.set(listId, count);
    return /^(?:bullet|none)$/.test(valueAt(level, 'numFmt') ?? 'bullet') ? '-' : `${count[depth]}.`;
  };
}
