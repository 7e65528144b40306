import { type Group, lastOf, median, pairs, runsOf, share } from '../../collections.ts';
import { centreY, union, widthOf } from '../../geometry/rect.ts';
import { isBold } from '../paragraphs.ts';
import { type Rules, rulesBetween } from '../rules.ts';
import { isBullet, isNumeric, startsLower } from '../script.ts';
import type { PlacedFragment } from './columns.ts';
import { ledgerOf } from './ledger.ts';
import type { DraftCell } from './table.ts';

export type TextLine = PlacedFragment[];

// These distances are in ems.
const interleaved = 0.8;
const maxCellLeading = 1.65;
const maxOffCentre = 0.4;

const middleOf = (line: TextLine): number => median(line.map(centreY));
const shareColumn = (a: PlacedFragment, b: PlacedFragment): boolean => a.first <= b.last && b.first <= a.last;
const stubOf = (line: TextLine): PlacedFragment | undefined => line.find((fragment) => fragment.first === 0);
const valuesOf = (line: TextLine): PlacedFragment[] => line.filter((fragment) => fragment.first > 0);
const endsOpen = (text: string): boolean =>
  /(\p{L}[-/]|[,&]| (and|or|of|the|for|in|to|with|by))$/u.test(text);

export function isRuledOff(above: TextLine, below: TextLine, rules: Rules): boolean {
  const upper = union(above);
  // A rule no wider than the words over it underlines them.
  const isUnderline = (width: number): boolean =>
    above.some((fragment) => Math.abs(widthOf(fragment) - width) < fragment.size / 2);
  return (
    share(below, (fragment) =>
      rulesBetween(upper, fragment, rules).some((rule) => !isUnderline(widthOf(rule))),
    ) >= 0.5
  );
}

/**
 * The rows of a table whose cells are centred on their row's height: each reaches as far below its figures, or its
 * first cell, as above them. Undefined if the lines are not set so.
 */
function centredRows(lines: TextLine[]): Group<TextLine>[] | undefined {
  const hasFigure = (line: TextLine): boolean => valuesOf(line).some(({ text }) => isNumeric(text));
  for (const isAxis of [hasFigure, stubOf]) {
    const rows: Group<TextLine>[] = [];
    let start = 0;
    for (const [at, line] of lines.entries()) {
      if (!isAxis(line)) continue;
      const end = 2 * at - start;
      const [first, last] = [lines[start], lines[end]];
      if (at < start || !first || !last) break;
      const offset = Math.abs(middleOf(first) + middleOf(last) - 2 * middleOf(line));
      if (offset > (line[0]?.size ?? 0) * maxOffCentre || lines.slice(at + 1, end + 1).some(isAxis)) break;
      rows.push(lines.slice(start, end + 1) as Group<TextLine>);
      start = end + 1;
    }
    const isInterleaved = pairs(lines).some(
      ([a, b]) => middleOf(b) - middleOf(a) < (a[0]?.size ?? 0) * interleaved,
    );
    if (start === lines.length && rows.length > 1 && isInterleaved) return rows;
  }
  return undefined;
}

/** Groups lines of text into the rows of a table, whose cells may wrap. */
export function rowsOf(lines: TextLine[], rules: Rules): Group<TextLine>[] {
  const centred = centredRows(lines);
  if (centred) return centred;
  const ledger = ledgerOf(lines);
  const columnEnds = new Map<number, number>();
  for (const { first, last, right } of lines.flat())
    if (first === last) columnEnds.set(first, Math.max(right, columnEnds.get(first) ?? right));
  const isFull = (above: PlacedFragment, below: PlacedFragment): boolean =>
    above.words.length > 1 &&
    above.right + widthOf(below.words[0] ?? below) + above.size / 2 > (columnEnds.get(above.last) ?? 0);
  const steps = pairs(lines)
    .filter((pair) => pair.every((line) => stubOf(line) && line.length > 1))
    .map(([a, b]) => middleOf(b) - middleOf(a));
  const rowStep = median(steps);
  const stubs = lines.filter((line) => line.length > 1).flatMap((line) => stubOf(line) ?? []);
  const isCaseInformative = share(stubs, (stub) => startsLower(stub.text)) < 0.7;

  return runsOf(lines, (line, previous, row) => {
    const em = median(line.map((fragment) => fragment.size));
    const step = middleOf(line) - middleOf(previous);
    if (isRuledOff(previous, line, rules)) return false;
    const filled = row.slice(-4).flat();
    const over = (fragment: PlacedFragment): PlacedFragment | undefined =>
      filled.findLast((other) => shareColumn(other, fragment));
    const standsAlone = ({ text }: PlacedFragment): boolean => isNumeric(text) || text.length === 1;
    const repeats = (value: PlacedFragment, above?: PlacedFragment): boolean =>
      above !== undefined && ((standsAlone(value) && standsAlone(above)) || value.text === above.text);
    if (valuesOf(line).some((value) => repeats(value, over(value)))) return false;
    // A cell centred beside a taller one lies between its lines.
    const isClear = !line.some((fragment) => previous.some((other) => shareColumn(other, fragment)));
    const isFresh =
      line.length > 1 &&
      line.every((fragment) => over(fragment) && !startsLower(fragment.text)) &&
      stubOf(line);
    if (step < em * interleaved && isClear && !isFresh) return true;
    if (step > em * maxCellLeading) return false;

    const isBesideAmounts = ledger?.joins(line, row);
    if (isBesideAmounts !== undefined) return isBesideAmounts;

    const isTighter = step < rowStep - em / 5;
    const runsOn = (fragment: PlacedFragment): boolean => {
      const above = over(fragment);
      return (
        above !== undefined &&
        !isNumeric(above.text) &&
        ((isCaseInformative && startsLower(fragment.text)) ||
          /^\(/.test(fragment.text) ||
          endsOpen(above.text))
      );
    };
    const stub = stubOf(line);
    if (!stub) {
      const wraps = (value: PlacedFragment): boolean => {
        const above = over(value);
        return !above || runsOn(value) || isBullet(value.text[0] ?? '') || isFull(above, value);
      };
      return isTighter || line.every(wraps) || line.some(runsOn);
    }
    const above = over(stub);
    if (!above || above.last > 0 || isBold(above) !== isBold(stub)) return false;
    const clashes = valuesOf(line).filter(over);
    // A lower-case value does not suggest wrapping if the row's first value in that column is lower case too.
    const isRepeated = (value: PlacedFragment): boolean =>
      startsLower(row[0].find((first) => shareColumn(first, value))?.text ?? '');
    if (clashes.length > 0 && !startsLower(stub.text) && clashes.every(isRepeated)) return false;
    if (clashes.length > 0) return clashes.every(runsOn) && (runsOn(stub) || isFull(above, stub));
    const hangs = stub.left > above.left + em / 4 && !above.text.endsWith(':');
    return runsOn(stub) || (isFull(above, stub) && (isTighter || (hangs && lastOf(row).includes(above))));
  });
}

/** The cells of row number `at`. */
export function rowSlots(row: Group<TextLine>, at: number): DraftCell[] {
  const slots: DraftCell[] = [];
  for (const fragment of row.flat().sort((a, b) => a.first - b.first)) {
    const slot = slots.at(-1);
    if (slot && fragment.first <= slot.last) {
      slot.last = Math.max(slot.last, fragment.last);
      slot.fragments.push(fragment);
    } else
      slots.push({
        firstRow: at,
        lastRow: at,
        first: fragment.first,
        last: fragment.last,
        fragments: [fragment],
      });
  }
  return slots;
}
