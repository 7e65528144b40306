// A worker thread that runs the networks. It takes one request at a time.
import { readFileSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import type { LinePicture, LineWord } from '#core/ocr/decoding/line-picture.ts';
import { createLineReader } from '#core/ocr/decoding/line-reader.ts';
import { unpackWeights } from '#core/ocr/glyphs/classifier.ts';
import { best } from '#core/ocr/statistics.ts';
import { legibility } from '#core/ocr/words.ts';
import { resourcePath } from '../../../base/installation.ts';
import { readLatinModel } from './latin-model.ts';
import { readModel } from './model-file.ts';
import { createNetwork } from './network.ts';
import { runDetector, runPaddle } from './paddle/models.ts';

export interface ThreadSetup {
  kernels: WebAssembly.Module;
  /** The bytes are in shared memory. The built-in English model lends only its word list to the Latin model. */
  models: { bytes: Uint8Array; isBuiltIn: boolean }[];
}

const { kernels, models } = workerData as ThreadSetup;
const glyphs = unpackWeights(readFileSync(resourcePath('models/monospace-glyphs.bin')));
const readers = models.map(({ bytes, isBuiltIn }) => {
  const { layers, ...language } = {
    ...readModel(bytes),
    ...(isBuiltIn && readLatinModel(readFileSync(resourcePath('models/latin-lstm.bin')))),
  };
  return createLineReader({ ...language, network: createNetwork(kernels, layers) }, glyphs);
});

function readLines({ lines, hasty }: { lines: LinePicture[]; hasty: boolean }): LineWord[][] {
  const byLanguage = readers.map((read) => read(lines, hasty));
  return lines.map(
    (_, index) =>
      best(
        byLanguage.map((read) => read[index] ?? []),
        legibility,
      ) ?? [],
  );
}

const tasks = { readLines, runDetector, runPaddle };

export type Tasks = typeof tasks;

parentPort?.on('message', ({ task, input }: { task: keyof Tasks; input: never }) =>
  parentPort?.postMessage(tasks[task](input)),
);
