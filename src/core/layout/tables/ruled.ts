import { count, share, sum } from '../../collections.ts';
import type { Rect } from '../../documents/ink.ts';
import { areaOf, containsCentre, union, widthOf } from '../../geometry/rect.ts';
import { createSpatialIndex, type SpatialIndex } from '../../geometry/spatial-index.ts';
import { isMonospaced } from '../code.ts';
import { looksLikeCode } from '../code-heuristics.ts';
import type { DraftBlock } from '../draft.ts';
import { type Fragment, linesOf } from '../fragment.ts';
import { isCaption, wordCount } from '../script.ts';
import { plotsOf } from './charts.ts';
import { boundsOf, cellsOf, latticesOf } from './lattice.ts';
import { refineLattice } from './refinement.ts';
import { type DraftCell, type PageContext, tableOf } from './table.ts';

/** The minimum fraction of a table's cells that have text. A chart's grid encloses mostly empty ones. */
const minFilled = 0.3;
/** A cell with more lines is a panel of a window or a page. */
const maxCellLines = 30;
const maxLabelWords = 14;

/** Finds tables with both horizontal and vertical rules, and returns them with the remaining fragments. */
export function findRuledTables(
  fragments: Fragment[],
  context: PageContext,
): { drafts: DraftBlock[]; rest: Fragment[] } {
  const near = createSpatialIndex(fragments);
  const taken = new Set<unknown>();
  // Smaller grids go first, so that a frame around one does not swallow it.
  const lattices = latticesOf(context).sort((a, b) => areaOf(boundsOf(a)) - areaOf(boundsOf(b)));
  const plots = lattices.length > 0 ? plotsOf(fragments, near, context) : [];
  const drafts = lattices.flatMap((lattice) => {
    const bounds = boundsOf(lattice);
    const own = near(bounds).filter((fragment) => containsCentre(bounds, fragment) && !taken.has(fragment));
    if (
      own.length < 3 ||
      isListing(own) ||
      share(own, (fragment) => plots.some((plot) => containsCentre(plot, fragment))) > 0.6
    )
      return [];
    const cells = cellsOf(refineLattice(lattice, own, context.rules), own);
    const slots = withoutCaptions(cells.filter((cell) => cell.fragments.length > 0));
    if (!isTable(slots, cells) || continuesBelow(bounds, slots, near)) return [];
    for (const fragment of slots.flatMap((slot) => slot.fragments)) taken.add(fragment);
    const draft = tableOf(slots, context.unwrap);
    const ys = slots.flatMap((slot) => [
      lattice.ys[slot.firstRow] ?? draft.top,
      lattice.ys[slot.lastRow + 1] ?? draft.bottom,
    ]);
    return { ...draft, ...union([draft, ...ys.map((y) => ({ ...bounds, top: y, bottom: y }))]) };
  });
  return { drafts, rest: fragments.filter((fragment) => !taken.has(fragment)) };
}

/** An editor's gutter, indent guides and current line make a grid too. */
function isListing(fragments: Fragment[]): boolean {
  return (
    isMonospaced(fragments.flatMap(({ words }) => words)) &&
    looksLikeCode(linesOf(fragments).map((line) => line.map(({ text }) => text).join(' ')))
  );
}

/** Drops a title or notes inside the table's frame, which are not rows. */
function withoutCaptions(slots: DraftCell[]): DraftCell[] {
  const rows = [...Map.groupBy(slots, (slot) => slot.firstRow).values()];
  const isText = ([slot, other]: DraftCell[] = []): boolean => {
    if (!slot || other || slot.first === slot.last) return false;
    const texts = linesOf(slot.fragments).map((line) => line.map(({ text }) => text).join(' '));
    return texts.some(isCaption) || sum(texts, wordCount) > maxLabelWords;
  };
  while (isText(rows[0])) rows.shift();
  while (isText(rows.at(-1))) rows.pop();
  return rows.flat();
}

function isTable(slots: DraftCell[], cells: DraftCell[]): boolean {
  const rows = [...Map.groupBy(slots, (slot) => slot.firstRow).values()];
  const columns = new Set(slots.map((slot) => slot.first));
  const starts = new Set(slots.map((slot) => slot.firstRow));
  const places = count(cells, (cell) => columns.has(cell.first) && starts.has(cell.firstRow));
  const fullRows = count(rows, (row) => row.length > 1);
  if (
    rows.length < 2 ||
    fullRows < (columns.size > 2 && rows.length > 2 ? 1 : 2) ||
    slots.length < places * minFilled
  )
    return false;
  if (slots.some((slot) => linesOf(slot.fragments).length > maxCellLines) && rows.length < 4) return false;
  // The bars and boxes of a chart vary in size, so most of their cells span several grid lines.
  const isRagged = share(cells, (cell) => cell.first !== cell.last || cell.firstRow !== cell.lastRow) > 0.4;
  return slots.length >= cells.length * (isRagged ? 0.55 : 0.15);
}

/** A grid of a row or two with more rows under it is only the shaded header of an unruled table. */
function continuesBelow(bounds: Rect, slots: DraftCell[], near: SpatialIndex<Fragment>): boolean {
  const em = slots[0]?.fragments[0]?.size ?? 0;
  if (new Set(slots.map((slot) => slot.firstRow)).size > 3) return false;
  const under = { ...bounds, top: bounds.bottom, bottom: bounds.bottom + em * 3.5 };
  const columnCount = new Set(slots.map((slot) => slot.first)).size;
  const lines = linesOf(near(under).filter((fragment) => containsCentre(under, fragment)));
  return (
    count(
      lines,
      (line) => line.length >= Math.max(2, columnCount - 1) && widthOf(union(line)) > widthOf(bounds) / 2,
    ) >= 2
  );
}
