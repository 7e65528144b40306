// PP-OCRv4's text detector: a feature pyramid over the backbone, and a DBNet head.
import type { GreyPicture } from '#core/documents/ink.ts';
import { backboneLayers, excite, inputTensor, loadForGrey, runBackbone } from './backbone.ts';
import { layersOf } from './layers.ts';
import { readGraph } from './onnx.ts';
import type { LoadedLayer, Tensor, Tensors } from './tensors.ts';

// The layers that end the backbone's stages at a quarter, an eighth and a sixteenth of the picture's size.
const stageEnds = [6, 10, 20];
// Of ImageNet's three colours together.
const [mean, deviation] = [0.449, 0.226];

/** Takes a picture whose sides are multiples of 32, and gives each pixel's chance, of 255, of being the middle of a text line. */
export function createDetector(tensors: Tensors, file: Buffer): (picture: GreyPicture) => GreyPicture {
  const layers = loadForGrey(tensors, layersOf(readGraph(file)).layers);

  return (picture) => {
    const waiting = layers.slice(backboneLayers);
    const apply = (input: Tensor): Tensor => tensors.convolve(input, waiting.shift() as LoadedLayer);
    const applyExcited = (input: Tensor): Tensor => excite(tensors, apply(input), waiting.splice(0, 2), true);

    const stages = runBackbone(tensors, inputTensor(tensors, picture, mean, deviation), layers, stageEnds);
    // From the coarsest to the finest.
    const pyramid = stages.map(apply).reverse().map(applyExcited);
    for (const [index, level] of pyramid.slice(1).entries()) tensors.add(level, pyramid[index] as Tensor);
    const levels = pyramid.map(applyExcited);
    const { height, width, channels } = levels.at(-1) as Tensor;
    const joined = tensors.create(height, width, channels * levels.length);
    for (const [index, level] of levels.entries()) tensors.add(joined, level, index * channels);
    tensors.free(...levels);

    // Each of the last two layers makes four pixels of one.
    const doubled = apply(apply(joined));
    const output = apply({ ...doubled, width: width * 4, channels: doubled.channels / 4 });
    const logits = tensors.values(output);
    const pixels = new Uint8Array(picture.width * picture.height);
    for (let y = 0; y < picture.height; y++) {
      for (let x = 0; x < picture.width; x++) {
        const half = ((y >> 2) * width + (x >> 2)) * 4 + (y & 2) + ((x & 2) >> 1);
        const logit = logits[half * output.channels + (y & 1) * 2 + (x & 1)] as number;
        if (logit > -5) pixels[y * picture.width + x] = 255.5 / (1 + Math.exp(-logit));
      }
    }
    tensors.free(output);
    return { width: picture.width, height: picture.height, pixels };
  };
}
