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
