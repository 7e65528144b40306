import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Recognise, Recognised } from '#core/documents/ink.ts';
import type { LineWord, ReadLines } from '#core/ocr/decoding/line-picture.ts';
import { expectingChinese, noticingKana } from '#core/ocr/foreign.ts';
import { recognisePicture } from '#core/ocr/page.ts';
import type { LanguageFacts } from '#core/ocr/readers.ts';
import { entryPoint, packageRoot } from '../../../base/installation.ts';
import { builtInModel, codeOfModel } from '../languages/installed.ts';
import { factsOf } from './language-facts.ts';
import { inflateModel, type Model, readModel } from './model-file.ts';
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

// PP-OCR reads it far better than Tesseract's model does.
const isSimplifiedChinese = (path: string): boolean => codeOfModel(path) === 'chi_sim';

/** Reads pictures with one model for each language, spreading their lines over the cores. */
export function createRecogniser(modelPaths: string[]): Recogniser {
  const threadCount = Math.min(maxThreads, availableParallelism());
  const idle: Worker[] = [];
  const waiting: ((thread: Worker) => void)[] = [];
  let threads: Promise<Worker[]> | undefined;
  let facts: LanguageFacts;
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
    const added = modelPaths.filter((path) => path !== builtInModel() && !isSimplifiedChinese(path));
    const [code, ...models] = await Promise.all([
      readFile(join(packageRoot, 'dist', 'network.wasm')),
      ...[builtInModel(), ...added].map(loadShared),
    ]);
    const [english, ...others] = models.map(readModel) as [Model, ...Model[]];
    facts = factsOf(english, others);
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
    const read = (withLines: ReadLines): Promise<Recognised> =>
      recognisePicture(
        picture,
        {
          readLines: withLines,
          runDetector: (tile) => ask('runDetector', tile),
          runPaddle: (line) => ask('runPaddle', line),
          ...facts,
        },
        options,
      );
    const found = modelPaths.some(isSimplifiedChinese)
      ? await read(expectingChinese(readLines))
      : await (facts.isShared ? read(readLines) : noticingKana(readLines, read));
    return { ...found, isWord: facts.isWord };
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
