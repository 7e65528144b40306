import type { Rect } from '../documents/ink.ts';
import { heightOf, union, widthOf } from './geometry.ts';

/** Finds the items that touch an area. */
export type Search<Item> = (area: Rect) => Item[];

const mostBucketsAcross = 128;

/** A grid of buckets, sized so that each holds a few items. */
export function indexOf<Item extends Rect>(items: readonly Item[]): Search<Item> {
  if (items.length === 0) return () => [];
  const bounds = union(items);
  const across = Math.min(mostBucketsAcross, Math.ceil(Math.sqrt(items.length) / 2));
  const down = across * 2;
  const [stepX, stepY] = [widthOf(bounds) / across || 1, heightOf(bounds) / down || 1];
  const columnOf = (x: number): number =>
    Math.max(0, Math.min(across - 1, Math.floor((x - bounds.left) / stepX)));
  const rowOf = (y: number): number => Math.max(0, Math.min(down - 1, Math.floor((y - bounds.top) / stepY)));
  const buckets: number[][] = Array.from({ length: across * down }, () => []);
  items.forEach((item, at) => {
    for (let row = rowOf(item.top); row <= rowOf(item.bottom); row++)
      for (let column = columnOf(item.left); column <= columnOf(item.right); column++)
        buckets[row * across + column]?.push(at);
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
