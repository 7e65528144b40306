/** The value that a share of the others lie below; 0 for none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return (
    Float64Array.from(values).sort()[Math.min(values.length - 1, Math.floor(values.length * share))] ?? 0
  );
}

/** The same, for counts by value. */
export function histogramQuantile(counts: ArrayLike<number>, share: number): number {
  let remaining = 0;
  for (let value = 0; value < counts.length; value++) remaining += (counts[value] as number) * share;
  for (let value = 0; value < counts.length; value++) {
    remaining -= counts[value] as number;
    if (remaining <= 1e-6 && counts[value]) return value;
  }
  return 0;
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

export function best<Item>(items: Iterable<Item>, score: (item: Item) => number): Item | undefined {
  let [winner, highest]: [Item | undefined, number] = [undefined, Number.NEGATIVE_INFINITY];
  for (const item of items) {
    const value = score(item);
    if (value > highest) [winner, highest] = [item, value];
  }
  return winner;
}
