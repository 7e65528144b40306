// AssemblyScript, compiled to WebAssembly by the build: the layers of PP-OCR's convolutional networks. A tensor is
// 32-bit floats, row by row, with each pixel's channels together. Sizes and strides are in bytes.

/**
 * Stores `x * clamp(x * slope + offset, 0, 1) * scale + shift`, which covers no activation, ReLU and hard swish.
 * `activation` holds those four numbers, and then 0 and 1, each as a vector.
 */
function activate(address: usize, x: v128, activation: usize): void {
  const gate = f32x4.relaxed_madd(x, v128.load(activation), v128.load(activation, 16));
  const clamped = f32x4.relaxed_min(
    f32x4.relaxed_max(gate, v128.load(activation, 64)),
    v128.load(activation, 80),
  );
  v128.store(
    address,
    f32x4.relaxed_madd(f32x4.mul(x, clamped), v128.load(activation, 32), v128.load(activation, 48)),
  );
}

/**
 * One output row of a convolution, four pixels and eight channels at a time; it writes up to three pixels too many.
 * A pixel's inputs are `runs` runs of `runSize` bytes, `rowSize` apart. For every eight channels, `weights` has eight
 * biases and then eight weights for each input.
 */
export function convolveRow(
  input: usize,
  pixelStride: usize,
  runs: usize,
  runSize: usize,
  rowSize: usize,
  weights: usize,
  activation: usize,
  output: usize,
  outputStride: usize,
  pixels: usize,
): void {
  // This many pixels stay in the nearest cache while all the weights pass by.
  for (let first: usize = 0; first < pixels; first += 16) {
    const last = min(first + 16, pixels);
    for (let channel: usize = 0; channel < outputStride; channel += 32) {
      const block = weights + (channel >> 5) * (32 + runs * runSize * 8);
      for (let pixel = first; pixel < last; pixel += 4) {
        let a0 = v128.load(block);
        let a1 = v128.load(block, 16);
        let b0 = a0;
        let b1 = a1;
        let c0 = a0;
        let c1 = a1;
        let d0 = a0;
        let d1 = a1;
        let weight = block + 32;
        for (let run: usize = 0; run < runs; run++) {
          let at = input + pixel * pixelStride + run * rowSize;
          const end = at + runSize;
          do {
            const low = v128.load(weight);
            const high = v128.load(weight, 16);
            let x = v128.load32_splat(at);
            a0 = f32x4.relaxed_madd(x, low, a0);
            a1 = f32x4.relaxed_madd(x, high, a1);
            x = v128.load32_splat(at + pixelStride);
            b0 = f32x4.relaxed_madd(x, low, b0);
            b1 = f32x4.relaxed_madd(x, high, b1);
            x = v128.load32_splat(at + pixelStride * 2);
            c0 = f32x4.relaxed_madd(x, low, c0);
            c1 = f32x4.relaxed_madd(x, high, c1);
            x = v128.load32_splat(at + pixelStride * 3);
            d0 = f32x4.relaxed_madd(x, low, d0);
            d1 = f32x4.relaxed_madd(x, high, d1);
            weight += 32;
            at += 4;
          } while (at < end);
        }
        const target = output + pixel * outputStride + channel;
        activate(target, a0, activation);
        activate(target + 16, a1, activation);
        activate(target + outputStride, b0, activation);
        activate(target + outputStride + 16, b1, activation);
        activate(target + outputStride * 2, c0, activation);
        activate(target + outputStride * 2 + 16, c1, activation);
        activate(target + outputStride * 3, d0, activation);
        activate(target + outputStride * 3 + 16, d1, activation);
      }
    }
  }
}

/**
 * One output row of a convolution that filters each channel alone, two pixels and sixteen channels at a time; it may
 * write one pixel too many. For every sixteen channels, `weights` has the biases and then the weights of each tap.
 */
export function convolveDepthwiseRow(
  input: usize,
  pixelStride: usize,
  side: usize,
  rowSize: usize,
  weights: usize,
  activation: usize,
  output: usize,
  pixelSize: usize,
  pixels: usize,
): void {
  for (let pixel: usize = 0; pixel < pixels; pixel += 2) {
    let weight = weights;
    for (let channel: usize = 0; channel < pixelSize; channel += 64) {
      let a0 = v128.load(weight);
      let a1 = v128.load(weight, 16);
      let a2 = v128.load(weight, 32);
      let a3 = v128.load(weight, 48);
      let b0 = a0;
      let b1 = a1;
      let b2 = a2;
      let b3 = a3;
      weight += 64;
      for (let row: usize = 0; row < side; row++) {
        let at = input + pixel * pixelStride + row * rowSize + channel;
        const end = weight + side * 64;
        do {
          const next = at + pixelStride;
          let factor = v128.load(weight);
          a0 = f32x4.relaxed_madd(v128.load(at), factor, a0);
          b0 = f32x4.relaxed_madd(v128.load(next), factor, b0);
          factor = v128.load(weight, 16);
          a1 = f32x4.relaxed_madd(v128.load(at, 16), factor, a1);
          b1 = f32x4.relaxed_madd(v128.load(next, 16), factor, b1);
          factor = v128.load(weight, 32);
          a2 = f32x4.relaxed_madd(v128.load(at, 32), factor, a2);
          b2 = f32x4.relaxed_madd(v128.load(next, 32), factor, b2);
          factor = v128.load(weight, 48);
          a3 = f32x4.relaxed_madd(v128.load(at, 48), factor, a3);
          b3 = f32x4.relaxed_madd(v128.load(next, 48), factor, b3);
          weight += 64;
          at += pixelSize;
        } while (weight < end);
      }
      const target = output + pixel * pixelSize + channel;
      activate(target, a0, activation);
      activate(target + 16, a1, activation);
      activate(target + 32, a2, activation);
      activate(target + 48, a3, activation);
      activate(target + pixelSize, b0, activation);
      activate(target + pixelSize + 16, b1, activation);
      activate(target + pixelSize + 32, b2, activation);
      activate(target + pixelSize + 48, b3, activation);
    }
  }
}

/** Adds every pixel of a tensor to the one pixel at `sums`. */
export function sumPixels(tensor: usize, pixelSize: usize, pixels: usize, sums: usize): void {
  for (let at = tensor; at < tensor + pixels * pixelSize; at += pixelSize)
    for (let channel: usize = 0; channel < pixelSize; channel += 16)
      v128.store(sums + channel, f32x4.add(v128.load(sums + channel), v128.load(at + channel)));
}

/** Multiplies every pixel of a tensor by the one pixel at `factors`. */
export function scalePixels(tensor: usize, pixelSize: usize, pixels: usize, factors: usize): void {
  for (let at = tensor; at < tensor + pixels * pixelSize; at += pixelSize)
    for (let channel: usize = 0; channel < pixelSize; channel += 16)
      v128.store(at + channel, f32x4.mul(v128.load(at + channel), v128.load(factors + channel)));
}

/** Adds a row of pixels to another, each to `2 ** doublings` neighbours. */
export function addRow(
  source: usize,
  pixelSize: usize,
  doublings: usize,
  target: usize,
  targetStride: usize,
  pixels: usize,
): void {
  for (let pixel: usize = 0; pixel < pixels; pixel++) {
    const from = source + (pixel >> doublings) * pixelSize;
    const to = target + pixel * targetStride;
    for (let channel: usize = 0; channel < pixelSize; channel += 16)
      v128.store(to + channel, f32x4.add(v128.load(to + channel), v128.load(from + channel)));
  }
}
