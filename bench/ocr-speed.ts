import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import sharp from 'sharp';
import { findProgram } from '../extensions/hub/base/process/programs.ts';
import { startDesktop } from '../tests/support/desktop.ts';
import { bin, createInstance } from '../tests/support/instance.ts';
import { createKeyboard } from '../tests/support/keyboard.ts';
import { run, scoped, start } from '../tests/support/scope.ts';
import { peakMegabytes } from './processes.ts';
import { report, timed } from './report.ts';
import { corpus, hasCorpus } from './scoring.ts';

const picturesIn = (folder) =>
  readdirSync(join(corpus, folder))
    .filter((name) => !name.endsWith('.txt'))
    .map((name) => join(corpus, folder, name));

// One thread is Tesseract's quickest setting for small pictures, and what its manual advises for batches.
async function tesseract(file) {
  const { status } = await run('tesseract', [file, '-'], { env: { ...process.env, OMP_THREAD_LIMIT: '1' } });
  if (status !== 0) throw new Error('tesseract failed');
}

export default async function ocrSpeed() {
  if (!hasCorpus || !findProgram('tesseract'))
    return report('OCR speed', 'not measured: it needs the corpus and tesseract-ocr');
  await scoped(hotkey);
  await scoped(pages);
  await scoped(photo);
}

/** From the key press to the hub's notice, which follows the write to the clipboard. */
async function hotkey() {
  const desktop = await startDesktop();
  const hub = await createInstance(desktop.env).serve();
  const keyboard = await createKeyboard(desktop);
  const files = picturesIn('screens');
  let [ours, theirs] = [0, 0];
  for (const [index, file] of [files.at(-1), ...files].entries()) {
    await desktop.copy(readFileSync(file), 'image/png');
    await hub.source();
    await sleep(50);
    const milliseconds = await timed(() => hub.noticeAfter(() => keyboard.chord('O')));
    if ((await desktop.paste()).length === 0) throw new Error('No text reached the clipboard');
    // The first round only starts the reader.
    if (index === 0) continue;
    ours += milliseconds;
    await sleep(50);
    theirs += await timed(() => tesseract(file));
  }
  const figure = `${(ours / theirs).toFixed(2)}× (mean ${(ours / files.length).toFixed(0)} ms against ${(theirs / files.length).toFixed(0)} ms)`;
  report('Warm hotkey to clipboard against the tesseract command', figure, '≤ 0.3×', ours <= theirs * 0.3);
}

async function pages() {
  const files = [...picturesIn('scans'), ...picturesIn('scans')];
  const ours = await timed(() => createInstance().json(['ocr', ...files]));
  const waiting = [...files];
  const worker = async () => {
    while (waiting.length > 0) await tesseract(waiting.pop());
  };
  const theirs = await timed(() => Promise.all(Array.from({ length: availableParallelism() }, worker)));
  const rate = (milliseconds) => ((files.length * 1000) / milliseconds).toFixed(2);
  report(
    'Scanned pages a second against one tesseract per core',
    `${(theirs / ours).toFixed(2)}× (${rate(ours)} against ${rate(theirs)})`,
    '≥ 1.0×',
    ours <= theirs,
  );
}

/** Both are cold commands. */
async function photo() {
  const instance = createInstance();
  const enlarged = sharp(picturesIn('camera')[0], { autoOrient: true }).resize(3000, 4000);
  const file = instance.file('photo.jpg', await enlarged.jpeg({ quality: 92 }).toBuffer());
  const ours = await timed(() => instance.json(['ocr', file]));
  const theirs = await timed(() => tesseract(file));
  const figure = `${(ours / theirs).toFixed(2)}× (${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms)`;
  report('A 12-megapixel photo against the tesseract command', figure, '≤ 1×', ours <= theirs);
  const peak = await peakMegabytes(
    start(process.execPath, [bin, 'ocr', file], { env: instance.env, stdio: 'ignore' }),
  );
  report('Peak memory for that photo', `${peak.toFixed(0)} MB PSS`, '≤ 800 MB', peak <= 800);
}
