import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import sharp from 'sharp';
import * as assert from 'uvu/assert';
import { startDesktop } from '../../../support/desktop.ts';
import { codePng, draw, linePng, tablePng } from '../../../support/documents.ts';
import { createInstance } from '../../../support/instance.ts';
import { nextReader, readersOf } from '../../../support/readers.ts';
import { eventually, failureOf, isAlive, scopedSuite } from '../../../support/scope.ts';
import { drag, showPicture, windowShown } from '../../../support/screen.ts';

const test = scopedSuite('extraction on the desktop');
const desktop = await startDesktop({ size: '1920x700' });
const sentence = 'The harbour opens at seven';
const overlay = 'SmrtHub snip';

async function setUp(env = {}) {
  const instance = createInstance({ ...desktop.env, ...env });
  const hub = await instance.serve();
  /** Does something, and gives the notice that follows. */
  const noticeAfter = async (act) => {
    const count = hub.notices().length;
    await act();
    return eventually(() => hub.notices()[count]);
  };
  return { instance, hub, noticeAfter, press: (keys) => noticeAfter(() => desktop.press(keys)) };
}

const pasted = async (target) => String(await desktop.paste(target));

test('a copied picture, table, code or file becomes text; a blank one stays as it is', async () => {
  const { instance, press } = await setUp();
  const extractCopy = async (content, target = 'image/png') => {
    await desktop.copy(content, target);
    return (await press('ctrl+shift+o')).title;
  };
  assert.equal([await extractCopy(await linePng(sentence)), await pasted()], ['Text copied', sentence]);

  assert.is(
    await extractCopy(
      await tablePng([
        ['Port', 'Change'],
        ['Dover', '-15'],
        ['Calais', '40'],
      ]),
    ),
    'Table copied',
  );
  assert.is(await pasted(), 'Port\tChange\nDover\t-15\nCalais\t40');
  assert.match(await pasted('text/html'), '<tr><td>Dover</td><td>-15</td></tr>');

  await extractCopy(await codePng('WIFI:S:harbour;;', 'QRCode'));
  assert.is(await pasted(), 'WIFI:S:harbour;;');

  await extractCopy(pathToFileURL(instance.file('a.html', '<h1>Tides</h1>')).href, 'text/uri-list');
  assert.is(await pasted(), 'Tides');

  const blank = await draw(200, 100, '').png().toBuffer();
  assert.is(await extractCopy(blank), 'No text found');
  assert.ok(blank.equals(await desktop.paste('image/png')));
  assert.is(await extractCopy('words', 'UTF8_STRING'), 'Extract clipboard as text failed');
});

test('recognised text is not stored, even when a clipboard manager keeps it over a restart', async () => {
  const { instance, hub, press } = await setUp();
  await desktop.copy(await linePng(sentence), 'image/png');
  await press('ctrl+shift+o');
  await desktop.copy(await pasted());
  await hub.source();
  const [reader] = readersOf(instance);
  process.kill(hub.pid, 'SIGKILL');
  await eventually(() => !isAlive(hub.pid) && !isAlive(reader));
  await (await instance.connect()).source();
  assert.equal(instance.traces('harbour'), []);
});

test('the structured hotkey copies the JSON and saves it', async () => {
  const { instance, press } = await setUp();
  await desktop.copy(await linePng(sentence), 'image/png');
  await press('ctrl+shift+alt+o');
  const [file] = instance.savedFiles();
  assert.match(
    relative(instance.space, file),
    /^Structured Data Output\/\d{4}-\d\d-\d\d\/Extract [\da-f]+\.json$/,
  );
  assert.is(await pasted(), readFileSync(file, 'utf8'));
  assert.is(JSON.parse(await pasted()).text, sentence);
});

test('a snip holds exactly the pixels selected, as they were when the screen froze', async () => {
  const { hub } = await setUp();
  const noise = sharp(randomBytes(300 * 200 * 3), { raw: { width: 300, height: 200, channels: 3 } });
  const png = await noise.png().toBuffer();
  const remove = await showPicture(desktop, png, 1620, 500);
  const snipped = hub.call('action.run', { verb: 'open-screen-clip' });
  await windowShown(desktop, overlay);
  await remove();
  await drag(desktop, [50, 50], [50, 50]);
  await drag(desktop, [1919, 699], [1651, 517]);
  await snipped;
  const { data, info } = await sharp(await desktop.paste('image/png'))
    .raw()
    .toBuffer({ resolveWithObject: true });
  assert.equal([info.width, info.height], [269, 183]);
  assert.ok(
    data.equals(await sharp(png).extract({ left: 31, top: 17, width: 269, height: 183 }).raw().toBuffer()),
  );
});

test('snip to text warms the reader during the drag; Esc and a right click cancel', async () => {
  const { instance, hub, noticeAfter } = await setUp();
  await desktop.copy('before');
  await showPicture(desktop, await linePng(sentence), 100, 100);
  for (const backOut of [
    ['key', 'Escape'],
    ['click', '3'],
  ]) {
    const failure = failureOf(hub.call('extract.snipText', {}));
    await windowShown(desktop, overlay);
    assert.is((await failureOf(hub.call('extract.snip', {}))).code, 'busy');
    await desktop.run('xdotool', backOut);
    assert.is((await failure).code, 'cancelled');
    await windowShown(desktop, overlay, false);
  }
  assert.equal([await pasted(), readersOf(instance).length], ['before', 1]);

  await desktop.press('ctrl+shift+alt+x');
  await windowShown(desktop, overlay);
  await noticeAfter(() => drag(desktop, [102, 102], [500, 158]));
  assert.is(await pasted(), sentence);
});

test('hotkeys answer while a batch is stuck, and after their own reader was killed', async () => {
  const { instance, hub, press } = await setUp({ SMRTHUB_LOCAL_OCR_WARM_ON_COPY: 'off' });
  await desktop.copy(await linePng(sentence), 'image/png');
  const path = instance.file('line.png', await linePng('Waiting its turn'));
  const batch = failureOf(hub.call('extract.documents', { paths: Array(50).fill(path) }));
  const bulk = await nextReader(instance);
  process.kill(bulk, 'SIGSTOP');
  assert.is((await press('ctrl+shift+o')).title, 'Text copied');

  process.kill(await nextReader(instance, [bulk]), 'SIGKILL');
  await desktop.copy(await linePng('Read once more'), 'image/png');
  await press('ctrl+shift+o');
  assert.is(await pasted(), 'Read once more');

  await instance.json(['--action', 'cancel-extraction']);
  assert.is((await batch).code, 'cancelled');
  await eventually(() => !isAlive(bulk));
});

test('a copied picture warms a reader, which exits when idle', async () => {
  const { instance } = await setUp({ SMRTHUB_LOCAL_OCR_IDLE_SECONDS: '1' });
  await desktop.copy(await linePng(sentence), 'image/png');
  const reader = await nextReader(instance);
  assert.ok(await eventually(() => !isAlive(reader)));
});

test('the documents hotkey asks through real dialogs', async () => {
  const { instance, noticeAfter } = await setUp();
  const path = instance.file('tides.html', '<h1>Tides</h1>');
  await desktop.press('ctrl+shift+alt+p');
  await desktop.focus('Extract');
  await desktop.press('Home', 'Return');
  await desktop.focus('Extract files');
  await noticeAfter(async () => {
    await desktop.press('ctrl+l');
    await desktop.run('xdotool', ['type', path]);
    await eventually(async () => {
      await desktop.press('Return');
      return !(await desktop.windowTitles()).includes('Extract files');
    });
  });
  assert.is(JSON.parse(await pasted()).file, path);
  assert.is(instance.savedFiles().length, 1);
});

test('without a picker, the action and doctor say what to install', async () => {
  const instance = createInstance(desktop.env);
  instance.env.PATH = join(instance.work, 'empty');
  mkdirSync(instance.env.PATH);
  const hub = await instance.serve();
  assert.match(
    (await instance.cli(['--action', 'extract-folder-structured'])).stderr,
    'Install the zenity package',
  );
  assert.is((await hub.call('hub.doctor', {})).find(({ name }) => name === 'file-picker').status, 'warning');
});

test.run();
