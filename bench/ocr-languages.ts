import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { startBrowser } from '../tests/support/browser.ts';
import { createInstance } from '../tests/support/instance.ts';
import { temporaryFolder } from '../tests/support/scope.ts';
import { proseGenerator } from './prose.ts';
import { report } from './report.ts';
import { languageCodes, languageSnips } from './samples/languages.ts';
import { renderSamples } from './samples/render.ts';
import { hasCorpus, modelOf, score } from './scoring.ts';

export default async function ocrLanguages() {
  if (!hasCorpus || !languageCodes.map(modelOf).every(existsSync))
    return report(
      'OCR languages',
      `not measured: it needs the scorer and Tesseract with ${languageCodes.join(', ')}`,
    );
  const instance = createInstance();
  await instance.json(['ocr-language', 'add', ...languageCodes.map(modelOf)]);
  const browser = await startBrowser();
  // The scorer takes the language from the name of a folder inside this one.
  const root = join(temporaryFolder(), 'languages');

  let [ourMean, theirMean] = [0, 0];
  for (const code of languageCodes) {
    const folder = await renderSamples(browser, languageSnips(code, proseGenerator(6)), join(root, code));
    const { cerPercent: ours } = await score('text', folder, undefined, instance);
    const { cerPercent: theirs } = await score('text', folder, ['tesseract']);
    report(`Character errors, ${code}`, `${ours}% (Tesseract ${theirs}%)`, 'no worse', ours <= theirs);
    ourMean += ours / languageCodes.length;
    theirMean += theirs / languageCodes.length;
  }
  const figure = `${ourMean.toFixed(2)}% (Tesseract ${theirMean.toFixed(2)}%)`;
  report(
    'Character errors, mean of the languages',
    figure,
    "≤ half of Tesseract's",
    ourMean <= theirMean / 2,
  );
}
