import { join } from 'node:path';
import { findProgram } from '../extensions/hub/base/process/programs.ts';
import { startBrowser } from '../tests/support/browser.ts';
import { temporaryFolder } from '../tests/support/scope.ts';
import { proseGenerator } from './prose.ts';
import { report } from './report.ts';
import { papers } from './samples/papers.ts';
import { renderSamples } from './samples/render.ts';
import { snips } from './samples/snips.ts';
import { corpus, hasCorpus, score } from './scoring.ts';

export default async function ocrAccuracy() {
  if (!hasCorpus || !findProgram('tesseract'))
    return report('OCR accuracy', 'not measured: it needs the corpus and tesseract-ocr');
  const both = async (folder) => [await score('text', folder), await score('text', folder, ['tesseract'])];
  const browser = await startBrowser();
  const own = temporaryFolder();

  const targets = [
    ['corpus/screens', join(corpus, 'screens'), 0.4],
    ['snips in other fonts', await renderSamples(browser, snips(proseGenerator(3)), join(own, 'snips')), 0.4],
    ['corpus/scans', join(corpus, 'scans'), 0.8],
    ['corpus/layouts', join(corpus, 'layouts'), 2],
  ];
  for (const [name, folder, target] of targets) {
    const [ours, theirs] = await both(folder);
    report(
      `Character errors, ${name}`,
      `${ours.cerPercent}% (Tesseract ${theirs.cerPercent}%)`,
      `≤ ${target}%`,
      ours.cerPercent <= target,
    );
  }

  const [ours, theirs] = await both(
    await renderSamples(browser, papers(proseGenerator(4)), join(own, 'papers')),
  );
  report(
    'Word F1, worn receipts, forms and slides',
    `${ours.wordF1} (Tesseract ${theirs.wordF1})`,
    'higher',
    ours.wordF1 > theirs.wordF1,
  );
}
