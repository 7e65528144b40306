import { pairs } from '../../collections.ts';
import type { Rect } from '../../documents/ink.ts';
import { centreX, centreY, union } from '../../geometry/rect.ts';
import type { Rules } from '../rules.ts';
import { startsLower } from '../script.ts';
import type { DraftCell } from './table.ts';

/**
 * In a table with a rule under each row, merges cells vertically where the rule does not cross their column.
 */
export function withRowSpans(rows: DraftCell[][], columns: Rect[], rules: Rules): DraftCell[] {
  const middleOf = (row: DraftCell[]): number => centreY(union(row.flatMap((slot) => slot.fragments)));
  const numbers = new Map(rows.map((row) => [row, row[0]?.firstRow]));
  const absorbed = new Set<DraftCell>();
  columns.forEach((column, at) => {
    const x = centreX(column);
    const slotIn = (row: DraftCell[] = []): DraftCell | undefined =>
      row.find((slot) => slot.first <= at && slot.last >= at);
    let owner = slotIn(rows[0]);
    let firstRow = numbers.get(rows[0] ?? []) ?? 0;
    for (const [above, below] of pairs(rows)) {
      const slot = slotIn(below);
      const row = numbers.get(below) ?? 0;
      const isOpen =
        rules.horizontalNear({ left: x, right: x, top: middleOf(above), bottom: middleOf(below) }).length ===
        0;
      const isNarrow = [owner, slot].every((other) => !other || other.first === other.last);
      if (!isOpen || !isNarrow || (owner && slot && !startsLower(slot.fragments[0]?.text ?? ''))) {
        [owner, firstRow] = [slot, row];
        continue;
      }
      if (owner && slot) {
        owner.fragments.push(...slot.fragments);
        absorbed.add(slot);
      }
      owner ??= slot;
      if (owner) Object.assign(owner, { firstRow, lastRow: row });
    }
  });
  return rows.flat().filter((slot) => !absorbed.has(slot));
}
