// PP-LCNetV3, the convolutional network with which both of PP-OCRv4's models begin.
import type { GreyPicture } from '#core/documents/ink.ts';
import type { Layer } from './layers.ts';
import type { LoadedLayer, Tensor, Tensors } from './tensors.ts';

/** The first layer, then fourteen blocks of two layers, and two squeeze-and-excitation blocks of two more. */
export const backboneLayers = 33;

/** Loads a network's layers, with the first made to take one grey channel in place of three colours. */
export function loadForGrey(tensors: Tensors, [first, ...rest]: Layer[]): LoadedLayer[] {
  const { weights: coloured, outputs } = first as Layer;
  const weights = Float32Array.from({ length: outputs * 9 }, (_, at) =>
    [0, 9, 18].reduce(
      (sum, colour) => sum + (coloured[Math.floor(at / 9) * 27 + colour + (at % 9)] as number),
      0,
    ),
  );
  return [{ ...(first as Layer), inputs: 1, weights }, ...rest].map(tensors.load);
}

/** The picture as a tensor, with its shades from 0 to 1 less `mean` and over `deviation`. */
export function inputTensor(
  tensors: Tensors,
  { width, height, pixels }: GreyPicture,
  mean: number,
  deviation: number,
): Tensor {
  const input = tensors.create(height, width, 1);
  const values = tensors.values(input);
  for (let at = 0; at < values.length; at++) values[at] = ((pixels[at] as number) / 255 - mean) / deviation;
  return input;
}

/** Weighs each channel, in place, by what two small layers make of the channels' means. `residual` adds the input. */
export function excite(
  tensors: Tensors,
  tensor: Tensor,
  [squeeze, expand]: LoadedLayer[],
  residual = false,
): Tensor {
  const gates = tensors.convolve(
    tensors.convolve(tensors.mean(tensor), squeeze as LoadedLayer),
    expand as LoadedLayer,
  );
  const values = tensors.values(gates);
  values.set(
    values.map(
      (value) => Math.max(0, Math.min(1, value * (expand?.gateSlope ?? 0) + 0.5)) + Number(residual),
    ),
  );
  tensors.scale(tensor, gates);
  tensors.free(gates);
  return tensor;
}

/** Gives the last layer's output, after those of the layers in `kept`. */
export function runBackbone(
  tensors: Tensors,
  input: Tensor,
  layers: LoadedLayer[],
  kept: number[] = [],
): Tensor[] {
  const outputs: Tensor[] = [];
  let tensor = input;
  for (let at = 0; at < backboneLayers; at++) {
    if (layers[at + 1]?.gateSlope) excite(tensors, tensor, layers.slice(at, ++at + 1));
    else tensor = tensors.convolve(tensor, layers[at] as LoadedLayer, outputs.includes(tensor));
    if (kept.includes(at)) outputs.push(tensor);
  }
  return [...outputs, tensor];
}
