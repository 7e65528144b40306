// PP-OCRv4's line recogniser: the backbone, two transformer blocks (SVTR), and a CTC output for every 8 pixels.
import type { GreyPicture } from '#core/documents/ink.ts';
import type { Step } from '#core/ocr/paddle/steps.ts';
import { backboneLayers, inputTensor, loadForGrey, runBackbone } from './backbone.ts';
import { type LayerNorm, layersOf } from './layers.ts';
import { readGraph } from './onnx.ts';
import type { LoadedLayer, Tensor, Tensors } from './tensors.ts';

const [transformerBlocks, heads] = [2, 8];
// Relative to the likeliest character. Below the first a chance is not reported, and below the second not counted.
const [reportedLogit, negligibleLogit] = [-8, -14];
const maxChoices = 8;

/** Takes a line that is 48 pixels tall and a multiple of 8 wide. `characters` is the model's dictionary. */
export function createLineRecogniser(
  tensors: Tensors,
  file: Buffer,
  characters: string[],
): (line: GreyPicture) => Step[] {
  const { layers: plain, norms } = layersOf(readGraph(file));
  const layers = loadForGrey(tensors, plain);
  const alphabet = ['', ...characters, ' '];

  function swish(tensor: Tensor): Tensor {
    const values = tensors.values(tensor);
    for (let at = 0; at < values.length; at++)
      (values[at] as number) /= 1 + Math.exp(-(values[at] as number));
    return tensor;
  }

  /** The mean of each two columns. */
  function pooled(tensor: Tensor): Tensor {
    const { height, width, channels } = tensor;
    const result = tensors.create(1, width / 2, channels);
    const [from, to] = [tensors.values(tensor), tensors.values(result)];
    for (let pixel = 0; pixel < height * width; pixel++)
      for (let channel = 0, start = ((pixel % width) >> 1) * channels; channel < channels; channel++)
        (to[start + channel] as number) += (from[pixel * channels + channel] as number) / (height * 2);
    tensors.free(tensor);
    return result;
  }

  function normalised(tensor: Tensor, { gains, biases }: LayerNorm): Tensor {
    const { width, channels } = tensor;
    const result = tensors.create(1, width, channels);
    const [from, to] = [tensors.values(tensor), tensors.values(result)];
    for (let start = 0; start < from.length; start += channels) {
      let [sum, squares] = [0, 0];
      for (let at = start; at < start + channels; at++) {
        sum += from[at] as number;
        squares += (from[at] as number) ** 2;
      }
      const mean = sum / channels;
      const factor = 1 / Math.sqrt(squares / channels - mean ** 2 + 1e-5);
      for (let c = 0; c < channels; c++)
        to[start + c] =
          ((from[start + c] as number) - mean) * factor * (gains[c] as number) + (biases[c] as number);
    }
    return result;
  }

  /** Each step of the input has its queries, then its keys, then its values. */
  function attended(tensor: Tensor): Tensor {
    const { width: steps, channels: stride } = tensor;
    const [channels, size] = [stride / 3, stride / 3 / heads];
    const result = tensors.create(1, steps, channels);
    const [from, to] = [tensors.values(tensor), tensors.values(result)];
    const scores = new Float32Array(steps);
    for (let step = 0; step < steps; step++) {
      for (let head = 0; head < channels; head += size) {
        let highest = Number.NEGATIVE_INFINITY;
        for (let other = 0; other < steps; other++) {
          let score = 0;
          for (let c = head; c < head + size; c++)
            score += (from[step * stride + c] as number) * (from[other * stride + channels + c] as number);
          scores[other] = score / Math.sqrt(size);
          highest = Math.max(highest, scores[other] as number);
        }
        let total = 0;
        for (let other = 0; other < steps; other++) {
          const weight = Math.exp((scores[other] as number) - highest);
          total += weight;
          for (let c = head; c < head + size; c++)
            (to[step * channels + c] as number) +=
              weight * (from[other * stride + channels * 2 + c] as number);
        }
        for (let c = head; c < head + size; c++) (to[step * channels + c] as number) /= total;
      }
    }
    tensors.free(tensor);
    return result;
  }

  function likeliest(logits: Float32Array): Step {
    let highest = Number.NEGATIVE_INFINITY;
    for (let code = 0; code < logits.length; code++)
      if ((logits[code] as number) > highest) highest = logits[code] as number;
    const choices: Step = [];
    let total = 0;
    for (let code = 0; code < logits.length; code++) {
      const logit = (logits[code] as number) - highest;
      if (logit > negligibleLogit) total += Math.exp(logit);
      if (logit > reportedLogit) choices.push({ text: alphabet[code] as string, chance: Math.exp(logit) });
    }
    for (const choice of choices) choice.chance /= total;
    return choices.sort((a, b) => b.chance - a.chance).slice(0, maxChoices);
  }

  return (line) => {
    const [waiting, waitingNorms] = [layers.slice(backboneLayers), [...norms]];
    const apply = (input: Tensor, keep = false): Tensor =>
      tensors.convolve(input, waiting.shift() as LoadedLayer, keep);
    const normalise = (input: Tensor): Tensor => normalised(input, waitingNorms.shift() as LayerNorm);

    const features = pooled(runBackbone(tensors, inputTensor(tensors, line, 0.5, 0.5), layers)[0] as Tensor);
    const state = swish(apply(swish(apply(features, true))));
    const addToState = (change: Tensor): void => {
      tensors.add(state, change);
      tensors.free(change);
    };
    for (let block = 0; block < transformerBlocks; block++) {
      addToState(apply(attended(apply(normalise(state)))));
      addToState(apply(swish(apply(normalise(state)))));
    }
    const context = swish(apply(normalise(state)));
    const joined = tensors.create(1, features.width, features.channels * 2);
    tensors.add(joined, features);
    tensors.add(joined, context, features.channels);
    tensors.free(features, state, context);

    const output = apply(swish(apply(swish(apply(joined)))));
    const logits = tensors.values(output);
    const steps = Array.from({ length: output.width }, (_, step) =>
      likeliest(logits.subarray(step * output.channels, step * output.channels + alphabet.length)),
    );
    tensors.free(output);
    return steps;
  };
}
