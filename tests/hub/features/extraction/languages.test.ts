import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as assert from 'uvu/assert';
import { modelsFor } from '../../../../extensions/hub/features/extraction/languages/installed.ts';
import { serveFiles } from '../../../support/browser.ts';
import { linePng } from '../../../support/documents.ts';
import { createInstance } from '../../../support/instance.ts';
import { run, scopedSuite, temporaryFolder } from '../../../support/scope.ts';

const test = scopedSuite('OCR languages');
const [english] = modelsFor(createInstance().paths, 'eng');
const codes = async (instance) => (await instance.json(['ocr-language', 'list'])).map(({ code }) => code);

/** A registry with the English model under the name of German, and a French tarball that was tampered with. */
async function startRegistry() {
  const folder = temporaryFolder();
  const model = join(folder, 'package/4.0.0_best_int/deu.traineddata.gz');
  mkdirSync(dirname(model), { recursive: true });
  copyFileSync(english, model);
  const tarball = (await run('tar', ['-cz', 'package'], { cwd: folder })).bytes;
  const bodies = { '/package.tgz': tarball };
  const origin = await serveFiles(bodies);
  for (const [code, published] of [
    ['deu', tarball],
    ['fra', 'something else'],
  ]) {
    const name = `@tesseract.js-data/${code}`;
    const integrity = `sha512-${createHash('sha512').update(published).digest('base64')}`;
    const versions = {
      '1.0.0': { name, version: '1.0.0', dist: { tarball: `${origin}/package.tgz`, integrity } },
    };
    bodies[`/${name.replace('/', '%2f')}`] = JSON.stringify({
      name,
      'dist-tags': { latest: '1.0.0' },
      versions,
    });
  }
  return origin;
}

test("a language comes from npm's registry, checked, and can be used and removed", async () => {
  const registry = await startRegistry();
  const instance = createInstance({
    npm_config_registry: registry,
    NPM_CONFIG_REGISTRY: registry,
    npm_config_noproxy: '127.0.0.1',
  });
  instance.file('line.png', await linePng('Open the harbour'));
  assert.match((await instance.cli(['ocr', '--lang', 'deu', 'line.png'])).stderr, 'ocr-language add deu');

  await instance.json(['ocr-language', 'add', 'deu']);
  assert.is((await instance.cli(['ocr', '--lang', 'eng+deu', 'line.png'])).stdout, 'Open the harbour\n');
  assert.match((await instance.cli(['ocr-language', 'add', 'fra'])).stderr, 'integrity');
  assert.match((await instance.cli(['ocr-language', 'add', 'xyz'])).stderr, 'no such language');
  assert.equal(await codes(instance), ['eng', 'deu']);
  assert.equal(
    readdirSync(instance.paths.cache).filter((name) => name.startsWith('package')),
    [],
  );

  await instance.json(['config', 'set', 'localOcr.languages', 'deu']);
  await instance.json(['ocr-language', 'remove', 'deu']);
  assert.match((await instance.cli(['ocr', 'line.png'])).stderr, '"deu" is not installed');
});

test('a model file is added, anything else is refused, and English stays', async () => {
  const instance = createInstance();
  await instance.json(['ocr-language', 'add', instance.file('own.traineddata.gz', readFileSync(english))]);
  for (const args of [
    ['add', instance.file('bad.traineddata', 'not a model')],
    ['remove', 'eng'],
    ['remove', '../own'],
  ])
    assert.is((await instance.cli(['ocr-language', ...args])).status, 1);
  assert.equal(await codes(instance), ['eng', 'own']);
});

test.run();
