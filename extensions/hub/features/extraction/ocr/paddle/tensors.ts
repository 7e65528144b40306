// Tensors in the memory of the convolution kernels, and the operations on them.
import type { Layer } from './layers.ts';

type Kernels = Record<
  'convolveRow' | 'convolveDepthwiseRow' | 'sumPixels' | 'scalePixels' | 'addRow',
  (...sizes: number[]) => void
> & { memory: WebAssembly.Memory };

export interface Tensor {
  address: number;
  height: number;
  width: number;
  /** Rounded up to a multiple of eight, except in a network's input. */
  channels: number;
}

/** A layer whose weights are in the kernels' memory. */
export interface LoadedLayer extends Omit<Layer, 'weights' | 'biases' | 'activation'> {
  weights: number;
  activation: number;
}

export interface Tensors {
  load(layer: Layer): LoadedLayer;
  /** Filled with zeros. */
  create(height: number, width: number, channels: number): Tensor;
  free(...tensors: Tensor[]): void;
  /** Valid until the next tensor is made. */
  values(tensor: Tensor): Float32Array;
  /** Pads with zeros, so that only the stride changes the size. Frees the input unless told to keep it. */
  convolve(input: Tensor, layer: LoadedLayer, keepInput?: boolean): Tensor;
  /** The mean of each channel, as one pixel. */
  mean(tensor: Tensor): Tensor;
  /** Multiplies each channel, in place, by that of one pixel. */
  scale(tensor: Tensor, factors: Tensor): void;
  /** Adds `source`, enlarged to the size of `target`, to its channels from `firstChannel` on. */
  add(target: Tensor, source: Tensor, firstChannel?: number): void;
}

const [floatBytes, pageBytes] = [4, 65_536];
// The kernels read and write a few pixels past a tensor's end.
const sparePixels = 8;
// Smaller weights would give denormal numbers, which some processors take a hundred times as long over.
const negligible = 1e-12;

const roundedUp = (value: number, step: number): number => Math.ceil(value / step) * step;

export function createTensors(module: WebAssembly.Module): Tensors {
  const kernels = new WebAssembly.Instance(module).exports as unknown as Kernels;
  const { memory } = kernels;
  /** In order of address. */
  const used = [{ address: 0, end: 1024 }];

  function allocate(bytes: number): number {
    const size = roundedUp(bytes, 64);
    const before = used.findIndex(({ end }, index) => (used[index + 1]?.address ?? Infinity) - end >= size);
    const address = used[before]?.end as number;
    used.splice(before + 1, 0, { address, end: address + size });
    const missing = address + size - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / pageBytes) + 64);
    return address;
  }

  function store(floats: ArrayLike<number>): number {
    const address = allocate(floats.length * floatBytes);
    new Float32Array(memory.buffer, address).set(floats);
    return address;
  }

  const uninitialised = (height: number, width: number, channels: number): Tensor => ({
    address: allocate((height * width + sparePixels) * channels * floatBytes),
    height,
    width,
    channels,
  });
  const values = ({ address, height, width, channels }: Tensor): Float32Array =>
    new Float32Array(memory.buffer, address, height * width * channels);

  function create(height: number, width: number, channels: number): Tensor {
    const tensor = uninitialised(height, width, channels);
    values(tensor).fill(0);
    return tensor;
  }

  function free(...tensors: Tensor[]): void {
    for (const tensor of tensors)
      used.splice(
        used.findIndex(({ address }) => address === tensor.address),
        1,
      );
  }

  function padded(tensor: Tensor, rows: number, columns: number): Tensor {
    const { height, width, channels } = tensor;
    const result = uninitialised(height + rows * 2, width + columns * 2, channels);
    const bytes = new Uint8Array(memory.buffer);
    const [pixelSize, rowSize] = [channels * floatBytes, width * channels * floatBytes];
    let end = result.address;
    for (let y = 0; y < height; y++) {
      const start = result.address + ((y + rows) * result.width + columns) * pixelSize;
      bytes
        .fill(0, end, start)
        .copyWithin(start, tensor.address + y * rowSize, tensor.address + (y + 1) * rowSize);
      end = start + rowSize;
    }
    bytes.fill(0, end, result.address + result.height * result.width * pixelSize);
    return result;
  }

  function convolve(given: Tensor, layer: LoadedLayer, keepInput = false): Tensor {
    const {
      kernel: [rows, columns],
      stride,
      weights,
      activation,
    } = layer;
    const input = columns > 1 ? padded(given, rows >> 1, columns >> 1) : given;
    if (input !== given && !keepInput) free(given);
    const output = uninitialised(
      Math.ceil(given.height / stride[0]),
      Math.ceil(given.width / stride[1]),
      roundedUp(layer.outputs, 8),
    );
    const [inputSize, outputSize] = [input.channels * floatBytes, output.channels * floatBytes];
    const rowSize = input.width * inputSize;
    const [count, pixels] = [output.height, output.width];
    for (let y = 0; y < count; y++) {
      const [from, to] = [input.address + y * stride[0] * rowSize, output.address + y * pixels * outputSize];
      if (layer.isDepthwise)
        kernels.convolveDepthwiseRow(
          from,
          inputSize * stride[1],
          rows,
          rowSize,
          weights,
          activation,
          to,
          outputSize,
          pixels,
        );
      else
        kernels.convolveRow(
          from,
          inputSize * stride[1],
          rows,
          inputSize * columns,
          rowSize,
          weights,
          activation,
          to,
          outputSize,
          pixels,
        );
    }
    if (input !== given || !keepInput) free(input);
    return output;
  }

  return {
    create,
    free,
    values,
    convolve,
    load({ weights, biases, activation: { slope, offset, scale, shift }, ...shape }) {
      return {
        ...shape,
        weights: store(packed(shape, weights, biases)),
        activation: store(
          [slope, offset, scale, shift, 0, 1].flatMap((value) => [value, value, value, value]),
        ),
      };
    },
    mean(tensor) {
      const [sums, pixels] = [create(1, 1, tensor.channels), tensor.height * tensor.width];
      kernels.sumPixels(tensor.address, tensor.channels * floatBytes, pixels, sums.address);
      values(sums).set(values(sums).map((sum) => sum / pixels));
      return sums;
    },
    scale({ address, height, width, channels }, factors) {
      kernels.scalePixels(address, channels * floatBytes, height * width, factors.address);
    },
    add(target, source, firstChannel = 0) {
      const doublings = Math.log2(target.width / source.width);
      const [sourceSize, targetSize] = [source.channels * floatBytes, target.channels * floatBytes];
      for (let y = 0; y < target.height; y++)
        kernels.addRow(
          source.address + (y >> doublings) * source.width * sourceSize,
          sourceSize,
          doublings,
          target.address + y * target.width * targetSize + firstChannel * floatBytes,
          targetSize,
          target.width,
        );
    },
  };
}

/** The weights in the order in which the kernels read them, with zeros for the channels that are only padding. */
function packed(
  { inputs, outputs, kernel, isDepthwise }: Pick<Layer, 'inputs' | 'outputs' | 'kernel' | 'isDepthwise'>,
  weights: Float32Array,
  biases: Float32Array,
): Float32Array {
  const [lanes, taps] = [isDepthwise ? 16 : 8, kernel[0] * kernel[1]];
  const channels = inputs === 1 ? 1 : roundedUp(inputs, 8);
  const blockSize = (1 + taps * channels) * lanes;
  const result = new Float32Array(Math.ceil(outputs / lanes) * blockSize);
  for (let output = 0, at = 0; output < outputs; output++) {
    const start = Math.floor(output / lanes) * blockSize + (output % lanes);
    result[start] = biases[output] as number;
    for (let input = 0; input < inputs; input++)
      for (let tap = 0; tap < taps; tap++, at++)
        if (Math.abs(weights[at] as number) > negligible)
          result[start + (1 + tap * channels + input) * lanes] = weights[at] as number;
  }
  return result;
}
