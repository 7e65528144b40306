import { numberLabel } from '../number-styles.ts';
import type { References } from '../references.ts';
import { attribute, byAttribute, childAt, childrenNamed, countOf, valueAt, type XmlNode } from '../xml.ts';

export interface Numbering {
  /** The marker of a list's next item at a depth, as Word displays it, or undefined when there is no such list. */
  next(listId: string, depth: number): string | undefined;
  /** The depth that a list gives to the paragraphs of a style. */
  depthOfStyle(listId: string, styleId: string | undefined): number | undefined;
}

export function createNumbering(numbering: XmlNode | undefined, { skip }: References): Numbering {
  const lists = byAttribute(childrenNamed(numbering, 'num'), 'numId');
  const definitions = byAttribute(childrenNamed(numbering, 'abstractNum'), 'abstractNumId');
  const ofListStyle = new Map([...definitions.values()].map((node) => [valueAt(node, 'styleLink'), node]));
  // Lists that share a definition go on counting from each other, unless one says where it starts.
  const counts = new Map<XmlNode | undefined, (number | undefined)[]>();
  const started = new Set<string>();

  function definitionOf(list: XmlNode | undefined): XmlNode | undefined {
    const own = definitions.get(valueAt(list, 'abstractNumId'));
    const style = valueAt(own, 'numStyleLink');
    return (style && ofListStyle.get(style)) || own;
  }

  function next(listId: string, depth: number): string | undefined {
    const list = lists.get(listId);
    if (!list) return undefined;
    const definition = definitionOf(list);
    const at = (parent: XmlNode | undefined, name: string, level: number): XmlNode | undefined =>
      childrenNamed(parent, name).find((node) => Number(attribute(node, 'ilvl')) === level);
    const levelAt = (level: number): XmlNode | undefined =>
      childAt(at(list, 'lvlOverride', level), 'lvl') ?? at(definition, 'lvl', level);
    const override = (level: number): string | undefined =>
      valueAt(at(list, 'lvlOverride', level), 'startOverride');
    const startOf = (level: number): number =>
      countOf(override(level) ?? valueAt(levelAt(level), 'start') ?? '1');

    // A new item restarts the levels below it, but for those that name a higher level to restart after.
    const count = (counts.get(definition) ?? []).map((number, level) =>
      level > depth && depth < Number(valueAt(levelAt(level), 'lvlRestart') ?? level) ? undefined : number,
    );
    const restarts = override(depth) !== undefined && !started.has(`${listId} ${depth}`);
    started.add(`${listId} ${depth}`);
    count[depth] = restarts ? startOf(depth) : (count[depth] ?? startOf(depth) - 1) + 1;
    for (let level = 0; level < depth; level++) count[level] ??= startOf(level);
    counts.set(definition, count);

    const level = levelAt(depth);
    if ((styleOf(level) ?? 'bullet') === 'bullet') return '-';
    const pattern = valueAt(level, 'lvlText') ?? `%${depth + 1}.`;
    const label = pattern.replace(/%([1-9])/g, (_, digit: string) => {
      const own = Number(digit) - 1;
      const style = styleOf(levelAt(own));
      const isLegal = childAt(level, 'isLgl') && style !== 'decimalZero';
      return numberLabel(count[own] ?? startOf(own), isLegal ? 'decimal' : style, skip);
    });
    return label.trim() || undefined;
  }

  return {
    next,
    depthOfStyle(listId, styleId) {
      const levels = childrenNamed(definitionOf(lists.get(listId)), 'lvl');
      const level =
        styleId === undefined ? undefined : levels.find((node) => valueAt(node, 'pStyle') === styleId);
      return level && countOf(attribute(level, 'ilvl'));
    },
  };
}

/** Word writes a newer style as an alternative, beside one that every version knows. */
function styleOf(level: XmlNode | undefined): string | undefined {
  return valueAt(level, 'numFmt') ?? valueAt(level, 'AlternateContent', 'Fallback', 'numFmt');
}
