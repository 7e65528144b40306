import { dirname } from 'node:path';
import { type Block, createWorker, OEM, PSM, type Worker } from 'tesseract.js';
import { type GreyPicture, type InkWord, isUncertain, type Recognise } from '#core/documents/ink.ts';
import { HubError } from '#core/errors.ts';
import { createQueue } from '../../../base/async/queue.ts';
import { builtInModel, codeOfModel } from '../languages/installed.ts';
import type { Recogniser } from './recogniser.ts';

export interface Tesseract extends Recogniser {
  /** Reads columns from top to bottom. The words' rectangles are as they stand on the picture. */
  recogniseVertical(picture: GreyPicture): Promise<InkWord[]>;
}

// In radians. Tesseract.js does not straighten a picture for less.
const minSkew = 0.005;

/** Tesseract itself, in WebAssembly. It loads on first use. All added models must be in one folder. */
export function createTesseract(models: string[]): Tesseract {
  const queue = createQueue();
  let worker: Promise<Worker> | undefined;

  function start(): Promise<Worker> {
    const { promise, resolve, reject } = Promise.withResolvers<Worker>();
    const added = models.find((path) => path !== builtInModel());
    createWorker(models.map(codeOfModel), OEM.DEFAULT, {
      // It looks in its cache first, and then in `langPath`. Without a local `langPath` it would download.
      cachePath: dirname(added ?? builtInModel()),
      cacheMethod: 'readOnly',
      langPath: dirname(builtInModel()),
      // The one build that is shipped: it runs the models of Tesseract 3 too.
      legacyCore: true,
      // A failure to start is reported only here.
      errorHandler: (cause) => reject(failure(cause)),
    }).then(resolve, (cause) => reject(failure(cause)));
    return promise;
  }

  const read = (
    picture: GreyPicture,
    mode: PSM,
    rotateAuto: boolean,
  ): Promise<{ blocks: Block[]; turn: number }> =>
    queue.run(async () => {
      worker ??= start();
      const tesseract = await worker;
      await tesseract.setParameters({ tessedit_pageseg_mode: mode });
      const { data } = await tesseract
        .recognize(portableGreymap(picture), { rotateAuto }, { text: false, blocks: true })
        .catch((cause: unknown) => Promise.reject(failure(cause)));
      return { blocks: data.blocks ?? [], turn: data.rotateRadians ?? 0 };
    });

  const recognise: Recognise = async (picture, { asIs = false } = {}) => {
    const page = { width: picture.width, height: picture.height, rotation: 0, rules: [] as never[] } as const;
    const { blocks, turn } = await read(picture, PSM.AUTO, !asIs);
    const words = wordsOf(blocks);
    if (words.length > 0) return { ...page, skew: Math.abs(turn) < minSkew ? 0 : -turn, words };
    // Its layout analysis overlooks a word that stands alone. Without that analysis, it finds letters in any picture.
    const alone = wordsOf((await read(picture, PSM.SINGLE_BLOCK, false)).blocks);
    return { ...page, skew: 0, words: alone.filter(isUncertain).length * 2 < alone.length ? alone : [] };
  };

  return {
    recognise,
    async recogniseVertical(picture) {
      const { blocks } = await read(picture, PSM.SINGLE_BLOCK_VERT_TEXT, false);
      return linesOf(blocks).map(({ text, confidence, bbox }) => ({
        text: text.replace(/\s+/g, ''),
        confidence: confidence / 100,
        left: bbox.x0,
        top: bbox.y0,
        right: bbox.x1,
        bottom: bbox.y1,
      }));
    },
    async warm() {
      worker ??= start();
      await worker;
    },
    async close() {
      await worker?.then((started) => started.terminate()).catch(() => {});
    },
  };
}

function linesOf(blocks: Block[]): Block['paragraphs'][number]['lines'] {
  return blocks.flatMap(({ paragraphs }) => paragraphs).flatMap(({ lines }) => lines);
}

function wordsOf(blocks: Block[]): InkWord[] {
  return linesOf(blocks).flatMap(({ words, baseline: { x0, y0, x1, y1 }, rowAttributes }) =>
    words
      .filter(({ text }) => text.trim() !== '')
      .map(({ text, confidence, bbox }) => {
        // From the descenders to the ascenders, which is close to the font size.
        const em = rowAttributes.rowHeight;
        const baseline = y0 + ((y1 - y0) * ((bbox.x0 + bbox.x1) / 2 - x0)) / Math.max(1, x1 - x0);
        return {
          text,
          confidence: confidence / 100,
          left: bbox.x0,
          right: bbox.x1,
          top: baseline - em * 0.8,
          bottom: baseline + em * 0.2,
        };
      }),
  );
}

function portableGreymap({ width, height, pixels }: GreyPicture): Buffer {
  return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]);
}

function failure(cause: unknown): HubError {
  return new HubError(
    'unsupported',
    'Tesseract could not run these languages. Add them again, from tessdata or tessdata_fast.',
    { cause },
  );
}
