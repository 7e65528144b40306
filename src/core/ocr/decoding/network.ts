/** A line of text at the network's height: -1 is ink and 1 is paper, column by column, with a border of one pixel. */
export interface Strip {
  width: number;
  pixels: Float32Array;
}

export const pixelsPerStep = 3;

export const maxLanes = 4;

export interface Network {
  height: number;
  /** Takes two or four strips, and gives for each the chance of every code at every step. */
  run(strips: Strip[]): Float32Array[];
}

/** In groups of like width, because the network runs them all to the end of the longest. */
export function runInGroups(network: Network, strips: Strip[]): Float32Array[] {
  const waiting = [...strips.entries()].sort(([, a], [, b]) => b.width - a.width);
  const results: Float32Array[] = [];
  while (waiting.length > 0) {
    const areAlike = (waiting[maxLanes - 1]?.[1].width ?? 0) > (waiting[0]?.[1].width ?? 0) * 0.7;
    const group = waiting.splice(0, areAlike ? maxLanes : 2);
    const lanes = group.map(([, strip]) => strip);
    const chances = network.run(lanes.length === 1 ? [...lanes, ...lanes] : lanes);
    for (const [lane, [index]] of group.entries()) results[index] = chances[lane] as Float32Array;
  }
  return results;
}
