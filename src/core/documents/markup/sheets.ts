// Collects the cells of a workbook or a CSV file, and cuts each sheet into pages.
import { countBelow } from '../../collections.ts';
import { HubError } from '../../errors.ts';
import type { Block, Cell } from '../document.ts';
import { checkTableSize, markupBlock, tableBlock } from './blocks.ts';
import type { Draft } from './references.ts';

export type Range = Omit<Cell, 'text'>;

export interface Sheet {
  name?: string;
  isHidden?: boolean;
  /** Comments, drawings and the like, which follow the cells. */
  notes: Block[];
  /** A line for each link, with its cell. */
  links: string[];
  merges: Range[];
  add(row: number, col: number, text: string): void;
}

export interface Workbook {
  addSheet(): Sheet;
  draft(): Draft;
}

/** Three flat lists take a third of the memory of an object for each cell. */
interface Values {
  rows: number[];
  cols: number[];
  texts: string[];
}

const [maxCells, maxCharacters, pageCells] = [5_000_000, 100_000_000, 20_000];

export function createWorkbook(): Workbook {
  const sheets: [Sheet, Values][] = [];
  let [cells, characters] = [0, 0];
  return {
    addSheet() {
      const values: Values = { rows: [], cols: [], texts: [] };
      const add = (row: number, col: number, text: string): void => {
        if (!text) return;
        characters += text.length;
        if (++cells > maxCells || characters > maxCharacters)
          throw new HubError(
            'too_large',
            'It has more than 5 million cells or 100 million characters. Split it.',
          );
        values.rows.push(row);
        values.cols.push(col);
        values.texts.push(text);
      };
      const sheet: Sheet = { notes: [], links: [], merges: [], add };
      sheets.push([sheet, values]);
      return sheet;
    },
    draft() {
      const used = sheets.filter(([{ notes }, { texts }]) => texts.length + notes.length > 0);
      return used.flatMap(([sheet, values]) => pagesOf(sheet, inRowOrder(values), used.length > 1));
    },
  };
}

/** V8 keeps a whole string alive for the sake of a piece of it, so a piece that is kept needs a copy. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

/** Such as `B7`. */
export function cellName(row: number, col: number): string {
  const letters = (at: number): string =>
    at < 0 ? '' : letters(Math.floor(at / 26) - 1) + String.fromCharCode(65 + (at % 26));
  return letters(col) + (row + 1);
}

function inRowOrder(values: Values): Values {
  const { rows, cols, texts } = values;
  if (rows.every((row, at) => row >= (rows[at - 1] ?? 0))) return values;
  const order = [...rows.keys()].sort((one, other) => (rows[one] as number) - (rows[other] as number));
  const sorted = <Item>(items: Item[]): Item[] => order.map((at) => items[at] as Item);
  return { rows: sorted(rows), cols: sorted(cols), texts: sorted(texts) };
}

/** The rows or columns to give, ascending. Empty ones are dropped at the edges, and a run of them shrinks to one. */
function keptLines(used: number[]): number[] {
  const ascending = [...new Set(used)].sort((one, other) => one - other);
  return ascending.flatMap((line, at) => (line - (ascending[at - 1] ?? line) > 1 ? [line - 1, line] : line));
}

function pagesOf({ name, isHidden, notes, links, merges }: Sheet, values: Values, isTitled: boolean): Draft {
  const [rows, cols] = [keptLines(values.rows), keptLines(values.cols)];
  checkTableSize(rows.length, cols.length);
  const height = Math.ceil(pageCells / (cols.length || 1));
  const placed = merges.map(({ row, col, rowSpan, colSpan }): Range => {
    const [top, left] = [countBelow(rows, row), countBelow(cols, col)];
    const [bottom, right] = [countBelow(rows, row + rowSpan), countBelow(cols, col + colSpan)];
    return { row: top, col: left, rowSpan: bottom - top, colSpan: right - left };
  });
  const mergesByPage = Map.groupBy(placed, ({ row }) => Math.floor(row / height));

  function cellsOf(page: number): Cell[] {
    const shown = rows.slice(page * height, (page + 1) * height);
    const grid = shown.map((_, row) =>
      cols.map((_, col): Cell | undefined => ({ row, col, rowSpan: 1, colSpan: 1, text: '' })),
    );
    const end = countBelow(values.rows, (shown.at(-1) ?? -1) + 1);
    for (let at = countBelow(values.rows, shown[0] ?? 0); at < end; at++) {
      const cell =
        grid[countBelow(shown, values.rows[at] as number)]?.[countBelow(cols, values.cols[at] as number)];
      if (cell) cell.text = values.texts[at] as string;
    }
    for (const merge of mergesByPage.get(page) ?? []) applyMerge(grid, { ...merge, row: merge.row % height });
    return grid.flat().filter((cell) => cell !== undefined);
  }

  const count = Math.max(1, Math.ceil(rows.length / height));
  const title = markupBlock('heading', `${name}${isHidden ? ' (hidden)' : ''}`, { level: 1 });
  return Array.from({ length: count }, (_, page) => () => ({
    name,

    blocks: [
      ...(isTitled && name && page === 0 ? [title] : []),
      { ...tableBlock(cellsOf(page)), repeatedRows: page > 0 ? 0 : undefined },
      ...(page === count - 1 ? [...notes, markupBlock('paragraph', links.join('\n'))] : []),
    ],
  }));
}

/** A merge that would hide a value, or overlap another merge, is not applied. */
function applyMerge(grid: (Cell | undefined)[][], { row, col, rowSpan, colSpan }: Range): void {
  const lines = grid.slice(row, row + rowSpan);
  const covered = lines.flatMap((line) => line.slice(col, col + colSpan));
  const [first] = covered;
  const isFree = (cell: Cell | undefined): boolean =>
    cell?.rowSpan === 1 && cell.colSpan === 1 && (cell === first || !cell.text);
  if (!first || !covered.every(isFree)) return;
  for (const line of lines) line.fill(undefined, col, col + colSpan);
  (lines[0] as (Cell | undefined)[])[col] = Object.assign(first, { rowSpan: lines.length, colSpan });
}
