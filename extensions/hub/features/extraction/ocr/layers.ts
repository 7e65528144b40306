import { HubError } from '#core/errors.ts';
import type { ByteReader } from './byte-reader.ts';

/** Each row is its weights and then its bias, all to be multiplied by the row's scale. */
export interface Matrix {
  rows: number;
  inputs: number;
  weights: Int8Array;
  scales: Float64Array;
}

export interface Lstm {
  /** The candidate, then the input, forget and output gates. */
  gates: Matrix[];
  reversed: boolean;
}

/** The one shape that Tesseract's published models have, whatever their sizes. */
export interface Layers {
  height: number;
  filters: Matrix;
  /** Reads each column from top to bottom. */
  column: Lstm;
  sequence: Lstm[];
  output: Matrix;
}

interface Leaf {
  type: string;
  sizes: number[];
  matrices: Matrix[];
  reversed: boolean;
}

const containers = ['Series', 'XYTranspose', 'RTLReversed'];
const hasLearningRates = 64;
const [integerWeights, adamState, doubleWeights] = [1, 4, 128];
const expectedShape =
  /^Input\(1,\d+,0,1\) Convolve\(1,1\) Tanh\(\) Maxpool\(3,3\) SummLSTM\(\)( LSTM\(\))+ Softmax\(\)$/;

export function readLayers(reader: ByteReader): Layers {
  const leaves = readLayer(reader, false);
  if (!expectedShape.test(leaves.map(({ type, sizes }) => `${type}(${sizes})`).join(' ')))
    throw unusualNetwork();
  const [input, , convolution, , ...rest] = leaves as [Leaf, Leaf, Leaf, Leaf, ...Leaf[]];
  const output = rest.pop()?.matrices[0] as Matrix;
  const [column, ...sequence] = rest.map(({ matrices, reversed }) => ({ gates: matrices, reversed })) as [
    Lstm,
    ...Lstm[],
  ];
  const filters = convolution.matrices[0] as Matrix;

  // The kernels trust these sizes.
  let inputs = filters.rows;
  for (const { gates } of [column, ...sequence]) {
    const units = gates[0]?.rows ?? 0;
    if (
      inputs % 4 ||
      units % 4 ||
      gates.some((gate) => gate.rows !== units || gate.inputs !== inputs + units)
    )
      throw unusualNetwork();
    inputs = units;
  }
  const height = input.sizes[1] ?? 0;
  if (output.inputs !== inputs || filters.inputs !== 9 || height < 12 || height > 256) throw unusualNetwork();
  return { height, filters, column, sequence, output };
}

function unusualNetwork(): HubError {
  return new HubError(
    'unsupported',
    "The model's network is of a kind that SmrtHub cannot run. Use one from tessdata, tessdata_best or tessdata_fast.",
  );
}

function readLayer(reader: ByteReader, reversed: boolean): Leaf[] {
  if (reader.byte() !== 0) throw unusualNetwork();
  const type = reader.text();
  const training = reader.byte() === 1;
  reader.byte();
  const flags = reader.integer();
  // Input, output and weight counts, then a name; the matrices say the same.
  reader.bytes(12);
  reader.text();

  if (containers.includes(type)) {
    const leaves: Leaf[] = [];
    for (let count = reader.integer(); count > 0; count--)
      leaves.push(...readLayer(reader, type === 'RTLReversed' || reversed));
    if (flags & hasLearningRates) reader.bytes(reader.integer() * 4);
    return leaves;
  }
  const leaf = (sizeCount: number, matrixCount: number): Leaf[] => {
    const sizes = Array.from({ length: sizeCount }, reader.integer);
    const matrices = Array.from({ length: matrixCount }, () => readMatrix(reader, training));
    return [{ type, sizes: type.endsWith('LSTM') ? [] : sizes.slice(0, 4), matrices, reversed }];
  };
  if (type === 'Input') return leaf(5, 0);
  if (type === 'Convolve' || type === 'Maxpool') return leaf(2, 0);
  if (type === 'LSTM' || type === 'SummLSTM') return leaf(1, 4);
  if (type === 'Tanh' || type === 'Softmax') return leaf(0, 1);
  throw unusualNetwork();
}

function readMatrix(reader: ByteReader, training: boolean): Matrix {
  const mode = reader.byte();
  if (!(mode & doubleWeights)) throw unusualNetwork();
  const [rows, columns] = [reader.integer(), reader.integer()];
  // Each array starts with the value of an empty cell.
  if (mode & integerWeights) {
    const weights = new Int8Array(reader.bytes(1 + rows * columns).subarray(1));
    // There may be more scales than rows, as padding.
    const scales = new Float64Array(new Uint8Array(reader.bytes(reader.integer() * 8)).buffer);
    if (scales.length < rows) throw unusualNetwork();
    return { rows, inputs: columns - 1, weights, scales };
  }
  const arrayBytes = (1 + rows * columns) * 8;
  const values = new Float64Array(new Uint8Array(reader.bytes(arrayBytes)).buffer, 8);
  if (training) reader.bytes((arrayBytes + 8) * (mode & adamState ? 2 : 1));
  const scales = Float64Array.from(
    { length: rows },
    (_, row) =>
      values
        .subarray(row * columns, (row + 1) * columns)
        .reduce((most, value) => Math.max(most, Math.abs(value)), 1e-9) / 127,
  );
  const weights = Int8Array.from(values, (value, index) =>
    Math.round(value / (scales[Math.floor(index / columns)] as number)),
  );
  return { rows, inputs: columns - 1, weights, scales };
}
