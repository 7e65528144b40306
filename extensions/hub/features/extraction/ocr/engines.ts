import { readFile } from 'node:fs/promises';
import { withVerticalText } from '#core/ocr/vertical/reading.ts';
import { builtInModel, codeOfModel } from '../languages/installed.ts';
import type { OcrSetup } from '../messages.ts';
import { needsTesseract } from './model-file.ts';
import type { Recogniser } from './recogniser.ts';

const isVertical = (model: string): boolean => codeOfModel(model).endsWith('_vert');
const mayBeWrittenVertically = (model: string): boolean =>
  /^(?:jpn|chi_|kor|Japanese|Han[ST])/.test(codeOfModel(model));

/** SmrtHub's own engine reads what it can, and Tesseract the rest: vertical models, and models of another shape. */
export async function createEngine(engine: OcrSetup['engine'], models: string[]): Promise<Recogniser> {
  const [vertical, horizontal] = [models.filter(isVertical), models.filter((model) => !isVertical(model))];
  const added = await Promise.all(
    horizontal.filter((model) => model !== builtInModel()).map((model) => readFile(model)),
  );
  const main =
    engine === 'tesseract' || added.some(needsTesseract)
      ? (await import('./tesseract.ts')).createTesseract(horizontal)
      : (await import('./recogniser.ts')).createRecogniser(horizontal);
  const columns =
    vertical.length > 0 ? (await import('./tesseract.ts')).createTesseract(vertical) : undefined;
  return {
    recognise: withVerticalText(
      main.recognise,
      vertical.length > 0 || models.some(mayBeWrittenVertically),
      columns?.recogniseVertical,
    ),
    warm: main.warm,
    async close() {
      await Promise.all([main.close(), columns?.close()]);
    },
  };
}
