import { count, type Group, lastOf, minBy, pairs, runsOf, share } from '../../collections.ts';
import type { Rect } from '../../documents/ink.ts';
import {
  areaOf,
  centreY,
  containsCentre,
  intersection,
  onSameLine,
  overlapX,
  union,
  widthOf,
} from '../../geometry/rect.ts';
import { createSpatialIndex, type SpatialIndex } from '../../geometry/spatial-index.ts';
import { type Fragment, linesOf } from '../fragment.ts';
import { isCaption, isNumeric, startsLower } from '../script.ts';
import { areAligned } from './columns.ts';
import { framesOf } from './frames.ts';
import { isYear } from './header.ts';
import { proseAmong } from './prose.ts';
import { isTypedRule, type PageContext } from './table.ts';

export interface Candidate extends Rect {
  /** Whether rules bound the area, which is enough evidence to accept a small table. */
  isFramed: boolean;
}

type Row = Group<Fragment>;

interface PartialTable {
  area: Rect;
  /**
   * The rows that have several cells. `reach` is the bottom of the last line, including single-cell lines.
   */
  rows: Group<Row>;
  reach: number;
  singles: number;
}

// The gaps are in ems.
const maxRowGap = 2.4;
/** Before a row of figures that stand exactly in the table's columns. */
const maxAlignedRowGap = 4.5;
const headingGap = 1;
const maxSingleCellLines = 6;

/** Finds possible tables: areas where short pieces of text are side by side on consecutive lines. */
export function candidatesOf(fragments: Fragment[], context: PageContext): Candidate[] {
  const near = createSpatialIndex(fragments);
  const prose = proseAmong(fragments, near, context);
  const frames = framesOf(near, prose, context);
  const rows = linesOf(fragments).flatMap((line) =>
    runsOf(line, (right, left) => !prose.has(left) && !prose.has(right) && areAlike(left, right)),
  );
  const found = grow(rows, prose).map((partial) => withHeadings(partial, near, prose, context));

  const candidates: Candidate[] = [];
  for (const frame of frames.sort((a, b) => areaOf(b) - areaOf(a)))
    if (!candidates.some((other) => areaOf(intersection(other, frame)) > 0))
      candidates.push({ ...frame, isFramed: true });
  const loose = found.flatMap((area): Candidate[] => {
    const met = candidates.filter((frame) => areaOf(intersection(frame, area)) > 0);
    const [frame] = met;
    if (!frame) return [{ ...area, isFramed: false }];
    // Rows may continue above or below the frame, as they do in a table with shaded stripes.
    const fits = area.left > frame.left - context.em * 2 && area.right < frame.right + context.em * 2;
    const isRow = (line: Row): boolean => line.length > 1 && !containsCentre(frame, line[0]);
    if (met.length === 1 && fits)
      Object.assign(
        frame,
        union([
          frame,
          ...linesOf(near(area).filter((own) => containsCentre(area, own)))
            .filter(isRow)
            .flat(),
        ]),
      );
    return [];
  });
  return [...candidates, ...loose];
}

const areAlike = (a: Fragment, b: Fragment): boolean =>
  Math.max(a.size, b.size) < Math.min(a.size, b.size) * 1.6;

const gapsOf = (row: Row): Rect[] =>
  pairs(row).map(([left, right]) => ({ ...left, left: left.right, right: right.left }));
const closes = (fragment: Fragment, gap: Rect): boolean =>
  fragment.left < gap.left + fragment.size / 4 && fragment.right > gap.right - fragment.size / 4;

/** Whether the gaps of one row mostly stay open through the other. A heading may span a few. */
function linesUp(row: Row, other: Row): boolean {
  const [fewer, more] = row.length <= other.length ? [row, other] : [other, row];
  return (
    share(gapsOf(fewer), (gap) => more.some((fragment) => closes(fragment, gap))) < 0.5 &&
    !(gapsOf(more).length > 1 && fewer.some((fragment) => widthOf(fragment) > widthOf(union(more)) * 0.8))
  );
}

function standsInColumns(row: Row, { rows }: PartialTable): boolean {
  const above = [rows[0], ...rows.slice(-3)].flat();
  return row.length > 2 && row.every((fragment) => above.some((other) => areAligned(fragment, other)));
}

/** Whether a row is one more of figures, or the label of a group of them, and so not the header of another table. */
function followsOn(row: Row, table: PartialTable): boolean {
  const [first] = row;
  const hasFigures = (cells: Row): boolean =>
    cells.slice(1).some(({ text }) => isNumeric(text) && !isYear(text));
  return row.length === 1
    ? first.left < table.area.left + first.size && first.size < lastOf(table.rows)[0].size * 1.1
    : hasFigures(row) && standsInColumns(row, table);
}

function grow(rows: Row[], prose: Set<Fragment>): PartialTable[] {
  const all: PartialTable[] = [];
  let open: PartialTable[] = [];
  for (const row of rows) {
    const area = union(row);
    const [first] = row;
    open = open.filter(
      (partial) =>
        overlapX(partial.area, area) <= 0 ||
        area.top - partial.reach < first.size * (followsOn(row, partial) ? maxAlignedRowGap : maxRowGap),
    );
    const over = open.filter((partial) => overlapX(partial.area, area) > 0);
    const table = minBy(over, (partial) => -overlapX(partial.area, area));
    const last = table && lastOf(table.rows);
    const isBreak = isCaption(first.text) || prose.has(first);
    if (table && last && !isBreak && row.length > 1 && (linesUp(row, last) || standsInColumns(row, table))) {
      table.rows.push(row);
      Object.assign(table, { area: union([table.area, area]), reach: area.bottom, singles: 0 });
      continue;
    }
    if (table && last && !isBreak && row.length === 1 && table.singles < maxSingleCellLines) {
      const crossed = count(gapsOf(last), (gap) => closes(first, gap));
      const isSpanning =
        last.length > 2 && (first.left > last[0].right || widthOf(first) < widthOf(table.area) * 0.6);
      if (crossed === 0 || isSpanning || isTypedRule(first.text)) {
        const isTight = table.singles === 0 && crossed === 0 && area.top - table.reach < first.size * 0.6;
        if (isTight && (startsLower(first.text) || first.left > last[0].right))
          table.area = union([table.area, area]);
        else table.singles++;
        table.reach = Math.max(table.reach, area.bottom);
        continue;
      }
    }
    open = open.filter((partial) => !over.includes(partial) || onSameLine(lastOf(partial.rows)[0], first));
    if (row.length === 1 || isBreak) continue;
    const partial: PartialTable = { area, rows: [row], reach: area.bottom, singles: 0 };
    all.push(partial);
    open.push(partial);
  }
  return all.filter((partial) => partial.rows.length > 1);
}

/** Extends an area over the column headings on the lines just above it. */
function withHeadings(
  { area, rows }: PartialTable,
  near: SpatialIndex<Fragment>,
  prose: Set<Fragment>,
  { rules }: PageContext,
): Rect {
  const stubEnd = lastOf(rows)[0].right;
  const em = rows[0][0].size;
  let whole = area;
  for (let added = 0; added < 3; added++) {
    const strip = { ...whole, top: whole.top - em * headingGap, bottom: whole.top };
    const above = near(strip).filter((fragment) => centreY(fragment) < whole.top);
    const isHeading = (fragment: Fragment): boolean =>
      fragment.left > stubEnd &&
      fragment.right < area.right + em &&
      fragment.size < em * 1.15 &&
      !prose.has(fragment) &&
      !isCaption(fragment.text);
    if (above.length === 0 || !above.every(isHeading)) break;
    if (rules.horizontalNear({ ...strip, top: centreY(union(above)) }).some((rule) => rule.left < stubEnd))
      break;
    whole = union([whole, ...above]);
  }
  return whole;
}
