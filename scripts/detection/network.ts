import { hiddenSize, inputWeight, type Model, modelTypes, probabilitiesOf } from '#core/detection/model.ts';
import type { Random } from './random.ts';

const epochs = 4;
const embeddingRate = 0.5;
const outputRate = 0.01;
/** Hiding features at random keeps the network from leaning on a few names. */
const dropout = 0.35;

export interface Example {
  /** An index into `modelTypes`. */
  type: number;
  /** Rows of the vocabulary. */
  rows: Uint16Array;
}

/** Stochastic gradient descent on cross-entropy, at a rate that falls to zero. */
export function trainNetwork(examples: Example[], vocabulary: Int32Array, random: Random): Model {
  const embeddings = new Float32Array(vocabulary.length * hiddenSize).map(() => (random.next() - 0.4) * 0.04);
  const output = new Float32Array(modelTypes.length * (hiddenSize + 1)).map(() => random.next() - 0.5);
  const offsets = new Int32Array(vocabulary.length);
  const hidden = new Float32Array(hiddenSize);
  const gradient = new Float32Array(hiddenSize);

  function learn({ type, rows }: Example, rate: number): number {
    let count = 0;
    const dropRate = random.next() * 2 * dropout;
    for (const row of rows) if (random.next() >= dropRate) offsets[count++] = row * hiddenSize;
    const weight = inputWeight(count);
    for (let unit = 0; unit < hiddenSize; unit += 4) {
      let [first, second, third, fourth] = [0, 0, 0, 0];
      for (let at = 0; at < count; at++) {
        const offset = (offsets[at] as number) + unit;
        first += embeddings[offset] as number;
        second += embeddings[offset + 1] as number;
        third += embeddings[offset + 2] as number;
        fourth += embeddings[offset + 3] as number;
      }
      hidden.set(
        [first, second, third, fourth].map((sum) => Math.max(0, sum * weight)),
        unit,
      );
    }
    const probabilities = probabilitiesOf(output, hidden);
    const right = probabilities[type] as number;
    // Examples that are already learnt are skipped, since updating for them would be most of the work.
    if (right > 0.99) return 0;
    gradient.fill(0);
    for (const [each, probability] of probabilities.entries()) {
      const error = (probability - Number(each === type)) * rate;
      const row = each * (hiddenSize + 1);
      for (let unit = 0; unit < hiddenSize; unit++) {
        if (hidden[unit] === 0) continue;
        const old = output[row + unit] as number;
        gradient[unit] = (gradient[unit] as number) + error * old * weight * embeddingRate;
        output[row + unit] = old - error * outputRate * (hidden[unit] as number);
      }
      output[row + hiddenSize] = (output[row + hiddenSize] as number) - error * outputRate;
    }
    for (let at = 0; at < count; at++) {
      const offset = offsets[at] as number;
      for (let unit = 0; unit < hiddenSize; unit++)
        embeddings[offset + unit] = (embeddings[offset + unit] as number) - (gradient[unit] as number);
    }
    return -Math.log(right + 1e-9);
  }

  for (let epoch = 0; epoch < epochs; epoch++) {
    let loss = 0;
    for (const [at, example] of random.shuffle(examples).entries())
      loss += learn(example, 1 - (epoch + at / examples.length) / epochs);
    console.log(`Epoch ${epoch + 1}: loss ${(loss / examples.length).toFixed(3)}`);
  }
  const scale = embeddings.reduce((most, each) => Math.max(most, Math.abs(each)), 0) / 127;
  return {
    vocabulary,
    output,
    scale,
    embeddings: Int8Array.from(embeddings, (each) => Math.round(each / scale)),
  };
}
