// Tables that go on over a page.
import { count, minBy, pairs, runsOf, share } from '../../collections.ts';
import type { Block, Line, Page } from '../../documents/document.ts';
import { gridOf, spannedRows } from '../../documents/grid.ts';
import type { Rect } from '../../documents/ink.ts';
import { boxOf, heightOf, overlapX, rectOf } from '../../geometry/rect.ts';
import { blockOf } from '../draft.ts';
import { type Fragment, linesOf } from '../fragment.ts';
import { rulesOf } from '../rules.ts';
import { isCaption, isNumeric } from '../script.ts';
import { unwrapperFor } from '../unwrap.ts';
import type { PlacedFragment } from './columns.ts';
import { rowSlots, rowsOf } from './rows.ts';
import { tableOf } from './table.ts';

// These are fractions of the page's height: where a table that was cut by the page ends, and where its rest starts.
const [minCutAt, maxRestartAt] = [0.7, 0.2];
/** In ems. */
const maxRowGap = 2.5;

const isTable = ({ columns }: Block): boolean => columns !== undefined;

/**
 * Marks the first table of a page as the rest of the previous page's last, if that was cut off and their columns line
 * up. It gets the columns that are empty on this page, and a row too lonely to have been found is made a table.
 */
export function withTableContinued(page: Page, previous: Page | undefined): Page {
  const before = previous?.blocks.findLast(isTable);
  if (!previous || !before?.columns || rectOf(before.bbox).bottom < previous.height * minCutAt) return page;
  const columns = before.columns.map(rectOf);
  const blocks = withLoneRows(page, columns, before.lines.at(-1)?.bbox.height ?? 0);
  const table = blocks.find(isTable);
  const places = table?.columns && placesOf(table.columns.map(rectOf), columns);
  if (!table || !places || table.repeatedRows !== undefined) return page;

  const widened = places.length < columns.length ? withColumns(table, places, columns) : table;
  const [earlier, rows] = [gridOf(before.cells ?? []), gridOf(widened.cells ?? [])];
  const differing = rows.findIndex((row, at) => row.join('') !== earlier[at]?.join(''));
  const repeatedRows = Math.max(0, differing);
  const above = blocks.filter(({ bbox, isWatermark }) => bbox.y < table.bbox.y && !isWatermark);
  // Running heads are the same on both pages, but for their numbers.
  const known = new Set(
    previous.blocks.flatMap(({ lines }) => lines.map(({ text }) => text.replace(/\d/g, ''))),
  );
  const isKnown = ({ lines }: Block): boolean =>
    lines.every(({ text }) => known.has(text.replace(/\d/g, '')));
  const startsAnother = above.some(
    (block) =>
      !/cont(inu|'d|d\b|\.)/i.test(block.text) &&
      (isCaption(block.text)
        ? !previous.blocks.some(({ text }) => text === block.text)
        : block.type === 'heading' && !isKnown(block)),
  );
  const isAtTop = table.bbox.y < page.height * maxRestartAt || above.every(isKnown);
  const followsOn = isAtTop && isLikeRows(rows[0] ?? [], earlier.slice(1));
  if (startsAnother || (repeatedRows === 0 && !followsOn)) return page;
  return { ...page, blocks: blocks.map((block) => (block === table ? { ...widened, repeatedRows } : block)) };
}

/** A header of its own has words where the rows before had figures. */
function isLikeRows(row: string[], earlier: string[][]): boolean {
  const hasDigit = (text = ''): boolean => /\d/.test(text);
  const figures = row.filter(
    (text, at) => text && share(earlier.map((other) => other[at]).filter(Boolean), hasDigit) > 0.8,
  );
  return figures.length === 0 || figures.some(hasDigit);
}

function columnOf(area: Rect, columns: Rect[]): number {
  const nearest = minBy(columns, (column) => -overlapX(column, area));
  return nearest ? columns.indexOf(nearest) : -1;
}

/** Which of the earlier columns each one is, or undefined if they do not line up. */
function placesOf(own: Rect[], columns: Rect[]): number[] | undefined {
  const [first, earlierFirst] = [own[0]?.left ?? 0, columns[0]?.left ?? 0];
  // Facing pages have different margins.
  for (const shift of [0, earlierFirst - first]) {
    const moved = own.map((area) => ({ ...area, left: area.left + shift, right: area.right + shift }));
    const places = moved.map((area) => columnOf(area, columns));
    const meets = count(moved, (area) => columns.some((column) => overlapX(column, area) > 0));
    const isOrdered = pairs(places).every(([left, right]) => left < right);
    if (isOrdered && meets >= own.length - 1 && own.length * 2 > columns.length) return places;
  }
  return undefined;
}

function withColumns(table: Block, places: number[], columns: Rect[]): Block {
  const moved = (table.cells ?? []).map((cell) => {
    const [col = 0, last = 0] = [places[cell.col], places[cell.col + cell.colSpan - 1]];
    return { ...cell, col, colSpan: last - col + 1 };
  });
  const cells = spannedRows(moved, columns.length).flat();
  const text = gridOf(cells).map((row) => row.join('\t'));
  const boxes = columns.map(
    (area, at) =>
      table.columns?.[places.indexOf(at)] ??
      boxOf({ ...rectOf(table.bbox), left: area.left, right: area.right }),
  );
  return { ...table, text: text.join('\n'), cells, columns: boxes };
}

function fragmentOfLine({ text, bbox, words }: Line): Fragment {
  const placed = words.map((word) => ({
    ...rectOf(word.bbox),
    text: word.text,
    confidence: word.confidence,
  }));
  return { ...rectOf(bbox), text, size: bbox.height, words: placed };
}

/** Makes a table of the lines at the top of a page that stand in the given columns, in type of the given size. */
function withLoneRows({ blocks, height }: Page, columns: Rect[], size: number): Block[] {
  const tableTop = blocks.find(isTable)?.bbox.y ?? height;
  const owners = new Map(
    blocks
      .filter((block) => block.bbox.y < tableTop && !isTable(block) && !block.isWatermark)
      .flatMap((block) => block.lines.map((line): [Fragment, Block] => [fragmentOfLine(line), block])),
  );
  const fits = (line: Fragment[]): boolean =>
    line.every(
      (fragment) =>
        Math.abs(fragment.size - size) < size / 8 &&
        count(columns, (column) => overlapX(column, fragment) > 0) <= 1,
    );
  const isRow = (line: Fragment[]): boolean =>
    new Set(line.map((fragment) => columnOf(fragment, columns))).size * 2 > Math.max(2, columns.length - 1);
  const lines = runsOf(
    linesOf([...owners.keys()]),
    (line, above) =>
      fits(line) && fits(above) && line[0].top - above[0].bottom < heightOf(line[0]) * maxRowGap,
  ).find(([first]) => fits(first) && first[0].top < height * maxRestartAt && isRow(first));
  const taken = new Set(lines?.flat());
  const used = new Set([...taken].map((fragment) => owners.get(fragment)));
  if (!lines || [...owners].some(([fragment, block]) => used.has(block) && !taken.has(fragment)))
    return blocks;

  // A header that stands apart from its rows has no figures.
  if (![...taken].some(({ text }) => isNumeric(text))) return blocks;

  const placed = lines.map((line) =>
    line.map((fragment): PlacedFragment => {
      const column = columnOf(fragment, columns);
      return { ...fragment, first: column, last: column };
    }),
  );
  const slots = rowsOf(placed, rulesOf([], 1)).flatMap(rowSlots);
  const table = blockOf(tableOf(slots, unwrapperFor([])));
  const first = blocks.find((block) => used.has(block));
  return blocks.flatMap((block) => (block === first ? table : used.has(block) ? [] : block));
}
