// Trains resources/models/monospace-glyphs.bin on the monospaced fonts given as arguments.
import { mkdirSync, writeFileSync } from 'node:fs';
import { GlobalFonts } from '@napi-rs/canvas';
import {
  activations,
  emptyWeights,
  type GlyphWeights,
  layerSizes,
  packWeights,
} from '#core/ocr/glyphs/classifier.ts';
import { resourcePath } from '../../extensions/hub/base/installation.ts';
import { type Sample, sampleLine } from './samples.ts';

const sampleCount = 500_000;
const epochs = 6;
const initialRate = 0.008;
// Label smoothing limits confidence, so that the line recogniser can still win on an unfamiliar font.
const smoothing = 0.01;

let state = 1;
function random(): number {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return state / 2 ** 32;
}

/** One step of gradient descent. Returns whether the network had the sample right. */
function learn(weights: GlyphWeights, { features, glyph }: Sample, rate: number): boolean {
  const layers = activations(
    weights,
    new Float32Array(features).map((value) => value / 255),
  );
  const probabilities = layers.at(-1) as Float32Array;
  const probability = probabilities[glyph] as number;
  // Most samples that are already learnt are skipped, which halves the training time.
  if (probability > 0.95 && random() < 0.75) return true;
  let errors = probabilities.map(
    (value, index) => value - (index === glyph ? 1 - smoothing : smoothing / probabilities.length),
  );
  for (let depth = weights.length - 1; depth >= 0; depth--) {
    const [matrix, input, size] = [
      weights[depth] as Float32Array,
      layers[depth] as Float32Array,
      errors.length,
    ];
    const earlier = new Float32Array(input.length);
    for (let from = 0; from <= input.length; from++) {
      const step = (input[from] ?? 1) * rate;
      if (step <= 0) continue;
      let gradient = 0;
      for (let to = 0, at = from * size; to < size; to++, at++) {
        gradient += (matrix[at] as number) * (errors[to] as number);
        (matrix[at] as number) -= step * (errors[to] as number);
      }
      if (from < input.length) earlier[from] = gradient;
    }
    errors = earlier;
  }
  return probability > 0.5;
}

const families = process.argv.slice(2).map((path, index) => {
  if (!GlobalFonts.registerFromPath(path, `font${index}`)) throw new Error(`${path} is not a font.`);
  return `font${index}`;
});
if (families.length === 0) throw new Error('Give the files of some monospaced fonts.');

const samples: Sample[] = [];
for (let line = 0; samples.length < sampleCount; line++)
  samples.push(...sampleLine(families[line % families.length] as string, random));

const weights = emptyWeights().map((matrix, depth) =>
  matrix.map(() => (random() - 0.5) * Math.sqrt(24 / (layerSizes[depth] as number))),
);
for (let epoch = 0; epoch < epochs; epoch++) {
  let right = 0;
  for (let count = 0; count < samples.length; count++) {
    const rate = initialRate * (1 - (epoch + count / samples.length) / epochs);
    right += Number(learn(weights, samples[Math.floor(random() * samples.length)] as Sample, rate));
  }
  console.log(`Epoch ${epoch + 1}: ${((right / samples.length) * 100).toFixed(2)}% right`);
  mkdirSync(resourcePath('models'), { recursive: true });
  writeFileSync(resourcePath('models/monospace-glyphs.bin'), packWeights(weights));
}
