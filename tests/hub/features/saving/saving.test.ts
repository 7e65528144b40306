import { chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import * as assert from 'uvu/assert';
import { serveFiles, startBrowser } from '../../../support/browser.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { createOwner } from '../../../support/owner.ts';
import { makePng } from '../../../support/pictures.ts';
import { eventually, failureOf, scopedSuite, temporaryFolder } from '../../../support/scope.ts';

const test = scopedSuite('saves worth keeping');
const desktop = await startDesktop();
const viewer = await startBrowser();
const query = 'SELECT name, total\nFROM orders\nWHERE total > 100\nORDER BY total DESC;';

async function setUp(env = {}) {
  const instance = createInstance({ ...desktop.env, SMRTHUB_WINDOW_MODE: 'address', ...env });
  const hub = await instance.serve([]);
  async function openWindow() {
    const window = await viewer.newPage();
    await window.goto(await eventually(() => /http:\S+/.exec(hub.supervisor.output)?.[0]));
    return window;
  }
  const names = () => instance.savedFiles().map((path) => relative(instance.space, path));
  const pressSave = () => hub.noticeAfter(() => desktop.press('ctrl+shift+s'));
  return { instance, hub, openWindow, names, pressSave };
}

test('the type shows as the clip arrives, and two presses make one file', async () => {
  const { hub, openWindow, names, pressSave } = await setUp();
  const window = await openWindow();
  await desktop.copy(query);
  assert.is((await hub.source()).fragments[0].detection.extension, '.sql');
  await window.getByLabel('Current clip').getByText('SQL', { exact: true }).waitFor();
  assert.equal(
    [(await pressSave()).title, (await pressSave()).title],
    ['Saved to SmrtSpace', 'Already saved'],
  );
  assert.match(names().join(), /^Xclip\/SQL\/[^,]+\.sql$/);
});

test("an editor's own word on the language is believed", async () => {
  const { hub } = await setUp();
  const page = await (await startBrowser(desktop)).newPage();
  await page.goto(await serveFiles({ '/': '<title>Editor</title>text' }));
  await desktop.focus('Editor');
  await page.mouse.click(5, 5);
  for (const [mode, extension] of [
    ['lua', '.lua'],
    ['ruby', '.rb'],
  ]) {
    await page.evaluate((language) => {
      document.oncopy = (event) => {
        event.clipboardData.setData('text/plain', `total = price * count\nprint(total, "${language}")`);
        event.clipboardData.setData('vscode-editor-data', JSON.stringify({ version: 1, mode: language }));
        event.preventDefault();
      };
    }, mode);
    await desktop.press('ctrl+c');
    await eventually(async () => (await hub.source()).fragments[0]?.detection.extension === extension);
  }
});

test('spreadsheet cells are saved as CSV, with formulas kept as text', async () => {
  const { instance, pressSave } = await setUp();
  const html = '<table><tr><td>Café, open</td><td>=1+1</td></tr><tr><td>b</td><td>-2</td></tr></table>';
  const owner = await createOwner(desktop);
  await desktop.focus('A scripted window');
  await owner.offer({ UTF8_STRING: 'Café, open\t=1+1\nb\t-2\n', 'text/html': html });
  await pressSave();
  assert.match(instance.savedFiles()[0], /Scripted\/CSV\/.*\.csv$/);
  assert.is(
    readFileSync(instance.savedFiles()[0], 'utf8').replaceAll('\r', ''),
    '\ufeff"Café, open",\'=1+1\nb,-2\n',
  );
});

test('a secret stays out of history and off the screen, until it is saved', async () => {
  const { instance, hub, names, pressSave } = await setUp();
  const token = ['ghp', 'Qzx9'.repeat(9)].join('_');
  await hub.call('collection.start', {});
  await desktop.copy(token);
  const { withheld, fragments } = await hub.source();
  assert.equal(
    [withheld.reason, fragments, instance.traces(token), await hub.call('collection.list', {})],
    ['secret', [], [], { items: [] }],
  );
  await hub.call('collection.discard', {});
  await pressSave();
  assert.match(names()[0], /^Xclip\/Token [\d .-]+\.txt$/);
  assert.is(readFileSync(instance.savedFiles()[0], 'utf8'), token);
  assert.not.match(JSON.stringify(hub.events), token);
});

test('a collection is one folder, in order, each part with its source', async () => {
  const { instance, hub, openWindow, names, pressSave } = await setUp();
  const window = await openWindow();
  const owner = await createOwner(desktop);
  await window.getByRole('button', { name: 'Collect', exact: true }).click();
  await window.getByText('Collecting: copy something').waitFor();
  const offers = [
    { UTF8_STRING: 'Otters hold hands', 'chromium/x-source-url': 'https://one.example/otters' },
    { UTF8_STRING: 'A slip of the hand' },
    { 'image/png': makePng() },
    { 'text/uri-list': `file://${instance.file('notes.csv', 'a,b')}` },
    { UTF8_STRING: 'Herons stand still', 'chromium/x-source-url': 'https://two.example/herons' },
  ];
  for (const formats of offers) {
    await owner.offer(formats);
    await hub.source();
  }
  await window.getByRole('button', { name: 'Leave out A slip of the hand' }).click();
  await window.getByText('4 copies collected').waitFor();
  await pressSave();

  assert.is(new Set(names().map((name) => join(name, '..'))).size, 1);
  assert.match(names()[0], /^Collections\//);
  assert.ok(
    names().some((name) => basename(name) === 'notes.csv') && names().some((name) => name.endsWith('.png')),
  );
  const page = readFileSync(
    instance.savedFiles().find((path) => path.endsWith('.html')),
    'utf8',
  );
  assert.match(page, /one\.example\/otters.*<img.*notes\.csv.*two\.example\/herons/s);
  assert.not.match(page, 'A slip');
  assert.is((await hub.search('otters herons type:saved')).length, 1);
  assert.equal(await instance.json(['collect', 'list']), [null]);
  assert.is((await failureOf(hub.call('collection.save', {}))).code, 'clipboard_empty');
});

test('Save as suggests, takes changes, and saves only the copy that it was opened for', async () => {
  const { instance, hub, openWindow, names } = await setUp();
  await desktop.copy(query);
  await instance.json(['--action', 'save-clipboard-as']);
  const window = await openWindow();
  const folder = window.getByLabel('Folder', { exact: true });
  await eventually(async () => (await folder.inputValue()) === 'Xclip/SQL');
  await window.getByLabel('Name', { exact: true }).fill('Big orders');
  await window.getByLabel('Type').selectOption('txt');
  await eventually(async () => (await folder.inputValue()) === 'Xclip');
  await folder.press('Enter');
  await window.getByRole('dialog').waitFor({ state: 'detached' });
  assert.equal(names(), ['Xclip/Big orders.txt']);

  await window.getByRole('button', { name: 'Save as…' }).click();
  await eventually(async () => (await folder.inputValue()) === 'Xclip/SQL');
  await desktop.copy('something else');
  await hub.source();
  await folder.press('Enter');
  await eventually(() => names().length === 2);
  assert.ok(names().every((saved) => !saved.includes('something else')));
});

test('SmrtSearch opens the search for copied text, and one key takes it to the web', async () => {
  const programs = join(temporaryFolder(), 'bin');
  mkdirSync(programs);
  writeFileSync(join(programs, 'xdg-open'), '#!/bin/sh\nprintf %s "$1" > "$0.asked"\n');
  chmodSync(join(programs, 'xdg-open'), 0o755);
  const { instance, openWindow } = await setUp({
    PATH: `${programs}:${process.env.PATH}`,
    SMRTHUB_WEB_SEARCH_URL: 'http://127.0.0.1/find?q=%s',
  });
  await instance.json(['save', '-'], { input: 'Notes on tides & moons, from the library' });
  const window = await openWindow();
  await desktop.copy('tides & moons');
  await desktop.press('super+shift+c');
  await eventually(async () => (await window.getByRole('combobox').inputValue()) === 'tides & moons');
  await window.getByRole('option', { name: /from the library/ }).waitFor();
  await window.keyboard.press('Control+Enter');
  assert.is(
    await eventually(() => readFileSync(join(programs, 'xdg-open.asked'), 'utf8')),
    'http://127.0.0.1/find?q=tides%20%26%20moons',
  );
});

test.run();
