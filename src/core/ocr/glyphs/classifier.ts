import { featureCount, glyphs } from './features.ts';

/** The widths of a small network that names the character in one cell of monospaced text. */
export const layerSizes = [featureCount, 224, 128, glyphs.length];

/** For each layer, a row of weights for every input, and the biases as a last row. */
export type GlyphWeights = Float32Array[];

export function emptyWeights(): GlyphWeights {
  return layerSizes
    .slice(1)
    .map((outputs, layer) => new Float32Array(((layerSizes[layer] as number) + 1) * outputs));
}

/** The input, each hidden layer's activations, and last the chance of each glyph. */
export function activations(weights: GlyphWeights, features: Float32Array): Float32Array[] {
  const layers = [features];
  for (const [depth, matrix] of weights.entries()) {
    const input = layers[depth] as Float32Array;
    const size = layerSizes[depth + 1] as number;
    const output = matrix.slice(input.length * size);
    for (let from = 0; from < input.length; from++) {
      const value = input[from] as number;
      if (value <= 0) continue;
      for (let to = 0, at = from * size; to < size; to++, at++)
        (output[to] as number) += value * (matrix[at] as number);
    }
    layers.push(output);
  }
  const chances = layers.at(-1) as Float32Array;
  const highest = Math.max(...chances);
  let total = 0;
  for (let glyph = 0; glyph < chances.length; glyph++) {
    chances[glyph] = Math.exp((chances[glyph] as number) - highest);
    total += chances[glyph] as number;
  }
  for (let glyph = 0; glyph < chances.length; glyph++) (chances[glyph] as number) /= total;
  return layers;
}

/** Each layer is stored as its scale, a little-endian 32-bit float, and then a signed byte for each weight. */
export function packWeights(weights: GlyphWeights): Uint8Array {
  const bytes = new Int8Array(weights.reduce((size, matrix) => size + 4 + matrix.length, 0));
  let offset = 0;
  for (const matrix of weights) {
    const scale = matrix.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0) / 127;
    new DataView(bytes.buffer).setFloat32(offset, scale, true);
    bytes.set(
      matrix.map((weight) => Math.round(weight / scale)),
      offset + 4,
    );
    offset += 4 + matrix.length;
  }
  return new Uint8Array(bytes.buffer);
}

export function unpackWeights(bytes: Uint8Array): GlyphWeights {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let offset = 0;
  return emptyWeights().map((matrix) => {
    const [scale, start] = [view.getFloat32(offset, true), offset + 4];
    offset = start + matrix.length;
    return matrix.map((_, index) => view.getInt8(start + index) * scale);
  });
}
