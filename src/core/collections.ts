export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;
}

export function sum<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((total, item) => total + measure(item), 0);
}

export function count<Item>(items: readonly Item[], test: (item: Item) => unknown): number {
  return sum(items, (item) => (test(item) ? 1 : 0));
}

/** Returns the fraction of items that pass the test. */
export function share<Item>(items: readonly Item[], test: (item: Item) => unknown): number {
  return count(items, test) / Math.max(1, items.length);
}

export function minBy<Item>(items: readonly Item[], measure: (item: Item) => number): Item | undefined {
  let best: Item | undefined;
  let lowest = Infinity;
  for (const item of items) {
    const value = measure(item);
    if (value < lowest) [best, lowest] = [item, value];
  }
  return best;
}

/** Returns each item paired with the next one. */
export function pairs<Item>(items: readonly Item[]): [Item, Item][] {
  return items.slice(1).map((item, at) => [items[at] as Item, item]);
}

/** A non-empty array. */
export type Group<Item> = [Item, ...Item[]];

export const lastOf = <Item>(group: Group<Item>): Item => group[group.length - 1] as Item;

/** Splits a list into runs of consecutive items. `belongs` says whether an item continues the current run. */
export function runsOf<Item>(
  items: readonly Item[],
  belongs: (item: Item, previous: Item, run: Group<Item>) => unknown,
): Group<Item>[] {
  const runs: Group<Item>[] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && belongs(item, lastOf(run), run)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** Finds the connected components of a graph. `linked` must be symmetric. */
export function components<Item>(items: readonly Item[], linked: (item: Item) => Item[]): Group<Item>[] {
  const unseen = new Set(items);
  const found: Group<Item>[] = [];
  for (const first of unseen) {
    unseen.delete(first);
    const group: Group<Item> = [first];
    for (const item of group) for (const other of linked(item)) if (unseen.delete(other)) group.push(other);
    found.push(group);
  }
  return found;
}

/** Counts the sorted values below `value`, by binary search. */
export function countBelow(ascending: readonly number[], value: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ascending[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
