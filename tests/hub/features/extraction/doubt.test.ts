import * as assert from 'uvu/assert';
import { startDesktop } from '../../../support/desktop.ts';
import { draw, linePng } from '../../../support/documents.ts';
import { createInstance, jsonLines } from '../../../support/instance.ts';
import { russian, russianPicture, smudgedPng, startRegistry } from '../../../support/languages.ts';
import { eventually, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('what OCR is unsure of');

test('an uncertain word is kept, named in the JSON and counted on standard error', async () => {
  const instance = createInstance();
  instance.file('smudged.png', await smudgedPng());
  instance.file('clear.png', await linePng('Open the harbour'));
  instance.file('blank.png', await draw(200, 100, '').png().toBuffer());
  const { stdout, stderr } = await instance.cli(['--json', 'ocr', 'smudged.png', 'clear.png', 'blank.png']);
  const [smudged, clear, blank] = jsonLines(stdout);
  assert.is(smudged.text, `Captain ${smudged.uncertain[0]} leaves the harbour today`);
  assert.is(smudged.uncertainWords, 1);
  assert.ok(smudged.confidence < clear.confidence && clear.confidence > 0.95);
  assert.equal(
    [Object.keys(clear), blank],
    [['file', 'text', 'confidence'], { file: 'blank.png', text: '' }],
  );
  assert.is(stderr, 'smrthub: smudged.png: 1 word is uncertain.\nsmrthub: blank.png: No text found.\n');
});

test('the notification counts uncertain words, and its button adds a language and reads the picture again', async () => {
  const desktop = await startDesktop({ bus: true });
  desktop.start('dunst', []);
  const dunst = async (...args) => (await desktop.run('dunstctl', args)).stdout;
  await eventually(async () => /^0/.test(await dunst('count', 'displayed')));
  const registry = await startRegistry('rus');
  const instance = createInstance({ ...desktop.env, ...registry.env, LC_ALL: 'C.UTF-8' });
  const hub = await instance.serve();
  async function extractCopy(png) {
    await desktop.copy(png, 'image/png');
    const notice = await hub.noticeAfter(() => desktop.press('ctrl+shift+o'));
    await eventually(async () => /^1/.test(await dunst('count', 'displayed')));
    return notice;
  }

  assert.match((await extractCopy(await smudgedPng())).message, /1 word is uncertain\.$/);
  await dunst('close-all');
  const png = await russianPicture().png().toBuffer();
  assert.is((await extractCopy(png)).title, 'This looks like Russian. Add it?');
  assert.ok(png.equals(await desktop.paste('image/png')));
  assert.equal(registry.requests, []);
  await dunst('action');
  await eventually(async () => String(await desktop.paste()) === russian, 60_000);
});

test.run();
