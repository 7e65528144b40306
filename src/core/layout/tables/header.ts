import { minBy, pairs, share } from '../../collections.ts';
import type { Rect } from '../../documents/ink.ts';
import { centreX, centreY, overlapX, union, widthOf } from '../../geometry/rect.ts';
import { type Rules, rulesBetween } from '../rules.ts';
import { isNumeric, startsLower } from '../script.ts';
import { areAligned, type PlacedFragment } from './columns.ts';
import type { TextLine } from './rows.ts';
import { type DraftCell, isTypedRule } from './table.ts';

const maxHeaderLines = 10;
/** A rule longer than this fraction of the table's width counts as spanning it. */
const fullWidth = 0.9;

export const isYear = (text: string): boolean => /^(19|20)\d\d([-–/]\d{2,4})?\W?\d?$/.test(text);

function isData(line: TextLine): boolean {
  const values = line.filter((fragment) => fragment.first > 0);
  return values.length < line.length && share(values, ({ text }) => isNumeric(text) && !isYear(text)) >= 0.5;
}

/** Counts the header lines: those above the first full rule, or else above the first row of numbers. */
export function headerLength(lines: TextLine[], rules: Rules): number {
  const width = widthOf(union(lines.flat()));
  const firstData = lines.findIndex(isData);
  const ruled = pairs(lines.slice(0, maxHeaderLines + 1)).flatMap(([above, below], at) => {
    const between = rules.horizontalNear({
      ...union(lines[at + 1] ?? []),
      top: centreY(union(above)),
      bottom: centreY(union(below)),
    });
    return between.some((rule) => widthOf(rule) > width * fullWidth) ||
      above.every(({ text }) => isTypedRule(text))
      ? at + 1
      : [];
  });
  const byRule = ruled.find((length) => lines.slice(0, length).some((line) => line.length > 1));
  if (byRule !== undefined && (firstData < 0 || byRule <= firstData + 1)) return byRule;
  if (firstData > maxHeaderLines) return 0;
  const before = lines.slice(0, Math.max(0, firstData));
  const length = before.findLastIndex((line) => line.some((fragment) => fragment.first > 0)) + 1;
  // Several capitalised lines that start in the first column are rows of text, not a header.
  return before.filter((line) => line.length > 1 && line[0]?.first === 0 && !startsLower(line[0].text))
    .length > 2
    ? 0
    : length;
}

/** Merges the header's lines into cells, with one row for each level of headings. */
export function headerSlots(lines: TextLine[], columns: Rect[], rules: Rules): DraftCell[] {
  const slots: DraftCell[] = [];
  const lowest: (DraftCell | undefined)[] = columns.map(() => undefined);
  lines.forEach((line, at) => {
    for (const fragment of line) {
      const { first, last } = spanOf(fragment, line, lines.slice(at + 1), columns, rules);
      const over = lowest.slice(first, last + 1).flatMap((slot) => slot ?? []);
      const above = over.find((slot) => slot.first === first && slot.last === last);
      const isRuledOff =
        above && rulesBetween(above.fragments.at(-1) ?? fragment, fragment, rules).length > 0;
      const wraps =
        over.length > 0 &&
        over.every((slot) => slot === over[0]) &&
        startsLower(fragment.text) &&
        line.length === 1;
      const same = wraps ? over[0] : isRuledOff ? undefined : above;
      if (same) same.fragments.push(fragment);
      else {
        const row = Math.max(-1, ...over.map((slot) => slot.firstRow)) + 1;
        const slot = { firstRow: row, lastRow: row, first, last, fragments: [fragment] };
        slots.push(slot);
        lowest.fill(slot, first, last + 1);
      }
    }
  });
  const lastRow = Math.max(...slots.map((slot) => slot.firstRow));
  for (const slot of slots)
    if (lowest.slice(slot.first, slot.last + 1).every((other) => other === slot)) slot.lastRow = lastRow;
  return slots;
}

/** Finds the columns that a heading spans, from the rule under it or else from where it is centred. */
function spanOf(
  fragment: PlacedFragment,
  line: TextLine,
  below: TextLine[],
  columns: Rect[],
  rules: Rules,
): { first: number; last: number } {
  if (below.length === 0 || fragment.last === 0) return fragment;
  const { size } = fragment;
  const others = line.filter((other) => other !== fragment);
  const x = centreX(fragment);
  const rule = minBy(
    rules.horizontalNear({
      left: x,
      right: x,
      top: centreY(fragment),
      bottom: centreY(union(below.at(-1) ?? [])),
    }),
    centreY,
  );
  if (rule && !others.some((other) => overlapX(other, rule) > 0)) {
    const isUnder = (column: Rect): boolean => overlapX(column, rule) > widthOf(column) / 2;
    const between = below
      .flat()
      .filter((other) => centreY(other) < rule.top && overlapX(other, rule) > 0 && other.first > 0);
    const [first, last] = [columns.findIndex(isUnder), columns.findLastIndex(isUnder)];
    if (first > 0 && between.every((other) => overlapX(other, fragment) > 0)) return { first, last };
  }

  const under = below.flat().filter((other) => other.first <= fragment.last && other.last >= fragment.first);
  const next = under[0];
  const isOwn =
    next &&
    fragment.first === fragment.last &&
    overlapX(next, fragment) > Math.min(widthOf(next), widthOf(fragment)) * 0.7 &&
    areAligned(next, fragment);
  const labels = below.flat().map(({ text }) => text);
  const isGroup =
    next &&
    !startsLower(next.text) &&
    line.length * 2 < columns.length &&
    labels.filter((text) => text === next.text).length >= Math.max(2, line.length);
  if (isOwn && !isGroup && !(rule && rule.top < centreY(next))) return fragment;
  const from = Math.max(
    1,
    ...others.filter((other) => other.last < fragment.first).map((other) => other.last + 1),
  );
  const to = Math.min(
    columns.length - 1,
    ...others.filter((other) => other.first > fragment.last).map((other) => other.first - 1),
  );
  const reach =
    Math.min(...others.filter((other) => other.first > 0).map((other) => Math.abs(centreX(other) - x))) *
    0.62;
  let best = { first: fragment.first, last: fragment.last };
  for (let first = from; first <= fragment.first; first++) {
    for (let last = fragment.last; last <= to; last++) {
      const span = union(columns.slice(first, last + 1));
      // A column of figures has its spare room on its left.
      const cells = [span, { ...span, left: columns[first - 1]?.right ?? span.left }];
      const isCentred =
        cells.some((area) => Math.abs(centreX(area) - x) < size * 1.2) && widthOf(span) / 2 < reach;
      if (isCentred && last - first > best.last - best.first) best = { first, last };
    }
  }
  return best;
}
