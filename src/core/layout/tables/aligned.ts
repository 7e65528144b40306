import { count, pairs, runsOf, share } from '../../collections.ts';
import type { Rect } from '../../documents/ink.ts';
import { containsCentre, union } from '../../geometry/rect.ts';
import { createSpatialIndex } from '../../geometry/spatial-index.ts';
import type { DraftBlock } from '../draft.ts';
import { type Fragment, linesOf } from '../fragment.ts';
import { isMarker, isNumeric, startsLower, wordCount } from '../script.ts';
import { endsInScale, plotsOf } from './charts.ts';
import { assignColumns, guttersOf, middleOf, type PlacedFragment } from './columns.ts';
import { headerLength, headerSlots } from './header.ts';
import { type Candidate, candidatesOf } from './regions.ts';
import { withRowSpans } from './row-spans.ts';
import { isRuledOff, rowSlots, rowsOf } from './rows.ts';
import { type DraftCell, type PageContext, tableOf } from './table.ts';

/** The minimum fraction of a table's cells that have text. The labels of a diagram fill fewer. */
const minFilled = 0.45;
const maxColumns = 100;

/** Finds tables whose columns are separated by white space, and returns them with the remaining fragments. */
export function findAlignedTables(
  fragments: Fragment[],
  context: PageContext,
): { drafts: DraftBlock[]; rest: Fragment[] } {
  const near = createSpatialIndex(fragments);
  const plots = plotsOf(fragments, near, context);
  const taken = new Set<Fragment>();
  const drafts = candidatesOf(fragments, context).flatMap((candidate) => {
    const own = near(candidate).filter(
      (fragment) => containsCentre(candidate, fragment) && !taken.has(fragment),
    );
    const isPlotted = share(own, (fragment) => plots.some((plot) => containsCentre(plot, fragment))) > 0.4;
    const slots = isPlotted ? undefined : slotsOf(own, candidate, context);
    if (!slots) return [];
    for (const fragment of own) taken.add(fragment);
    return tableOf(slots, context.unwrap);
  });
  return { drafts, rest: fragments.filter((fragment) => !taken.has(fragment)) };
}

function slotsOf(
  fragments: Fragment[],
  { isFramed }: Candidate,
  { rules }: PageContext,
): DraftCell[] | undefined {
  const unplaced = linesOf(fragments);
  const gutters = guttersOf(unplaced);
  if (gutters.length === 0 || gutters.length >= maxColumns || endsInScale(fragments)) return undefined;
  const lines = unplaced.map((line) => assignColumns(line, gutters));
  const length = headerLength(lines, rules);
  const body = lines.slice(length);
  const single = Map.groupBy(
    body.flat().filter(({ first, last }) => first === last),
    ({ first }) => first,
  );
  const whole = union(fragments);
  const edges = [whole.left, ...gutters.map(middleOf), whole.right];
  const columns = pairs(edges).map(
    ([left, right], at): Rect => union(single.get(at) ?? [{ ...whole, left, right }]),
  );

  const header = headerSlots(lines.slice(0, length), columns, rules);
  const headerRows = Math.max(-1, ...header.map((slot) => slot.lastRow)) + 1;
  const bands = runsOf(body, (line, previous) => !isRuledOff(previous, line, rules));
  const inferred = bands.map((band) => rowsOf(band, rules));
  // When most rows are separated by rules, lines with no rule between them belong to one wrapped row.
  const isRuledByRow =
    bands.length >= 3 &&
    share(
      inferred,
      (rows) => count(rows, (row) => row.flat().some(isNumericValue)) <= 1 && rows.length <= 3,
    ) > 0.9;
  const rows = isRuledByRow ? bands : rowsOf(body, rules);
  const cells = rows.map((row, at) => rowSlots(row, headerRows + at));
  if (!isTable(cells, headerRows, columns.length, isFramed)) return undefined;
  return [...header, ...(isRuledByRow ? withRowSpans(cells, columns, rules) : cells.flat())];
}

const isNumericValue = (fragment: PlacedFragment): boolean => fragment.first > 0 && isNumeric(fragment.text);

function isTable(rows: DraftCell[][], headerRows: number, columnCount: number, isFramed: boolean): boolean {
  const full = rows.filter((row) => row.length > 1);
  const height = full.length + Math.min(1, headerRows);
  const textOf = (slot?: DraftCell): string => slot?.fragments[0]?.text ?? '';
  if (
    height < 2 ||
    full.length < rows.length * 0.4 ||
    full.flat().length < full.length * columnCount * minFilled
  )
    return false;
  if (
    share(
      full.flat().flatMap((slot) => slot.fragments.flatMap((fragment) => fragment.words)),
      (word) => word.confidence < 0.5,
    ) > 0.3
  )
    return false;
  // The value labels of a bar chart are all numbers, and leave most cells empty.
  const areAllNumbers = share(rows.flat(), (slot) => isNumeric(textOf(slot))) > 0.85;
  if (areAllNumbers && rows.flat().length < rows.length * columnCount * (headerRows > 0 ? minFilled : 0.7))
    return false;
  if (isFramed) return true;
  if (share(full, ([first]) => first?.first === 0) < 0.3 && columnCount > 2 && full.length < 4) return false;
  const hasNumbers = share(full, (row) => row.slice(1).some((slot) => isNumeric(textOf(slot)))) >= 0.5;
  const hasLabels = share(full, ([label]) => textOf(label).endsWith(':')) >= 0.5;
  // A list or a set of footnotes looks like two columns when its markers are set apart.
  const isNoted =
    columnCount === 2 &&
    !hasNumbers &&
    share(
      full,
      ([marker]) => isMarker(textOf(marker)) || /^(\d{1,3}|[\d.]+\.\d?|\W+|\w)$/.test(textOf(marker)),
    ) > 0.7;
  const isProse =
    share(full.flat(), (slot) => wordCount(textOf(slot)) >= 4) > 0.7 &&
    share(full.flat(), (slot) => startsLower(textOf(slot))) > 0.3;
  return !isNoted && !isProse && (height >= 3 || hasNumbers || hasLabels || columnCount >= 3);
}
