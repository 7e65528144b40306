/** A line of text at the network's height: -1 is ink and 1 is paper, column by column, with a border of one pixel. */
export interface Strip {
  width: number;
  pixels: Float32Array;
}

export const pixelsPerStep = 3;

export interface Network {
  height: number;
  /** For each strip, the chance of every code at every step. Two strips cost no more than one. */
  run(strips: [Strip, Strip]): [Float32Array, Float32Array];
}

/** In pairs of like width, because the network runs both to the end of the longer. */
export function runInPairs(network: Network, strips: Strip[]): Float32Array[] {
  const order = [...strips.keys()].sort((a, b) => (strips[b]?.width ?? 0) - (strips[a]?.width ?? 0));
  const results: Float32Array[] = [];
  for (let index = 0; index < order.length; index += 2) {
    const [first, second = first] = order.slice(index, index + 2) as [number, number?];
    [results[first], results[second]] = network.run([strips[first] as Strip, strips[second] as Strip]);
  }
  return results;
}
