// A worker thread that runs the networks. It takes one request at a time.
import { readFileSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { createMultilingualReader } from '#core/ocr/decoding/languages.ts';
import type { LinePicture, LineWord } from '#core/ocr/decoding/line-picture.ts';
import type { Network } from '#core/ocr/decoding/network.ts';
import { unpackWeights } from '#core/ocr/glyphs/classifier.ts';
import { resourcePath } from '../../../base/installation.ts';
import { withoutLoneLetters } from './language-facts.ts';
import { readLatinModel } from './latin-model.ts';
import { type Model, readModel } from './model-file.ts';
import { createNetwork } from './network.ts';
import { runDetector, runPaddle } from './paddle/models.ts';

export interface ThreadSetup {
  kernels: WebAssembly.Module;
  /** In shared memory. The first is the built-in English model, which lends only its word list to the Latin model. */
  models: Uint8Array[];
}

const { kernels, models } = workerData as ThreadSetup;
const [english, ...added] = models.map(readModel) as [Model, ...Model[]];
const latin = {
  ...withoutLoneLetters(english),
  ...readLatinModel(readFileSync(resourcePath('models/latin-lstm.bin'))),
};
const glyphs = unpackWeights(readFileSync(resourcePath('models/monospace-glyphs.bin')));
const read = createMultilingualReader(withNetwork(latin), added.map(withNetwork), glyphs);

function withNetwork<Read extends Model>(model: Read): Read & { network: Network } {
  return { ...model, network: createNetwork(kernels, model.layers) };
}

function readLines({ lines, hasty }: { lines: LinePicture[]; hasty: boolean }): LineWord[][] {
  return read(lines, hasty);
}

const tasks = { readLines, runDetector, runPaddle };

export type Tasks = typeof tasks;

parentPort?.on('message', ({ task, input }: { task: keyof Tasks; input: never }) =>
  parentPort?.postMessage(tasks[task](input)),
);
