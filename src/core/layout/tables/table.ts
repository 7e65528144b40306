import { countBelow } from '../../collections.ts';
import type { Cell } from '../../documents/document.ts';
import { union } from '../../geometry/rect.ts';
import { type DraftBlock, draftOf } from '../draft.ts';
import { type Fragment, joinFragments, linesOf } from '../fragment.ts';
import type { Rules } from '../rules.ts';
import type { Unwrap } from '../unwrap.ts';

/** What table detection needs to know about the page. `em` is the median font size. */
export interface PageContext {
  em: number;
  rules: Rules;
  unwrap: Unwrap;
}

/** A table cell being built. `first` and `last` are column indexes, and both ranges are inclusive. */
export interface DraftCell {
  firstRow: number;
  lastRow: number;
  first: number;
  last: number;
  fragments: Fragment[];
}

const leaders = /\s*(\.\s?){4,}$|\s*…{2,}\.*$/;
/** Whether text is a line of hyphens or the like, which plain-text tables use as a rule. */
export const isTypedRule = (text: string): boolean => /^[-_=─—+| ]{6,}$/.test(text);

/** Builds a table, dropping rows and columns in which no cell starts and filling gaps with empty cells. */
export function tableOf(slots: DraftCell[], unwrap: Unwrap): DraftBlock {
  const startsOf = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);
  const rows = startsOf(slots.map((slot) => slot.firstRow));
  const columns = startsOf(slots.map((slot) => slot.first));
  const grid: (Cell | undefined)[][] = rows.map(() => columns.map(() => undefined));
  const lines: Fragment[] = [];

  for (const slot of slots.toSorted((a, b) => a.firstRow - b.firstRow || a.first - b.first)) {
    const own = linesOf(slot.fragments).map(joinFragments);
    const text = unwrap(
      own.map((line) => line.text.replace(leaders, '')).filter((line) => line && !isTypedRule(line)),
    );
    const [row, col] = [countBelow(rows, slot.firstRow), countBelow(columns, slot.first)];
    lines.push(...own);
    const occupant = grid[row]?.[col];
    if (occupant) {
      occupant.text = `${occupant.text} ${text}`.trim();
      continue;
    }
    const cell = { row, col, rowSpan: countBelow(rows, slot.lastRow + 1) - row, colSpan: 1, text };
    while (col + cell.colSpan < countBelow(columns, slot.last + 1) && !grid[row]?.[col + cell.colSpan])
      cell.colSpan++;
    for (const places of grid.slice(row, row + cell.rowSpan)) places.fill(cell, col, col + cell.colSpan);
  }

  const filled = grid.map((places, row) =>
    places.map((cell, col) => cell ?? { row, col, rowSpan: 1, colSpan: 1, text: '' }),
  );
  const text = filled.map((places, row) =>
    places.map((cell, col) => (cell.row === row && cell.col === col ? cell.text : '')).join('\t'),
  );
  const areas = columns.map((column) => {
    const own = slots.filter((slot) => slot.first === column);
    const narrow = own.filter(
      (slot) => countBelow(columns, slot.last + 1) === countBelow(columns, column) + 1,
    );
    return union((narrow.length > 0 ? narrow : own).flatMap((slot) => slot.fragments));
  });
  return { ...draftOf('table', text.join('\n'), lines), cells: [...new Set(filled.flat())], columns: areas };
}
