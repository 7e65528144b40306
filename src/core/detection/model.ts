import type { TypeId } from './types.ts';

/** The model's output classes, in order. Other types are detected by syntax rules alone. */
export const modelTypes: readonly TypeId[] = [
  'text.plain',
  'code.python',
  'code.javascript',
  'code.typescript',
  'code.java',
  'code.c',
  'code.cpp',
  'code.csharp',
  'code.go',
  'code.rust',
  'code.ruby',
  'code.php',
  'code.shell',
  'code.powershell',
  'code.sql',
  'code.kotlin',
  'code.swift',
  'code.lua',
  'code.css',
  'code.dockerfile',
  'markup.html',
  'markup.xml',
  'markup.svg',
  'markup.markdown',
  'data.json',
  'data.yaml',
  'data.toml',
  'data.ini',
];

export const hiddenSize = 32;

/** A network with one hidden layer, whose input is the set of known features that a text has. */
export interface Model {
  /** The hashes of the known features, ascending. */
  vocabulary: Int32Array;
  /** `hiddenSize` weights for each feature, in units of `scale`. */
  embeddings: Int8Array;
  scale: number;
  /** For each type, `hiddenSize` weights and a bias. */
  output: Float32Array;
}

const headerBytes = 8;
const outputLength = modelTypes.length * (hiddenSize + 1);

/** The file holds the number of features, the scale, then the output, vocabulary and embeddings. */
export function encodeModel({ vocabulary, embeddings, scale, output }: Model): ArrayBufferView[] {
  return [Int32Array.of(vocabulary.length), Float32Array.of(scale), output, vocabulary, embeddings];
}

/** Decodes a model without copying, so the bytes must be aligned to four bytes. */
export function decodeModel({ buffer, byteOffset, byteLength }: Uint8Array): Model {
  const header = new DataView(buffer, byteOffset, byteLength);
  const count = byteLength < headerBytes ? 0 : header.getInt32(0, true);
  if (byteLength !== headerBytes + outputLength * 4 + count * (4 + hiddenSize))
    throw new RangeError('The file type model has the wrong size.');
  const vocabularyAt = byteOffset + headerBytes + outputLength * 4;
  return {
    scale: header.getFloat32(4, true),
    output: new Float32Array(buffer, byteOffset + headerBytes, outputLength),
    vocabulary: new Int32Array(buffer, vocabularyAt, count),
    embeddings: new Int8Array(buffer, vocabularyAt + count * 4, count * hiddenSize),
  };
}

/** The probability of each of `modelTypes`. */
export function predict(
  { vocabulary, embeddings, scale, output }: Model,
  features: Int32Array,
): Float32Array {
  const hidden = new Float32Array(hiddenSize);
  let known = 0;
  for (const feature of features) {
    const row = rowOf(vocabulary, feature);
    if (row < 0) continue;
    known++;
    for (let unit = 0; unit < hiddenSize; unit++)
      hidden[unit] = (hidden[unit] as number) + (embeddings[row * hiddenSize + unit] as number);
  }
  const factor = scale * inputWeight(known);
  return probabilitiesOf(
    output,
    hidden.map((sum) => Math.max(0, sum * factor)),
  );
}

/** Scales the input so that confidence grows with the square root of the number of features. */
export function inputWeight(featureCount: number): number {
  return 1 / Math.sqrt(featureCount + 20);
}

export function probabilitiesOf(output: Float32Array, hidden: Float32Array): Float32Array {
  const scores = new Float32Array(modelTypes.length);
  let best = Number.NEGATIVE_INFINITY;
  for (let type = 0; type < scores.length; type++) {
    const row = type * (hiddenSize + 1);
    let score = output[row + hiddenSize] as number;
    for (let unit = 0; unit < hiddenSize; unit++)
      score += (output[row + unit] as number) * (hidden[unit] as number);
    scores[type] = score;
    best = Math.max(best, score);
  }
  const odds = scores.map((score) => Math.exp(score - best));
  const total = odds.reduce((sum, each) => sum + each, 0);
  return odds.map((each) => each / total);
}

function rowOf(vocabulary: Int32Array, feature: number): number {
  let [low, high] = [0, vocabulary.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((vocabulary[middle] as number) < feature) low = middle + 1;
    else high = middle;
  }
  return vocabulary[low] === feature ? low : -1;
}
