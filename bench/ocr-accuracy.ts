import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../extensions/hub/base/process/programs.ts';
import { startBrowser } from '../tests/support/browser.ts';
import { createInstance } from '../tests/support/instance.ts';
import { temporaryFolder } from '../tests/support/scope.ts';
import { proseGenerator } from './prose.ts';
import { report } from './report.ts';
import { codes } from './samples/codes.ts';
import { overlays } from './samples/overlays.ts';
import { papers } from './samples/papers.ts';
import { curvedPages, photos } from './samples/photos.ts';
import { publications } from './samples/publications.ts';
import { renderSamples } from './samples/render.ts';
import { chinese, english } from './samples/sentences.ts';
import { snips } from './samples/snips.ts';
import { corpus, hasCorpus, modelOf, score } from './scoring.ts';

// Each target takes our figures and Tesseract's, and gives the figure to print, the target, and whether it is met.
const errors = (ours, theirs) => `${ours.cerPercent}% character errors (Tesseract ${theirs.cerPercent}%)`;
const atMost = (percent) => (ours, theirs) => [
  errors(ours, theirs),
  `≤ ${percent}%`,
  ours.cerPercent <= percent,
];
const halfOfTesseract = (ours, theirs) => atMost(theirs.cerPercent / 2)(ours, theirs);
const withNoLineLost = (percent) => (ours, theirs) => [
  `${errors(ours, theirs)}, ${ours.linesLost} lines lost`,
  `≤ ${percent}%, none lost`,
  ours.cerPercent <= percent && ours.linesLost === 0,
];
const wordF1 = (least, lost) => (ours, theirs) => [
  `word F1 ${ours.wordF1}, ${ours.linesLost} lines lost (Tesseract ${theirs.wordF1}, ${theirs.linesLost})`,
  `≥ ${least}, ≤ ${lost}`,
  ours.wordF1 >= least && ours.linesLost <= lost,
];

const corpusTargets = {
  screens: atMost(0.1),
  scans: atMost(0.55),
  layouts: atMost(2),
  codes: withNoLineLost(0.5),
  overlays: withNoLineLost(2),
  photos: withNoLineLost(0.5),
  camera: atMost(2),
  pages: wordF1(0.94, 11),
  receipts: wordF1(0.85, 6),
};

// The scorer takes the language from a folder's name.
const generatedTargets = [
  ['snips', snips, atMost(0.4)],
  ['codes', codes, withNoLineLost(0.5)],
  ['overlays', overlays, withNoLineLost(2)],
  ['photos', photos, withNoLineLost(0.5)],
  ['curved-pages', curvedPages, atMost(2)],
  ['worn-papers', papers, wordF1(0.94, 5)],
  ['publications', (prose) => publications(prose, english), halfOfTesseract],
  ['publications-in/languages/chi_sim', (prose) => publications(prose, chinese), halfOfTesseract],
];

// Nothing may be tuned on the samples of this seed.
const seed = 2027;

export default async function ocrAccuracy() {
  if (!hasCorpus || !findProgram('tesseract') || !existsSync(modelOf('chi_sim')))
    return report('OCR accuracy', 'not measured: it needs the corpus, and Tesseract with chi_sim');
  const instance = createInstance();
  await instance.json(['ocr-language', 'add', modelOf('chi_sim')]);
  const measure = async (name, folder, target) =>
    report(
      name,
      ...target(await score('text', folder, undefined, instance), await score('text', folder, ['tesseract'])),
    );

  for (const [name, target] of Object.entries(corpusTargets))
    await measure(`corpus/${name}`, join(corpus, name), target);
  const [browser, own] = [await startBrowser(), temporaryFolder()];
  for (const [name, samples, target] of generatedTargets)
    await measure(
      `Generated ${name}`,
      await renderSamples(browser, samples(proseGenerator(seed)), join(own, name)),
      target,
    );
}
