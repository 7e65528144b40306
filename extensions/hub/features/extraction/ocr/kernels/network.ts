// AssemblyScript, compiled to WebAssembly by the build. The kernels work on two or four lanes at once, so
// that each weight is fetched once for several readings. An activation x in [-1, 1] is the byte 64 + 63x: the dot product
// instruction gives the same result on every processor only for 7-bit operands.

// V8 would rebuild each literal vector in every turn of a loop; a load is one instruction.
const constants = memory.data<f32>([-3.65, 3.65, 105, 945, 15, 420, 0.5, 63, 12582976, -100, 100, -1e9], 16);

function constant(index: usize): v128 {
  return v128.load32_splat(constants + index * 4);
}

/** Lambert's continued fraction, within 0.0014: a tenth of the step between two activations. */
function tanh(input: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(input, constant(0)), constant(1));
  const square = f32x4.mul(x, x);
  const above = f32x4.add(f32x4.mul(f32x4.add(square, constant(2)), square), constant(3));
  const below = f32x4.add(
    f32x4.mul(f32x4.add(f32x4.mul(square, constant(4)), constant(5)), square),
    constant(3),
  );
  return f32x4.div(f32x4.mul(above, x), below);
}

/** The logistic function of twice the input; the packed weights hold the factor. */
function gate(address: usize): v128 {
  const half = constant(6);
  return f32x4.add(f32x4.mul(tanh(v128.load(address)), half), half);
}

function storeActivations(address: usize, values: v128): void {
  // Adding 1.5 * 2^23 + 64 leaves the rounded integer in the low bits.
  const rounded = i32x4.shr_u(i32x4.shl(f32x4.add(f32x4.mul(values, constant(7)), constant(8)), 24), 24);
  const halves = i16x8.narrow_i32x4_s(rounded, rounded);
  v128.store32_lane(address, i8x16.narrow_i16x8_s(halves, halves), 0);
}

function storeSums(address: usize, sums: v128, factors: usize): void {
  v128.store(
    address,
    f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(sums), v128.load(factors)), v128.load(factors, 64)),
  );
}

/**
 * Multiplies a packed matrix by `first` and `second` joined end to end, into `rows` floats a lane. A block of 16
 * rows is 16 scales, 16 biases, then 64 bytes of weights for every four inputs.
 */
export function project(
  lanes: usize,
  matrix: usize,
  rows: usize,
  first: usize,
  firstSize: usize,
  second: usize,
  secondSize: usize,
  output: usize,
): void {
  const blockBytes: usize = 128 + (firstSize + secondSize) * 16;
  // A block stays in the nearest cache while every pair of lanes uses it.
  for (let turn: usize = 0; turn < ((rows / 16) * lanes) / 2; turn++) {
    const lane = (turn * 2) & (lanes - 1);
    const row = ((turn * 2) >> ctz(lanes)) * 16;
    const factors = matrix + (row / 16) * blockBytes;
    let weights = factors + 128;
    let a0 = i32x4.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    let input = first + lane * firstSize;
    let size = firstSize;
    for (let part = 0; part < 2; part++) {
      for (const end = input + size; input < end; input += 4) {
        const a = v128.load32_splat(input);
        const b = v128.load32_splat(input + size);
        let four = v128.load(weights);
        a0 = i32x4.relaxed_dot_i8x16_i7x16_add_s(four, a, a0);
        b0 = i32x4.relaxed_dot_i8x16_i7x16_add_s(four, b, b0);
        four = v128.load(weights, 16);
        a1 = i32x4.relaxed_dot_i8x16_i7x16_add_s(four, a, a1);
        b1 = i32x4.relaxed_dot_i8x16_i7x16_add_s(four, b, b1);
        four = v128.load(weights, 32);
        a2 = i32x4.relaxed_dot_i8x16_i7x16_add_s(four, a, a2);
        b2 = i32x4.relaxed_dot_i8x16_i7x16_add_s(four, b, b2);
        four = v128.load(weights, 48);
        a3 = i32x4.relaxed_dot_i8x16_i7x16_add_s(four, a, a3);
        b3 = i32x4.relaxed_dot_i8x16_i7x16_add_s(four, b, b3);
        weights += 64;
      }
      input = second + lane * secondSize;
      size = secondSize;
    }
    const laneA = output + (lane * rows + row) * 4;
    const laneB = laneA + rows * 4;
    storeSums(laneA, a0, factors);
    storeSums(laneA + 16, a1, factors + 16);
    storeSums(laneA + 32, a2, factors + 32);
    storeSums(laneA + 48, a3, factors + 48);
    storeSums(laneB, b0, factors);
    storeSums(laneB + 16, b1, factors + 16);
    storeSums(laneB + 32, b2, factors + 32);
    storeSums(laneB + 48, b3, factors + 48);
  }
}

/** Runs an LSTM over a sequence. The matrix has the candidate's rows, then the input, forget and output gates'. */
export function lstm(
  lanes: usize,
  matrix: usize,
  units: usize,
  input: usize,
  inputSize: usize,
  output: usize,
  steps: usize,
  reversed: bool,
  scratch: usize,
): void {
  const gateBytes = units * 4;
  const state = scratch + gateBytes * 4 * lanes;
  let previous = state + gateBytes * lanes;
  memory.fill(state, 0, gateBytes * lanes);
  memory.fill(previous, 64, units * lanes);
  for (let count: usize = 0; count < steps; count++) {
    const step = reversed ? steps - 1 - count : count;
    project(lanes, matrix, units * 4, input + step * inputSize * lanes, inputSize, previous, units, scratch);
    previous = output + step * units * lanes;
    for (let lane: usize = 0; lane < lanes; lane++) {
      for (let unit: usize = 0; unit < units; unit += 4) {
        const sums = scratch + lane * gateBytes * 4 + unit * 4;
        const cell = state + lane * gateBytes + unit * 4;
        const added = f32x4.mul(tanh(v128.load(sums)), gate(sums + gateBytes));
        const kept = f32x4.add(f32x4.mul(v128.load(cell), gate(sums + gateBytes * 2)), added);
        v128.store(cell, f32x4.pmin(f32x4.pmax(kept, constant(9)), constant(10)));
        storeActivations(previous + lane * units + unit, f32x4.mul(tanh(kept), gate(sums + gateBytes * 3)));
      }
    }
  }
}

/**
 * A 3 by 3 convolution with 3 by 3 max pooling, for one lane of one step. `pixels` are floats, column by column,
 * with a border of one. `filters` are ten vectors (nine taps and a bias) for every four features.
 */
export function convolve(
  lanes: usize,
  filters: usize,
  features: usize,
  pixels: usize,
  height: usize,
  output: usize,
): void {
  const column = (height + 2) * 4;
  for (let feature: usize = 0; feature < features; feature += 4) {
    const taps = filters + feature * 40;
    for (let cell: usize = 0; cell < height / 3; cell++) {
      let highest = constant(11);
      for (let x: usize = 0; x < 3; x++) {
        for (let y: usize = 0; y < 3; y++) {
          const corner = pixels + x * column + (cell * 3 + y) * 4;
          const left = tapColumn(taps, corner);
          const sides = f32x4.add(left, tapColumn(taps + 96, corner + column * 2));
          highest = f32x4.pmax(highest, f32x4.add(sides, tapColumn(taps + 48, corner + column)));
        }
      }
      // tanh rises with its input, so it can wait until after the pooling.
      storeActivations(
        output + cell * features * lanes + feature,
        tanh(f32x4.add(highest, v128.load(taps, 144))),
      );
    }
  }
}

function tapColumn(taps: usize, pixels: usize): v128 {
  const upper = f32x4.mul(v128.load(taps), v128.load32_splat(pixels));
  const middle = f32x4.mul(v128.load(taps, 16), v128.load32_splat(pixels, 4));
  return f32x4.add(f32x4.add(upper, middle), f32x4.mul(v128.load(taps, 32), v128.load32_splat(pixels, 8)));
}
