import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as assert from 'uvu/assert';
import { serveFiles, startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { linePng } from '../support/documents.ts';
import { eventually, scopedSuite } from '../support/scope.ts';
import { openWindow } from '../support/window.ts';

const test = scopedSuite('the library, by keyboard');
const desktop = await startDesktop();
const viewer = await startBrowser();

test('the smallest window shows the results of a search', async () => {
  const { window, search, selected, importLines } = await openWindow(desktop, viewer);
  await importLines(['red', 'brown', 'grey'].map((colour) => ({ text: `${colour} otter` })));
  await window.setViewportSize({ width: 520, height: 384 });
  await search('otter');
  await selected('otter');
  const [list, last] = await Promise.all(
    [window.getByRole('listbox'), window.getByRole('option').nth(2)].map((part) => part.boundingBox()),
  );
  assert.ok(last.y + last.height <= Math.min(384, list.y + list.height));
});

test('an entry is pinned, saved, opened, revealed, followed and forgotten', async () => {
  const { instance, window, press, search, selected, importLines, opened } = await openWindow(
    desktop,
    viewer,
  );
  await importLines([
    { text: 'red otter', url: 'https://example.org/otters', kind: 'history', pinned: false },
    { text: 'green heron', kind: 'history', pinned: false },
  ]);
  await search('otter');
  await selected('red otter');
  await press('Control+p');
  await selected('Pinned');
  assert.equal(
    (await instance.json(['search', 'is:pinned'])).map(({ title }) => title),
    ['red otter'],
  );
  await press('Control+s');
  // The pinned entry stays, and ranks above its save.
  await window.getByRole('option', { name: 'Saved' }).waitFor();
  await press('ArrowDown');
  await selected('Saved');
  const [file] = instance.savedFiles();
  assert.is(readFileSync(file, 'utf8').trim(), 'red otter');
  for (const [index, key] of ['Control+o', 'Control+r', 'Control+g'].entries()) {
    await press(key);
    await eventually(() => opened().length > index);
  }
  assert.equal(opened(), [file, dirname(file), 'https://example.org/otters']);

  await press('Control+k');
  await window.getByRole('menu').waitFor();
  await press('End', 'Enter');
  await window.getByRole('dialog').waitFor();
  // As a quick hand does on a busy machine: the next key comes before the next frame.
  await window.evaluate(() => {
    document.querySelector('dialog').requestClose();
    dispatchEvent(new KeyboardEvent('keydown', { key: 'd', code: 'KeyD', ctrlKey: true }));
  });
  await window.getByRole('dialog').waitFor();
  await press('Escape', 'Control+d');
  await window.getByRole('dialog').waitFor();
  await press('Tab', 'Enter');
  await window.getByText('Nothing matches').waitFor();
  assert.equal(await instance.json(['search', 'otter']), []);
  assert.equal(instance.savedFiles(), [file]);
});

test('a source that is a program or an odd address is never started', async () => {
  const { instance, hub, importLines, opened } = await openWindow(desktop, viewer);
  const launcher = instance.file('tools/run.desktop', '[Desktop Entry]');
  const source = (path) => ({ type: 'file', name: 'n', path, app: 'a' });
  await importLines([
    { text: 'first', source: source('ms-msdt:/id') },
    { text: 'second', source: source(launcher) },
  ]);
  const outcomes = [];
  for (const query of ['first', 'second']) {
    const [{ id }] = await instance.json(['search', query]);
    outcomes.push(await hub.call('entry.open', { id, what: 'source' }).catch(({ code }) => code));
  }
  assert.equal(outcomes, ['not_found', null]);
  await eventually(() => opened().length > 0);
  assert.equal(opened(), [dirname(launcher)]);
});

test('it pastes into the previous app, with markup or as plain text', async () => {
  const { press, selected, importLines } = await openWindow(desktop, viewer);
  await importLines([{ text: 'bold words', html: '<b>bold</b> words' }]);
  const page = await (await startBrowser(desktop)).newPage();
  await page.goto(await serveFiles({ '/': '<title>Letter</title><div contenteditable>Dear</div>' }));
  await desktop.focus('Letter');
  const field = page.locator('div');
  await selected('bold words');
  for (const [key, boldParts] of [
    ['Shift+Enter', 1],
    ['Control+Shift+Enter', 0],
  ]) {
    await field.evaluate((element) => element.replaceChildren());
    await page.reload();
    await field.click();
    await press(key);
    await field.getByText('words').waitFor();
    assert.is(await field.locator('b').count(), boldParts);
  }
});

test('actions are found by a few letters, with their keys, and recent ones come first', async () => {
  const { instance, window, press, search, selected } = await openWindow(desktop, viewer);
  await search('svclip');
  await selected('Save clipboard');
  await selected('Ctrl+Shift+S');
  await search('paus');
  await press('Enter');
  await window.getByRole('button', { name: 'Resume' }).waitFor();
  // A read waits for the write before it, which a reload would cut short.
  await window.evaluate(async () => {
    const answer = (request) => new Promise((resolve) => request.addEventListener('success', resolve));
    const { target } = await answer(indexedDB.open('smrthub'));
    await answer(target.result.transaction('window').objectStore('window').count());
  });
  await window.reload();
  await window.getByRole('button', { name: 'Resume' }).waitFor();
  await search('>');
  await selected('Resume');
  await press('Enter');
  await eventually(async () => (await instance.json(['config', 'get', 'privacy.paused']))[0].value === false);
});

test('bringing the window forward leaves the keys with an open chat', async () => {
  const { hub, window } = await openWindow(desktop, viewer);
  await hub.call('chat.open', { kind: 'general' });
  await window.locator('#question:focus').waitFor();
  await hub.call('window.show', {});
  // Events arrive in order, so the window has had the one before.
  await hub.call('clipboard.pause', {});
  await window.getByRole('button', { name: 'Resume' }).waitFor();
  await window.keyboard.type('why');
  assert.is(await window.evaluate(() => document.activeElement.id), 'question');
});

test('a long list holds few rows in the page, and reaches its last entry', async () => {
  const { window, press, selected, importLines } = await openWindow(desktop, viewer);
  await importLines(Array.from({ length: 400 }, (_, index) => ({ text: `entry ${index}.` })));
  await selected('entry 399.');
  await eventually(async () => {
    await press('PageDown', 'PageDown', 'PageDown');
    return (await window.getByRole('option', { selected: true }).innerText()).includes('entry 0.');
  });
  assert.is(await window.getByRole('option', { selected: true }).getAttribute('aria-posinset'), '400');
  assert.ok((await window.getByRole('option').count()) < 20);
});

test('chips filter, and previews highlight code, draw tables and mark words on a picture', async () => {
  const { instance, window, search, selected, importLines } = await openWindow(desktop, viewer);
  const preview = window.getByLabel('Selected entry');
  await importLines([
    { text: 'def tide():\n    return "<img src=x>"', fileType: 'code.python' },
    { text: 'Port\tHeight\n"Le\tHavre"\t<b>7</b>', type: 'table' },
    { text: `${'A line of filler.\n'.repeat(5000)}The needle is last.` },
  ]);
  await desktop.copy(await linePng('Open the harbour'), 'image/png');
  await window.getByAltText('Thumbnail of the copy').waitFor();
  await instance.json(['save']);
  await search('harbour');
  await preview.locator('.boxed span').waitFor();
  const [picture, mark] = [
    await preview.locator('img').boundingBox(),
    await preview.locator('.boxed span').boundingBox(),
  ];
  assert.ok(mark.x > picture.x + mark.width / 2 && mark.x + mark.width <= picture.x + picture.width);
  await window.getByRole('option').locator('img').waitFor();

  await search('needle');
  await preview.locator('mark').getByText('needle').waitFor();
  await search('');
  await window.getByLabel('Code', { exact: true }).check();
  await selected('def tide');
  await preview.locator('.hljs-string').getByText('"<img src=x>"').waitFor();
  await window.getByLabel('Tables', { exact: true }).check();
  await preview.getByRole('table').waitFor();
  assert.equal(await preview.getByRole('cell').allTextContents(), [
    'Port',
    'Height',
    'Le\tHavre',
    '<b>7</b>',
  ]);
});

test.run();
