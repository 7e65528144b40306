// A worker thread that reads lines of text. It takes one request at a time.
import { readFileSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import type { LinePicture, LineWord } from '#core/ocr/decoding/line-picture.ts';
import { createLineReader } from '#core/ocr/decoding/line-reader.ts';
import { unpackWeights } from '#core/ocr/glyphs/classifier.ts';
import { best } from '#core/ocr/statistics.ts';
import { legibility } from '#core/ocr/words.ts';
import { resourcePath } from '../../../base/installation.ts';
import { readModel } from './model-file.ts';
import { createNetwork } from './network.ts';

export interface ThreadSetup {
  kernels: WebAssembly.Module;
  /** In shared memory. */
  models: Uint8Array[];
}

export interface ThreadRequest {
  lines: LinePicture[];
  hasty: boolean;
}

const { kernels, models } = workerData as ThreadSetup;
const glyphs = unpackWeights(readFileSync(resourcePath('models/monospace-glyphs.bin')));
const readers = models
  .map(readModel)
  .map(({ layers, alphabet, isWord }) =>
    createLineReader({ network: createNetwork(kernels, layers), alphabet, isWord }, glyphs),
  );

parentPort?.on('message', ({ lines, hasty }: ThreadRequest) => {
  const byLanguage = readers.map((read) => read(lines, hasty));
  const words: LineWord[][] = lines.map(
    (_, index) =>
      best(
        byLanguage.map((read) => read[index] ?? []),
        legibility,
      ) ?? [],
  );
  parentPort?.postMessage(words);
});
