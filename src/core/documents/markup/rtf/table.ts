import { countBelow } from '../../../collections.ts';
import type { Block, Cell } from '../../document.ts';
import { tableBlock } from '../blocks.ts';
import { cellText } from '../paragraphs.ts';
import type { Control } from './parser.ts';

/** RTF has no tables, only rows that each say where their cells end. */
export interface TableBuilder {
  /** Takes a control word that describes the current row. Any other is ignored. */
  describe(control: Control): void;
  add(blocks: Block[]): void;
  endCell(): void;
  endRow(): void;
  isInRow(): boolean;
  /** The rows so far as a table, if there are any. */
  finish(): Block[];
}

interface CellShape {
  right: number;
  /** `clmrg` joins it to the cell before, and `clvmrg` to the one above. */
  merge?: string;
}

// Edges that are closer than this many twentieths of a point are one.
const tolerance = 30;

export function createTableBuilder(): TableBuilder {
  let rows: { texts: string[]; shapes: CellShape[] }[] = [];
  let [texts, shapes, content]: [string[], CellShape[], Block[]] = [[], [], []];
  let merge: string | undefined;

  function endCell(): void {
    texts.push(cellText(content));
    content = [];
  }

  function endRow(): void {
    if (content.some(({ text }) => text)) endCell();
    if (texts.length > 0) rows.push({ texts, shapes });
    [texts, content] = [[], []];
  }

  return {
    describe({ word, value = 0 }) {
      if (word === 'trowd') shapes = [];
      else if (word === 'clmrg' || word === 'clvmrg') merge = word;
      else if (word === 'cellx') {
        shapes.push({ right: value, merge });
        merge = undefined;
      }
    },
    add(blocks) {
      for (const block of blocks) content.push(block);
    },
    endCell,
    endRow,
    isInRow: () => texts.length > 0,
    finish() {
      endRow();
      if (rows.length === 0) return [];
      const edges = [...new Set(rows.flatMap((row) => row.shapes.map(({ right }) => right)))]
        .sort((one, other) => one - other)
        .filter((edge, at, all) => at === 0 || edge - (all[at - 1] as number) > tolerance);
      const cells: Cell[] = [];
      const above = new Map<number, Cell>();
      for (const [row, line] of rows.entries()) {
        let col = 0;
        for (const [at, text] of line.texts.entries()) {
          const shape = line.shapes[at];
          const colSpan = Math.max(1, shape ? countBelow(edges, shape.right + 1) - col : 1);
          const before = cells.at(-1);
          const merged = text
            ? undefined
            : shape?.merge === 'clvmrg'
              ? above.get(col)
              : shape?.merge && before?.row === row
                ? before
                : undefined;
          if (!merged) above.set(col, cells[cells.push({ row, col, rowSpan: 1, colSpan, text }) - 1] as Cell);
          else if (merged.row === row) merged.colSpan += colSpan;
          else merged.rowSpan = row - merged.row + 1;
          col += colSpan;
        }
      }
      rows = [];
      return [tableBlock(cells)];
    },
  };
}
