import { count, type Group, pairs, runsOf, share } from '../../collections.ts';
import { centreX, centreY, union } from '../../geometry/rect.ts';
import { type Fragment, linesOf } from '../fragment.ts';
import type { Rules } from '../rules.ts';
import { isMarker, isNumeric, startsLower } from '../script.ts';
import { guttersOf, middleOf, type PlacedFragment } from './columns.ts';
import { cellsOf, gridIndexOf, type Lattice, withColumns, withRows } from './lattice.ts';
import { rowsOf } from './rows.ts';

/** Adds the borders that a partly ruled table shows only by white space. */
export function refineLattice(lattice: Lattice, fragments: Fragment[], rules: Rules): Lattice {
  const columned = withHeaderLevels(withHiddenColumns(lattice, fragments), fragments);
  splitWideCells(columned, fragments);
  const rowed = withHiddenRows(columned, fragments, rules);
  splitWideCells(rowed, fragments);
  splitTallCells(rowed, fragments);
  return rowed;
}

/** A ruled column may hold several, such as a count and its percentage. */
function withHiddenColumns(lattice: Lattice, fragments: Fragment[]): Lattice {
  const columnOf = ({ left, right, size }: Fragment): number => {
    const first = gridIndexOf(lattice.xs, left + size / 4);
    return first === gridIndexOf(lattice.xs, right - size / 4) ? first : -1;
  };
  // A wide cell counts for each column under it, as where only the shading of the header makes the grid.
  const parts = cellsOf(lattice, fragments).flatMap(
    ({ first, last, fragments: own }): [number, Group<Fragment>[]][] =>
      first === last
        ? [[first, linesOf(own)]]
        : [...Map.groupBy(own, columnOf)].map(([column, part]) => [
            column,
            linesOf(part).filter((line) => line.length > 1),
          ]),
  );
  const added = [...Map.groupBy(parts, ([column]) => column)].flatMap(([column, own]) => {
    const lines = column < 0 ? [] : own.flatMap(([, part]) => part);
    const parted = lines.filter(
      (line) => line.length > 1 && !isMarker(line[0].text) && !/^[$€£]$/.test(line[0].text),
    );
    const hasNumbers = share(parted, (line) => line.some(({ text }) => isNumeric(text))) > 0.5;
    return parted.length >= Math.max(hasNumbers ? 2 : 4, lines.length * (hasNumbers ? 0.5 : 0.8))
      ? guttersOf(parted).map(middleOf)
      : [];
  });
  return withColumns(lattice, added);
}

/** A wide cell may hold a heading and, under it, the headings of the columns that it spans. */
function withHeaderLevels(lattice: Lattice, fragments: Fragment[]): Lattice {
  const cuts = cellsOf(lattice, fragments).flatMap((cell) => {
    const lines = cell.first < cell.last && cell.firstRow === cell.lastRow ? linesOf(cell.fragments) : [];
    const at = lines.findIndex(
      (line) => new Set(line.map((own) => gridIndexOf(lattice.xs, centreX(own)))).size > 1,
    );
    const [above, below] = [lines[at - 1], lines[at]];
    return above && below ? { cell, y: (union(above).bottom + union(below).top) / 2, em: below[0].size } : [];
  });
  const tiers = runsOf(
    cuts.sort((a, b) => a.y - b.y),
    (cut, _, [first]) => cut.y - first.y < cut.em / 2,
  );
  const columnsUnder = (tier: typeof cuts) => (column: number) =>
    tier.some(({ cell }) => cell.first <= column && column <= cell.last);
  return withRows(lattice, new Map(tiers.map((tier) => [tier[0].y, columnsUnder(tier)])));
}

/** Splits a wide cell whose texts sit side by side in the columns of the other rows. */
function splitWideCells({ xs, ys, borderRight, borderBelow }: Lattice, fragments: Fragment[]): void {
  for (const cell of cellsOf({ xs, ys, borderRight, borderBelow }, fragments)) {
    if (cell.first === cell.last) continue;
    for (const [row, own] of Map.groupBy(cell.fragments, (fragment) => gridIndexOf(ys, centreY(fragment)))) {
      const borders = borderRight[row];
      if (!borders || !linesOf(own).some((line) => line.length > 1)) continue;
      const isGrouped = own.some(
        ({ left, right, size }) => gridIndexOf(xs, left + size / 4) !== gridIndexOf(xs, right - size / 4),
      );
      for (let column = cell.first; column < cell.last; column++) {
        const x = xs[column + 1] ?? 0;
        const isCrossed = own.some(({ left, right, size }) => left + size / 4 < x && right - size / 4 > x);
        const isBetween = own.some(({ right }) => right < x + 1) && own.some(({ left }) => left > x - 1);
        if (!isCrossed && (isBetween || !isGrouped)) borders[column] = true;
      }
    }
  }
}

/** A ruled band may hold many rows, as when only the header and the total are ruled off. */
function withHiddenRows(lattice: Lattice, fragments: Fragment[], rules: Rules): Lattice {
  const flat = cellsOf(lattice, fragments).filter((cell) => cell.fragments.length > 0);
  const inBands = Map.groupBy(
    flat.flatMap((cell) =>
      cell.fragments.map((fragment): PlacedFragment => {
        const column = gridIndexOf(lattice.xs, centreX(fragment));
        return { ...fragment, first: cell.first === cell.last ? column : cell.first, last: cell.last };
      }),
    ),
    (fragment) => gridIndexOf(lattice.ys, centreY(fragment)),
  );
  const lineCount = linesOf(fragments).length;
  const added = [...inBands].flatMap(([band, own]) => {
    const lines = linesOf(own);
    const rows = lines.length > 1 ? rowsOf(lines, rules).map((row) => row.flat()) : [];
    const full = rows.filter((row) => new Set(row.map(({ first }) => first)).size > 1);
    const numeric = full.filter((row) => row.some(({ first, text }) => first > 0 && isNumeric(text)));
    const labelled = count(numeric, (row) => row.some(({ first }) => first === 0));
    // A list of payments may leave the first column empty.
    const numericRows = numeric.length >= 4 ? numeric.length : labelled;
    const isOnlyBand =
      band === 1 && inBands.size === 2 && lattice.xs.length > 3 && full.length === rows.length;
    const isBody = full.length >= (isOnlyBand ? 2 : 4) && lines.length > lineCount * 0.6;
    const isMany = numericRows >= (band === 0 ? 3 : 2) && numericRows >= rows.length / 2;
    return isMany || isBody
      ? pairs(rows).map(([above, below]) => (union(above).bottom + union(below).top) / 2)
      : [];
  });
  return withRows(lattice, new Map(added.map((y) => [y, () => true])));
}

/** Splits a tall cell that has separate text in each row of the other columns. */
function splitTallCells(lattice: Lattice, fragments: Fragment[]): void {
  const { ys, borderBelow } = lattice;
  for (const { firstRow, lastRow, first, last, fragments: own } of cellsOf(lattice, fragments)) {
    if (firstRow === lastRow) continue;
    const parts = [...Map.groupBy(linesOf(own), ([fragment]) => gridIndexOf(ys, centreY(fragment)))];
    const starts = parts.map(([, lines]) => lines[0]?.[0].text ?? '');
    const isCut = own.some(
      ({ top, bottom, size }) => gridIndexOf(ys, top + size / 3) !== gridIndexOf(ys, bottom - size / 3),
    );
    const areSeparate = starts.every(isNumeric)
      ? parts.length > 1
      : parts.length > 2 && share(starts, startsLower) < 0.25;
    if (isCut || !areSeparate || parts.length < (lastRow - firstRow + 1) * 0.6) continue;
    for (let row = firstRow; row < lastRow; row++) borderBelow[row]?.fill(true, first, last + 1);
  }
}
