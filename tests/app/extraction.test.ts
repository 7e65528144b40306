import { chmodSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import * as assert from 'uvu/assert';
import { startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { linePng } from '../support/documents.ts';
import { createInstance } from '../support/instance.ts';
import { documentFixture } from '../support/office-files.ts';
import { writePdf } from '../support/pdf.ts';
import { nextReader, readersOf } from '../support/readers.ts';
import { eventually, filesUnder, isAlive, scopedSuite } from '../support/scope.ts';
import { drag, showPicture, windowShown } from '../support/screen.ts';

import { assertAccessible } from '../support/window.ts';

const test = scopedSuite('extraction in the window');
const desktop = await startDesktop();
const viewer = await startBrowser();

async function extract(window, name) {
  await window.getByRole('button', { name: 'Extract', exact: true }).click();
  await window.getByRole('menuitem', { name, exact: true }).click();
}

/** The picker is a script that answers with the folder `scans`. The real one has a test of its own. */
async function setUp() {
  const instance = createInstance({ ...desktop.env, SMRTHUB_WINDOW_MODE: 'address' });
  mkdirSync(join(instance.work, 'scans/deeper'), { recursive: true });
  chmodSync(instance.file('zenity', `#!/bin/sh\necho "${instance.work}/scans"\n`), 0o700);
  instance.env.PATH = instance.work + delimiter + instance.env.PATH;
  instance.file('scans/deeper/good.png', await linePng('Open the harbour'));
  instance.file('scans/broken.pdf', '%PDF-1.7\n');
  instance.file('scans/notes.ini', 'plain words');
  const hub = await instance.serve([]);
  const window = await (await viewer.newContext()).newPage();
  await window.goto(await eventually(() => /http:\S+/.exec(hub.supervisor.output)?.[0]));
  const click = (name) => window.getByRole('button', { name, exact: true }).click();
  return { instance, hub, window, click, jobs: window.getByLabel('Extraction jobs') };
}

test('a folder with its subfolders ends with what was saved, failed and skipped', async () => {
  const { instance, window, click, jobs } = await setUp();
  await extract(window, 'Folder and subfolders');
  await jobs.getByText('1 file saved, 1 failed, 1 skipped.').waitFor();
  assert.match(await jobs.innerText(), /broken\.pdf failed: .*damaged.*\nnotes\.ini skipped/);
  assert.is(instance.savedFiles().length, 1);
  await click('Dismiss scans');
  await jobs.waitFor({ state: 'detached' });
});

test('a running job shows its progress, and Cancel ends its reader', async () => {
  const { instance, window, click, jobs } = await setUp();
  const [reader] = await Promise.all([
    nextReader(instance).then((pid) => process.kill(pid, 'SIGSTOP') && pid),
    extract(window, 'Folder'),
  ]);
  await jobs.getByRole('progressbar').waitFor();
  assert.match(await jobs.innerText(), 'File 1 of 1');
  await click('Cancel');
  await jobs.getByText('Cancelled.').waitFor();
  await eventually(() => !isAlive(reader));
});

test('a dropped file is read, shown with its boxes, and copied in each format', async () => {
  const { instance, window, click } = await setUp();
  const bytes = [...(await linePng('Open the harbour'))];
  const dataTransfer = await window.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], '../<b>sign.png'));
    return transfer;
  }, bytes);
  await window.getByText('Nothing here yet').waitFor();
  await window.dispatchEvent('main', 'dragover', { dataTransfer });
  await window.getByText('Drop to extract').waitFor();
  await window.dispatchEvent('main', 'drop', { dataTransfer });
  await window.getByRole('button', { name: /^View .*sign\.png/ }).click();
  await window.getByLabel('Text and tables').getByText('Open the harbour').waitFor();
  await window.getByAltText('Page 1').waitFor();
  assert.is(await window.locator('.boxed span').count(), 1);
  await assertAccessible(window);

  async function copyAs(name) {
    await click('Copy as');
    await window.getByRole('menuitem', { name }).click();
  }
  await copyAs('Text');
  await eventually(async () => String(await desktop.paste()) === 'Open the harbour');
  await copyAs('JSON');
  await eventually(async () => String(await desktop.paste()).includes('"schemaVersion":1'));
  await copyAs('CSV');
  await window.getByText('The document has no table.').waitFor();
  await instance.json(['--action', 'exit-smrthub']);
  await eventually(() => !existsSync(join(instance.paths.cache, 'dropped')));
});

async function drop(window, files) {
  const listed = Object.entries(files).map(([name, bytes]) => [name, [...Buffer.from(bytes)]]);
  const dataTransfer = await window.evaluateHandle((listed) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of listed) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, listed);
  await window.dispatchEvent('main', 'drop', { dataTransfer });
}

test('a drop names every skipped file on any screen, asks for a password, and keeps a picture as one', async () => {
  const { instance, hub, window, click, jobs } = await setUp();
  await hub.call('config.set', { key: 'localOcr.maxFileBytes', value: 50_000 });
  await hub.call('window.settings', { page: 'web' });
  await window.getByLabel('Download pictures').waitFor();
  await drop(window, {
    'huge.pdf': Buffer.alloc(60_000),
    'sign.png': await linePng('Open the harbour'),
    'tables.html':
      '<p>Two</p><table><tr><td>a<td>1<tr><td>b<td>2</table><p>and</p><table><tr><td>c<td>3<tr><td>d<td>4</table>',
    'locked.pdf': writePdf([{ content: 'BT /Plain 12 Tf 72 700 Td (Behind the lock) Tj ET' }], 'tide'),
  });
  await jobs.getByText('2 files saved, 1 failed, 1 skipped.').waitFor();
  assert.match(
    await jobs.innerText(),
    /huge\.pdf skipped: .*Raise “Largest file, in MiB” \(Settings, Documents\)/,
  );
  await assertAccessible(window);
  await jobs.getByLabel('Password of locked.pdf').fill('tide');
  await click('Read');
  await jobs.getByRole('button', { name: 'View locked.pdf' }).waitFor();

  await click('View tables.html');
  await window.getByRole('button', { name: 'Copy this table' }).last().click();
  await eventually(async () => String(await desktop.paste()) === 'c\t3\nd\t4');

  const dropped = () => filesUnder(instance.paths.droppedFiles).map((path) => basename(path));
  await hub.call('entry.forget', { id: (await hub.search('tables'))[0].id, confirm: true });
  assert.equal(dropped(), ['locked.pdf']);
  process.kill(hub.pid, 'SIGKILL');
  const again = await instance.connect();
  assert.not.ok(existsSync(instance.paths.droppedFiles));
  const [picture] = await again.search('harbour type:picture');
  for (const { id } of [picture, ...(await again.search('harbour type:json'))])
    assert.match((await again.call('view.picture', { id, side: 64 })).address, /^data:image/);
});

test('a job outlives its window, and its late result does not replace a newer copy', async () => {
  const { instance, hub, window, click, jobs } = await setUp();
  await hub.call('config.set', { key: 'localOcr.warmOnCopy', value: false });
  await desktop.copy(await linePng('Open the harbour'), 'image/png');
  await hub.source();
  // The card's thumbnail has a reader of its own, which must have started first.
  await window.getByAltText('Thumbnail of the copy').waitFor();
  const [reader] = await Promise.all([
    nextReader(instance, readersOf(instance)).then((pid) => process.kill(pid, 'SIGSTOP') && pid),
    extract(window, /^Clipboard as text/),
  ]);
  await jobs.getByRole('progressbar').waitFor();
  await window.reload();
  await jobs.getByRole('progressbar').waitFor();
  await desktop.copy('copied meanwhile');
  await hub.source();
  process.kill(reader, 'SIGCONT');
  await window.locator('.toast.warning').getByText('Text read, but not copied').waitFor();
  assert.is(String(await desktop.paste()), 'copied meanwhile');
  await click('Copy the result');
  await eventually(async () => String(await desktop.paste()) === 'Open the harbour');
});

test('the snip button reads the screen', async () => {
  const { window, click } = await setUp();
  await showPicture(desktop, await linePng('Open the harbour'), 100, 100);
  await click('Snip to text');
  await windowShown(desktop, 'SmrtHub snip');
  await drag(desktop, [102, 102], [360, 158]);
  await window.getByLabel('Preview').getByText('Open the harbour').waitFor();
  assert.is(String(await desktop.paste()), 'Open the harbour');
});

test('a dropped workbook shows its sheets, and a mail its headers and what was not read', async () => {
  const { window, click, jobs } = await setUp();
  await window.getByText('Nothing here yet').waitFor();
  await drop(window, {
    'accounts.xlsx': readFileSync(documentFixture('accounts.xlsx')),
    'note.eml':
      'Subject: Berth 9\nContent-Type: multipart/mixed; boundary=b\n\n--b\n\nHello\n--b\nContent-Type: application/zip; name=old.zip\n\n\0\0\0\n--b--',
  });
  await jobs.getByText('2 files saved.').waitFor();
  assert.match(await jobs.innerText(), /note\.eml.*Not read: attachment "old\.zip"/);
  const blocks = window.getByLabel('Text and tables');
  await click('View accounts.xlsx');
  await blocks.getByRole('cell', { name: '12.5%' }).waitFor();
  assert.is(await blocks.locator('s').textContent(), '7\u03360\u03360\u0336');
  await click('Next page');
  await blocks.getByRole('heading', { name: 'Old (hidden)' }).waitFor();
  await window.keyboard.press('Escape');
  await click('View note.eml');
  await blocks.getByText('Subject: Berth 9').waitFor();
  await blocks.getByText('Not read: attachment "old.zip" (unsupported format).').waitFor();
});

test.run();
