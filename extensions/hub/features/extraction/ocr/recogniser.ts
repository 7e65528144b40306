import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Recognise } from '#core/documents/ink.ts';
import type { LineWord, ReadLines } from '#core/ocr/decoding/line-picture.ts';
import type { IsWord } from '#core/ocr/decoding/plausibility.ts';
import { recognisePicture } from '#core/ocr/page.ts';
import { entryPoint, packageRoot } from '../../../base/installation.ts';
import { inflateModel, readModel } from './model-file.ts';
import type { Tasks, ThreadSetup } from './thread.ts';
import { warmUpPicture } from './warm-up.ts';

export interface Recogniser {
  recognise: Recognise;
  /** Loads the models and has the code compiled, so that the first picture is as quick as the rest. */
  warm(): Promise<void>;
  close(): Promise<void>;
}

// Beyond this the one thread that finds the lines cannot keep them busy.
const maxThreads = 4;
const maxLinesPerRequest = 8;
const builtInEnglish = createRequire(import.meta.url).resolve(
  '@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz',
);

/** Reads pictures with one model for each language, spreading their lines over the cores. */
export function createRecogniser(modelPaths: string[]): Recogniser {
  const threadCount = Math.min(maxThreads, availableParallelism());
  const idle: Worker[] = [];
  const waiting: ((thread: Worker) => void)[] = [];
  let threads: Promise<Worker[]> | undefined;
  let wordLists: IsWord[] = [];
  let warming: Promise<unknown> | undefined;

  function release(thread: Worker): void {
    const next = waiting.shift();
    if (next) next(thread);
    else {
      thread.unref();
      idle.push(thread);
    }
  }

  async function start(): Promise<Worker[]> {
    // PP-OCR reads Simplified Chinese far better than Tesseract's model does, and the Latin model the words among it.
    const paths = new Set(
      modelPaths.map((path) => (basename(path) === 'chi_sim.traineddata' ? builtInEnglish : path)),
    );
    const [code, ...models] = await Promise.all([
      readFile(join(packageRoot, 'dist', 'network.wasm')),
      ...[...paths].map(async (path) => ({
        bytes: await loadShared(path),
        isBuiltIn: path === builtInEnglish,
      })),
    ]);
    wordLists = models.map(({ bytes }) => readModel(bytes).isWord);
    const workerData: ThreadSetup = { kernels: new WebAssembly.Module(code), models };
    const options = { workerData, resourceLimits: { maxYoungGenerationSizeMb: 8 } };
    const started = Array.from({ length: threadCount }, () => new Worker(entryPoint('ocr-thread'), options));
    for (const thread of started) release(thread);
    return started;
  }

  async function ask<Name extends keyof Tasks>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
  ): Promise<ReturnType<Tasks[Name]>> {
    const thread = idle.pop() ?? (await new Promise<Worker>((resolve) => waiting.push(resolve)));
    thread.ref();
    thread.postMessage({ task, input });
    // A thread that fails takes the process with it, as any other crash of the reader does.
    const result = await new Promise<ReturnType<Tasks[Name]>>((resolve) => thread.once('message', resolve));
    release(thread);
    return result;
  }

  const readLines: ReadLines = async (lines, hasty) => {
    await threads;
    // The network reads two or four lines at once, so each request holds an even number, of like length.
    const lengthOf = (index: number): number => (lines[index]?.width ?? 0) / (lines[index]?.ascent ?? 1);
    const order = [...lines.keys()].sort((a, b) => lengthOf(b) - lengthOf(a));
    const size =
      lines.length <= threadCount
        ? 1
        : Math.min(maxLinesPerRequest, 2 ** Math.ceil(Math.log2(1 + lines.length / threadCount / 2)));
    const results: LineWord[][] = [];
    const requests = Array.from({ length: Math.ceil(order.length / size) }, async (_, batch) => {
      const indexes = order.slice(batch * size, (batch + 1) * size);
      const words = await ask('readLines', { lines: indexes.flatMap((index) => lines[index] ?? []), hasty });
      for (const [position, index] of indexes.entries()) results[index] = words[position] ?? [];
    });
    await Promise.all(requests);
    return results;
  };

  const recognise: Recognise = async (picture, options) => {
    threads ??= start();
    await threads;
    return recognisePicture(
      picture,
      {
        readLines,
        runDetector: (tile) => ask('runDetector', tile),
        runPaddle: (line) => ask('runPaddle', line),
        isWord: (word) => wordLists.some((isWord) => isWord(word)),
      },
      options,
    );
  };

  return {
    recognise,
    async warm() {
      warming ??= recognise(warmUpPicture(threadCount * 2), { asIs: true });
      await warming;
    },
    async close() {
      const started = (await threads?.catch(() => [])) ?? [];
      await Promise.all(started.map((thread) => thread.terminate()));
    },
  };
}

async function loadShared(path: string): Promise<Uint8Array> {
  const bytes = inflateModel(await readFile(path));
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}
