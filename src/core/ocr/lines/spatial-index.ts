import type { Rect } from '../../documents/ink.ts';

/** Finds the items that overlap an area without trying them all. */
export function spatialIndex<Item extends Rect>(items: Item[], cellSide: number): (area: Rect) => Item[] {
  const cells = new Map<number, Item[]>();

  function eachCell({ left, top, right, bottom }: Rect, visit: (key: number) => void): void {
    for (let row = Math.max(0, Math.floor(top / cellSide)); row <= bottom / cellSide; row++) {
      for (let column = Math.max(0, Math.floor(left / cellSide)); column <= right / cellSide; column++)
        visit(row * 32_768 + column);
    }
  }

  for (const item of items) eachCell(item, (key) => cells.get(key)?.push(item) ?? cells.set(key, [item]));

  return (area) => {
    const found = new Set<Item>();
    eachCell(area, (key) => {
      for (const item of cells.get(key) ?? []) {
        if (
          item.left < area.right &&
          item.right > area.left &&
          item.top < area.bottom &&
          item.bottom > area.top
        )
          found.add(item);
      }
    });
    return [...found];
  };
}
