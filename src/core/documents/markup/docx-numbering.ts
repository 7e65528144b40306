import { listLabel } from '../list-labels.ts';
import { attribute, childAt, childrenNamed, valueAt, type XmlNode } from './xml.ts';

/** The marker of a list's next item at a depth, as Word displays it, or undefined when there is no such list. */
export type NextMarker = (listId: string, depth: number) => string | undefined;

const htmlStyles = new Map(
  Object.entries({ lowerLetter: 'a', upperLetter: 'A', lowerRoman: 'i', upperRoman: 'I' }),
);
const maxRepeats = 30;

export function createNumbering(numbering: XmlNode | undefined): NextMarker {
  const byId = (name: string, key: string): Map<string | undefined, XmlNode> =>
    new Map(childrenNamed(numbering, name).map((node) => [attribute(node, key), node]));
  const [lists, definitions] = [byId('num', 'numId'), byId('abstractNum', 'abstractNumId')];
  // Lists that share a definition go on counting from each other, unless one says where it starts.
  const counts = new Map<XmlNode | undefined, number[]>();
  const started = new Set<string>();

  return (listId, depth) => {
    const list = lists.get(listId);
    if (!list) return undefined;
    const definition = definitions.get(valueAt(list, 'abstractNumId'));
    const at = (parent: XmlNode | undefined, name: string, level: number): XmlNode | undefined =>
      childrenNamed(parent, name).find((node) => Number(attribute(node, 'ilvl')) === level);
    const levelAt = (level: number): XmlNode | undefined =>
      childAt(at(list, 'lvlOverride', level), 'lvl') ?? at(definition, 'lvl', level);
    const override = (level: number): string | undefined =>
      valueAt(at(list, 'lvlOverride', level), 'startOverride');
    const startOf = (level: number): number =>
      Number(override(level) ?? valueAt(levelAt(level), 'start') ?? 1) || 0;

    // A new item restarts the numbering of the levels below it.
    const count = counts.get(definition)?.slice(0, depth + 1) ?? [];
    const restarts = override(depth) !== undefined && !started.has(`${listId} ${depth}`);
    started.add(`${listId} ${depth}`);
    count[depth] = restarts ? startOf(depth) : (count[depth] ?? startOf(depth) - 1) + 1;
    for (let level = 0; level < depth; level++) count[level] ??= startOf(level);
    counts.set(definition, count);

    const level = levelAt(depth);
    if ((valueAt(level, 'numFmt') ?? 'bullet') === 'bullet') return '-';
    const pattern = valueAt(level, 'lvlText') ?? `%${depth + 1}.`;
    const label = pattern.replace(/%([1-9])/g, (_, digit: string) => {
      const own = Number(digit) - 1;
      return formatted(
        count[own] ?? startOf(own),
        childAt(level, 'isLgl') ? 'decimal' : valueAt(levelAt(own), 'numFmt'),
      );
    });
    return label.trim() || undefined;
  };
}

function formatted(number: number, format = ''): string {
  if (format === 'none') return '';
  if (format === 'decimalZero') return String(number).padStart(2, '0');
  const style = htmlStyles.get(format);
  // After z, Word goes on with aa, bb and cc.
  if (format.endsWith('Letter') && number > 0)
    return listLabel(((number - 1) % 26) + 1, style).repeat(Math.min(Math.ceil(number / 26), maxRepeats));
  return listLabel(number, style);
}
