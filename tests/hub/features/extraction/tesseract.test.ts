import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import * as assert from 'uvu/assert';
import { packageRoot } from '../../../../extensions/hub/base/installation.ts';
import { draw, linePng, textAt } from '../../../support/documents.ts';
import { createInstance } from '../../../support/instance.ts';
import { debianModel } from '../../../support/languages.ts';
import { need } from '../../../support/needs.ts';
import { scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('tesseract.js');

/** The English model as Tesseract 3 had it: the parts from the 17th on are the LSTM's. */
function legacyModel() {
  const whole = gunzipSync(
    readFileSync(join(packageRoot, 'node_modules/@tesseract.js-data/eng/4.0.0/eng.traineddata.gz')),
  );
  const end = Number(whole.readBigInt64LE(4 + 17 * 8));
  for (let part = 17; part < whole.readInt32LE(0); part++) whole.writeBigInt64LE(-1n, 4 + part * 8);
  return whole.subarray(0, end);
}

test('as the engine, it reads words, a lone word and a slanted page, and a blank picture has no text', async () => {
  const instance = createInstance({ SMRTHUB_LOCAL_OCR_ENGINE: 'tesseract' });
  const pictures = [
    await linePng('Open the harbour at seven'),
    await linePng('Harbour'),
    await draw(200, 100, '').png().toBuffer(),
    await draw(
      600,
      140,
      textAt(16, 38, 'The ferry leaves the harbour at seven') +
        textAt(16, 68, 'and reaches the island an hour later.'),
    )
      .rotate(4, { background: '#fff' })
      .png()
      .toBuffer(),
    // Only our own engine has this letter in its English.
    await linePng('Øresund'),
  ];
  const results = await instance.json(['ocr', ...pictures.map((png, at) => instance.file(`${at}.png`, png))]);
  const texts = results.map(({ text }) => text.replace(/\s+/g, ' '));
  assert.equal(texts.slice(0, 4), [
    'Open the harbour at seven',
    'Harbour',
    '',
    'The ferry leaves the harbour at seven and reaches the island an hour later.',
  ]);
  assert.match(texts[4], /^[^Ø]resund$/);
});

test('under auto, it runs a model that has no LSTM network, and refuses one that it cannot load', async () => {
  const instance = createInstance();
  const model = legacyModel();
  await instance.json(['ocr-language', 'add', instance.file('old.traineddata', model)]);
  const [{ text }] = await instance.json([
    'ocr',
    '--lang',
    'old',
    instance.file('a.png', await linePng('Open the harbour')),
  ]);
  assert.is(text, 'Open the harbour');

  const { status, stderr } = await instance.cli([
    'ocr-language',
    'add',
    instance.file('bad.traineddata', model.fill(0, 200)),
  ]);
  assert.is(status, 1);
  assert.match(stderr, /could not run|cannot be loaded/);
});

test('vertical Japanese is read from the right, with a vertical model and without, and is offered by default', async () => {
  need('cjk-fonts');
  const columns = ['明日は友達と山に登ります', '天気が良いと思います'];
  const shapes = columns.flatMap((column, across) =>
    [...column].map((letter, down) =>
      textAt(66 - across * 46, 44 + down * 29, letter, 'font-family="WenQuanYi Micro Hei"'),
    ),
  );
  const instance = createInstance();
  instance.file('a.png', await draw(116, 390, shapes.join(''), { size: 28 }).png().toBuffer());
  assert.is((await instance.json(['ocr', 'a.png']))[0].missingLanguage?.code, 'jpn');
  await instance.json(['ocr-language', 'add', debianModel('jpn'), debianModel('jpn_vert')]);
  for (const args of [[], ['--lang', 'jpn_vert']]) {
    const [{ text, pages }] = await instance.json(['extract', 'a.png', ...args]);
    assert.is(text.replace(/\s/g, ''), columns.join(''));
    const { bbox } = pages[0].blocks[0].lines[0];
    assert.ok(bbox.x > 55 && bbox.height > 300, JSON.stringify(bbox));
  }
});

test.run();
