import { listLabel } from '../../list-labels.ts';
import { numberLabel } from '../number-styles.ts';
import type { References } from '../references.ts';
import { attribute, countOf, isNamed, isTrue, type XmlNode } from '../xml.ts';

/** The numbers that a list has reached, one for each depth. */
export type Counts = (number | undefined)[];

const numberStyles = new Map(
  Object.entries({
    '1': 'decimal',
    i: 'lowerRoman',
    I: 'upperRoman',
    a: 'lowerLetter',
    A: 'upperLetter',
    '': 'none',
    '01': 'decimalZero',
    '1st': 'ordinal',
    One: 'cardinalText',
    First: 'ordinalText',
    '①': 'decimalEnclosedCircle',
    一: 'chineseCounting',
    а: 'russianLower',
    А: 'russianUpper',
  }),
);

/** Counts an item, and returns its marker as displayed. */
export function nextMarker(
  style: XmlNode | undefined,
  counts: Counts,
  depth: number,
  start: string | undefined,
  { skip }: References,
): string | undefined {
  const levelAt = (at: number): XmlNode | undefined =>
    style?.children?.find((node) => countOf(attribute(node, 'level')) === at + 1);
  const startOf = (at: number): number => countOf(attribute(levelAt(at), 'start-value') ?? '1');
  counts.length = depth + 1;
  counts[depth] = start ? countOf(start) : (counts[depth] ?? startOf(depth) - 1) + 1;
  for (let at = 0; at < depth; at++) counts[at] ??= startOf(at);

  const level = levelAt(depth);
  if (!isNamed(level, 'list-level-style-number') && !isNamed(level, 'outline-level-style')) return '-';
  const label = (at: number): string => {
    // A style other than the five usual ones is named by its first numbers, as in "01, 02, 03, ...".
    const [format = ''] = (attribute(levelAt(at), 'num-format') ?? '').split(',');
    const number = counts[at] ?? startOf(at);
    if (/^a$/i.test(format) && !isTrue(attribute(levelAt(at), 'num-letter-sync')))
      return listLabel(number, format);
    return numberLabel(number, numberStyles.get(format) ?? format, skip);
  };
  const shown = Math.min(countOf(attribute(level, 'display-levels')) || 1, depth + 1);
  const numbers = Array.from({ length: shown }, (_, at) => label(depth + 1 - shown + at)).filter(Boolean);
  const marker =
    attribute(level, 'num-list-format')?.replace(/%(\d+)%/g, (_, digits: string) =>
      label(Number(digits) - 1),
    ) ?? `${attribute(level, 'num-prefix') ?? ''}${numbers.join('.')}${attribute(level, 'num-suffix') ?? ''}`;
  return marker.trim() || undefined;
}
