import type { Rect } from '../documents/ink.ts';
import { sum } from './collections.ts';
import { heightOf, union, widthOf } from './geometry.ts';

/** Finds the items that touch an area. */
export type Search<Item> = (area: Rect) => Item[];

/** A bucket is this many times as wide and as tall as the average item, or larger where items are sparse. */
const bucketSize = 2;

/** A grid of buckets, sized so that each holds a few items. */
export function indexOf<Item extends Rect>(items: readonly Item[]): Search<Item> {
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
  const columnOf = (x: number): number =>
    Math.max(0, Math.min(across - 1, Math.floor((x - bounds.left) / stepX)));
  const rowOf = (y: number): number => Math.max(0, Math.min(down - 1, Math.floor((y - bounds.top) / stepY)));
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
          if (item.left <= right && item.right >= left && item.top <= bottom && item.bottom >= top)
            found.push(item);
        }
      }
    }
    return found;
  };
}
