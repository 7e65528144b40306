import { maxLanes, type Network, pixelsPerStep, type Strip } from '#core/ocr/decoding/network.ts';
import type { Layers, Lstm, Matrix } from './layers.ts';

interface Kernels {
  memory: WebAssembly.Memory;
  project(
    lanes: number,
    matrix: number,
    rows: number,
    first: number,
    firstSize: number,
    second: number,
    secondSize: number,
    output: number,
  ): void;
  lstm(
    lanes: number,
    matrix: number,
    units: number,
    input: number,
    inputSize: number,
    output: number,
    steps: number,
    reversed: number,
    scratch: number,
  ): void;
  convolve(
    lanes: number,
    filters: number,
    features: number,
    pixels: number,
    height: number,
    output: number,
  ): void;
}

const pageBytes = 65_536;
const blockRows = 16;
const [activationZero, activationRange] = [64, 63];

/** Lays a model's weights out in the kernels' memory, and runs them. */
export function createNetwork(
  module: WebAssembly.Module,
  { height, filters, column, sequence, output }: Layers,
): Network {
  const kernels = new WebAssembly.Instance(module).exports as unknown as Kernels;
  const { memory } = kernels;
  // The kernels' constants come first.
  let used = 4096;

  function allocate(bytes: number): number {
    const address = used;
    used += Math.ceil(bytes / 64) * 64;
    if (used > memory.buffer.byteLength)
      memory.grow(Math.ceil((used - memory.buffer.byteLength) / pageBytes));
    return address;
  }

  function store(bytes: Uint8Array): number {
    const address = allocate(bytes.length);
    new Uint8Array(memory.buffer).set(bytes, address);
    return address;
  }

  const loadLstm = ({ gates, reversed }: Lstm): { matrix: number; units: number; reversed: number } => ({
    matrix: store(pack(gates)),
    units: gates[0]?.rows ?? 0,
    reversed: Number(reversed),
  });
  const taps = store(packFilters(filters));
  const down = loadLstm(column);
  const across = sequence.map(loadLstm);
  const outputMatrix = store(pack([output]));
  const outputRows = Math.ceil(output.rows / blockRows) * blockRows;
  const widest = Math.max(down.units, ...across.map(({ units }) => units));
  const cells = Math.floor(height / pixelsPerStep);
  const scratch = allocate((widest * 24 + outputRows * 4) * maxLanes);
  const pooled = allocate(cells * filters.rows * maxLanes);
  const columnStates = allocate(cells * down.units * maxLanes);
  const fixedBytes = used;

  /** Returns the address of each step's summary of its column of pixels. */
  function readColumns(strips: Strip[], steps: number): number {
    const lanes = strips.length;
    const columnBytes = (height + 2) * 4;
    const images = strips.map(() => allocate((steps * pixelsPerStep + 2) * columnBytes));
    const summaries = allocate(steps * widest * lanes);
    for (const [lane, image] of images.entries()) {
      const pixels = new Float32Array(memory.buffer, image, (steps * pixelsPerStep + 2) * (height + 2));
      pixels.fill(1).set((strips[lane] as Strip).pixels.subarray(0, pixels.length));
    }
    const bytes = new Uint8Array(memory.buffer);
    const lastState = columnStates + (cells - 1) * down.units * lanes;
    for (let step = 0; step < steps; step++) {
      for (let lane = 0; lane < lanes; lane++) {
        kernels.convolve(
          lanes,
          taps,
          filters.rows,
          (images[lane] as number) + step * pixelsPerStep * columnBytes,
          height,
          pooled + lane * filters.rows,
        );
      }
      kernels.lstm(lanes, down.matrix, down.units, pooled, filters.rows, columnStates, cells, 0, scratch);
      bytes.copyWithin(summaries + step * down.units * lanes, lastState, lastState + down.units * lanes);
    }
    return summaries;
  }

  return {
    height,
    run(strips) {
      used = fixedBytes;
      const lanes = strips.length;
      const steps = Math.ceil(Math.max(...strips.map(({ width }) => width)) / pixelsPerStep);
      let [input, spare, inputSize] = [
        readColumns(strips, steps),
        allocate(steps * widest * lanes),
        down.units,
      ];
      for (const { matrix, units, reversed } of across) {
        kernels.lstm(lanes, matrix, units, input, inputSize, spare, steps, reversed, scratch);
        [input, spare, inputSize] = [spare, input, units];
      }
      const sums = new Float32Array(memory.buffer, scratch, outputRows * lanes);
      const results = strips.map(() => new Float32Array(steps * output.rows));
      for (let step = 0; step < steps; step++) {
        kernels.project(
          lanes,
          outputMatrix,
          outputRows,
          input + step * inputSize * lanes,
          inputSize,
          0,
          0,
          scratch,
        );
        for (let lane = 0; lane < lanes; lane++)
          softmax(sums, lane * outputRows, output.rows, results[lane] as Float32Array, step * output.rows);
      }
      return results;
    },
  };
}

// Below this, relative to the likeliest code, a chance counts as nothing.
const negligibleLogit = -18;

function softmax(
  sums: Float32Array,
  start: number,
  count: number,
  chances: Float32Array,
  offset: number,
): void {
  let highest = Number.NEGATIVE_INFINITY;
  for (let code = 0; code < count; code++) highest = Math.max(highest, sums[start + code] as number);
  let total = 0;
  for (let code = 0; code < count; code++) {
    const logit = (sums[start + code] as number) - highest;
    const weight = logit < negligibleLogit ? 1e-8 : Math.exp(logit);
    chances[offset + code] = weight;
    total += weight;
  }
  for (let code = 0; code < count; code++) (chances[offset + code] as number) /= total;
}

/** Stacks matrices in the layout that `project` reads. All but the first are gates, whose sums are halved. */
function pack(matrices: Matrix[]): Uint8Array {
  const { rows, inputs } = matrices[0] as Matrix;
  const blockBytes = 128 + inputs * blockRows;
  const packed = new Int8Array(Math.ceil((rows * matrices.length) / blockRows) * blockBytes);
  const factors = new Float32Array(packed.buffer);
  for (const [index, { weights, scales }] of matrices.entries()) {
    for (let row = 0; row < rows; row++) {
      const block = Math.floor((index * rows + row) / blockRows) * blockBytes;
      const place = (index * rows + row) % blockRows;
      const start = row * (inputs + 1);
      let total = 0;
      for (let input = 0; input < inputs; input++) {
        const weight = weights[start + input] as number;
        packed[block + 128 + (input >> 2) * 64 + place * 4 + (input & 3)] = weight;
        total += weight;
      }
      const scale = (scales[row] as number) * (index === 0 ? 1 : 0.5);
      factors[block / 4 + place] = scale / activationRange;
      factors[block / 4 + blockRows + place] =
        scale * ((weights[start + inputs] as number) - (total * activationZero) / activationRange);
    }
  }
  return new Uint8Array(packed.buffer);
}

function packFilters({ rows, weights, scales }: Matrix): Uint8Array {
  const packed = new Float32Array(rows * 10);
  for (let row = 0; row < rows; row++) {
    for (let tap = 0; tap < 10; tap++)
      packed[(row >> 2) * 40 + tap * 4 + (row & 3)] =
        (weights[row * 10 + tap] as number) * (scales[row] as number);
  }
  return new Uint8Array(packed.buffer);
}
