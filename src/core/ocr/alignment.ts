/** The places of two items that stand for each other. One is missing where a sequence has an item that the other lacks. */
export type Pairing = [first: number | undefined, second: number | undefined];

const unpairedCost = 1;

/** The cheapest way to pair two sequences in order, by edit distance. `costOf` gives 1 for items that differ. */
export function aligned<First, Second>(
  first: First[],
  second: Second[],
  costOf: (one: First, other: Second) => number,
  unpairedFirst: (one: First) => number = () => unpairedCost,
): Pairing[] {
  const stride = second.length + 1;
  const costs = new Float64Array((first.length + 1) * stride);
  const waysInto = (row: number, column: number): number[] => [
    row > 0 && column > 0
      ? (costs[(row - 1) * stride + column - 1] as number) +
        costOf(first[row - 1] as First, second[column - 1] as Second)
      : Infinity,
    row > 0
      ? (costs[(row - 1) * stride + column] as number) + unpairedFirst(first[row - 1] as First)
      : Infinity,
    column > 0 ? (costs[row * stride + column - 1] as number) + unpairedCost : Infinity,
  ];
  for (let at = 1; at < costs.length; at++)
    costs[at] = Math.min(...waysInto(Math.floor(at / stride), at % stride));

  const pairings: Pairing[] = [];
  for (let [row, column] = [first.length, second.length]; row > 0 || column > 0; ) {
    const way = waysInto(row, column).indexOf(costs[row * stride + column] as number);
    pairings.push([way === 2 ? undefined : --row, way === 1 ? undefined : --column]);
  }
  return pairings.reverse();
}
