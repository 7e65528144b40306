import { sum } from '../collections.ts';
import type { Rect } from '../documents/ink.ts';
import { heightOf, union, widthOf } from './rect.ts';

/** Finds the items in an area, bucket by bucket in reading order. */
export type SpatialIndex<Item> = (area: Rect) => Item[];

interface Grid {
  origin: { left: number; top: number };
  stepX: number;
  stepY: number;
  across: number;
  down: number;
}

/** A bucket is this many times as wide and as tall as the average item, or larger where items are sparse. */
const bucketSize = 2;

/** Builds a grid index for finding the items that touch an area. Each bucket holds a few items. */
export function createSpatialIndex<Item extends Rect>(items: readonly Item[]): SpatialIndex<Item> {
  if (items.length === 0) return () => [];
  const bounds = union(items);
  const fitting = (lengthOf: (rect: Rect) => number): number =>
    Math.max(
      1,
      Math.min(items.length, (lengthOf(bounds) * items.length) / (sum(items, lengthOf) * bucketSize) || 1),
    );
  const [wide, tall] = [fitting(widthOf), fitting(heightOf)];
  const thinning = Math.max(1, Math.sqrt((wide * tall) / items.length));
  const [across, down] = [Math.ceil(wide / thinning), Math.ceil(tall / thinning)];
  const [stepX, stepY] = [widthOf(bounds) / across || 1, heightOf(bounds) / down || 1];
  return searchIn(items, { origin: bounds, stepX, stepY, across, down }, true);
}

/** Builds an index for pixel rectangles, whose right and bottom edges are exclusive. */
export function pixelIndexOf<Item extends Rect>(
  items: readonly Item[],
  bucketSide: number,
): SpatialIndex<Item> {
  const { right, bottom } = union(items);
  const countTo = (end: number): number => Math.floor(Math.max(0, end) / bucketSide) + 1;
  const grid = {
    origin: { left: 0, top: 0 },
    stepX: bucketSide,
    stepY: bucketSide,
    across: countTo(right),
    down: countTo(bottom),
  };
  return searchIn(items, grid, false);
}

function searchIn<Item extends Rect>(
  items: readonly Item[],
  { origin, stepX, stepY, across, down }: Grid,
  edgesCount: boolean,
): SpatialIndex<Item> {
  const columnOf = (x: number): number =>
    Math.max(0, Math.min(across - 1, Math.floor((x - origin.left) / stepX)));
  const rowOf = (y: number): number => Math.max(0, Math.min(down - 1, Math.floor((y - origin.top) / stepY)));
  const buckets = new Array<number[] | undefined>(across * down);
  items.forEach((item, at) => {
    for (let row = rowOf(item.top); row <= rowOf(item.bottom); row++)
      for (let column = columnOf(item.left); column <= columnOf(item.right); column++)
        if (!buckets[row * across + column]?.push(at)) buckets[row * across + column] = [at];
  });
  const seenIn = new Uint32Array(items.length);
  let search = 0;
  return ({ left, top, right, bottom }) => {
    const found: Item[] = [];
    const [firstColumn, lastColumn, lastRow] = [columnOf(left), columnOf(right), rowOf(bottom)];
    search++;
    for (let row = rowOf(top); row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        for (const at of buckets[row * across + column] ?? []) {
          if (seenIn[at] === search) continue;
          seenIn[at] = search;
          const item = items[at] as Item;
          const meets = edgesCount
            ? item.left <= right && item.right >= left && item.top <= bottom && item.bottom >= top
            : item.left < right && item.right > left && item.top < bottom && item.bottom > top;
          if (meets) found.push(item);
        }
      }
    }
    return found;
  };
}
