import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { builtInModel } from '../../../../extensions/hub/features/extraction/languages/installed.ts';
import { linePng } from '../../../support/documents.ts';
import { createInstance, jsonLines } from '../../../support/instance.ts';
import { debianModel, russian, russianPicture, startRegistry } from '../../../support/languages.ts';
import { picture, text, writePdf } from '../../../support/pdf.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('OCR languages');
const codes = async (instance) => (await instance.json(['ocr-language', 'list'])).map(({ code }) => code);

test('a missing language is offered and not fetched; once added, it is used without being asked for', async () => {
  const registry = await startRegistry('rus');
  const instance = createInstance({ ...registry.env, LANG: 'en_GB.UTF-8', LC_ALL: 'en_GB.UTF-8' });
  instance.file('note.png', await russianPicture().png().toBuffer());
  const { status, stdout, stderr } = await instance.cli(['--json', 'ocr', 'note.png']);
  const [{ text, missingLanguage }] = jsonLines(stdout);
  assert.equal([status, text, missingLanguage], [0, '', { code: 'rus', name: 'Russian' }]);
  assert.match(stderr, 'This looks like Russian. Add it? Run "smrthub ocr-language add rus".');
  assert.not.match(stderr, 'No text found');
  assert.equal(registry.requests, []);

  // No npm is on the path.
  await instance.json(['ocr-language', 'add', 'rus'], { env: { PATH: '' } });
  assert.is((await instance.cli(['ocr', 'note.png'])).stdout, `${russian}\n`);

  await instance.json(['config', 'set', 'localOcr.languages', 'rus']);
  await instance.json(['ocr-language', 'remove', 'rus']);
  assert.match((await instance.cli(['ocr', 'note.png'])).stderr, '"rus" is not installed');
});

test("a PDF's scan and its picture beside real text are offered in the user's own language of that script", async () => {
  const instance = createInstance({ LC_ALL: 'uk_UA.UTF-8' });
  const { data, info } = await russianPicture()
    .toColourspace('b-w')
    .raw()
    .toBuffer({ resolveWithObject: true });
  const scan = { content: picture(40, 200, 525, 45), picture: { ...info, pixels: data } };
  const mixed = { ...scan, content: `${scan.content}\n${text('The harbour opens at seven', 40, 100)}` };
  const [{ pages, missingLanguage }] = await instance.json([
    'extract',
    instance.file('a.pdf', writePdf([scan, mixed])),
  ]);
  assert.is(missingLanguage.name, 'Ukrainian');
  for (const {
    foreignScript,
    unreadable: [{ x, y, width, height }],
  } of pages) {
    assert.is(foreignScript, 'Cyrillic');
    assert.ok(x >= 40 && x + width <= 565 && y >= 200 && y + height <= 245, JSON.stringify({ x, y }));
  }
});

test('Greek is not taken for Russian, with Russian or without, and one Russian word is enough', async () => {
  const instance = createInstance({ LC_ALL: 'C.UTF-8' });
  instance.file('greek.png', await linePng('Το πλοίο φεύγει αύριο το πρωί από το λιμάνι'));
  instance.file('word.png', await linePng('Настройки'));
  const read = async () =>
    (await instance.json(['ocr', 'greek.png', 'word.png'])).map(
      ({ missingLanguage, text }) => missingLanguage?.name ?? text,
    );
  assert.equal(await read(), ['Greek', 'Russian']);
  await instance.json(['ocr-language', 'add', debianModel('rus')]);
  assert.equal(await read(), ['Greek', 'Настройки']);
});

test('a download that is changed, cut short, refused or absent installs nothing, and says why', async () => {
  const registry = await startRegistry('deu');
  const instance = createInstance(registry.env);
  for (const [code, send, reason] of [
    ['deu', (response, tarball) => response.end(Buffer.from(tarball).fill(7, 900, 901)), 'integrity check'],
    [
      'deu',
      (response, tarball) => response.write(tarball.subarray(0, 900), () => response.destroy()),
      'could not be downloaded',
    ],
    ['deu', (response) => response.writeHead(503, { 'Content-Length': 0 }).end(), 'status 503'],
    [
      'deu',
      (response) => response.writeHead(200, { 'Content-Length': 2 ** 28 }).write('x'),
      'larger than 128 MiB',
    ],
    ['xyz', registry.deliver, 'no such language'],
  ]) {
    registry.deliver = send;
    const { status, stderr } = await instance.cli(['ocr-language', 'add', code]);
    assert.is(status, 1);
    assert.match(stderr, reason);
  }
  assert.equal(readdirSync(instance.paths.languages), []);
});

test("the registry and its login come from the user's .npmrc, and --out keeps a file for an offline computer", async () => {
  const registry = await startRegistry();
  const instance = createInstance({ ...registry.env, npm_config_userconfig: undefined });
  const mirror = await startRegistry('deu');
  instance.file(
    '.npmrc',
    `@tesseract.js-data:registry=${mirror.origin}\n${mirror.origin.slice(5)}/:_authToken=made-up\n`,
  );
  await instance.json(['ocr-language', 'add', 'deu', '--out', 'stick']);
  assert.equal(
    mirror.requests.map(({ headers }) => headers.authorization),
    ['Bearer made-up', 'Bearer made-up'],
  );

  const offline = createInstance(registry.env);
  await offline.json(['ocr-language', 'add', join(instance.work, 'stick/deu.traineddata')]);
  assert.ok(
    readFileSync(join(offline.paths.languages, 'deu.traineddata')).equals(readFileSync(debianModel('deu'))),
  );
  assert.equal(registry.requests, []);
});

test('the hub shows progress, can cancel, and makes a language in Latin letters a default', async () => {
  const registry = await startRegistry('deu');
  const instance = createInstance(registry.env);
  const hub = await instance.serve();
  const resume = registry.stall();
  const cancelled = failureOf(hub.call('extract.addLanguage', { code: 'deu' }));
  const job = await eventually(() => hub.state().jobs.find(({ done }) => done > 0));
  assert.ok(job.done < job.total);
  assert.is((await failureOf(hub.call('extract.addLanguage', { code: 'deu' }))).code, 'busy');
  await hub.call('extract.cancel', { id: job.id });
  assert.is((await cancelled).code, 'cancelled');
  assert.equal(readdirSync(instance.paths.languages), []);

  resume();
  assert.equal(await hub.call('extract.addLanguage', { code: 'deu' }), { code: 'deu', name: 'German' });
  const defaults = async () =>
    (await hub.call('extract.languages', {})).installed.filter((one) => one.default).length;
  assert.is(await defaults(), 2);
  await hub.call('extract.removeLanguage', { code: 'deu' });
  assert.not(existsSync(join(instance.paths.languages, 'deu.traineddata')));
  const [{ text }] = await instance.json(['ocr', instance.file('a.png', await linePng('Open the harbour'))]);
  assert.is(text, 'Open the harbour');
});

test('a model file is added, anything else is refused, and English stays', async () => {
  const registry = await startRegistry();
  const instance = createInstance(registry.env);
  await instance.json([
    'ocr-language',
    'add',
    instance.file('own.traineddata.gz', readFileSync(builtInModel())),
  ]);
  for (const args of [
    ['add', instance.file('bad.traineddata', 'not a model')],
    ['remove', 'eng'],
    ['remove', '../own'],
  ])
    assert.is((await instance.cli(['ocr-language', ...args])).status, 1);
  assert.equal(await codes(instance), ['eng', 'own']);
});

test.run();
