import { chmodSync, existsSync, mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import * as assert from 'uvu/assert';
import { startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { linePng } from '../support/documents.ts';
import { createInstance } from '../support/instance.ts';
import { nextReader } from '../support/readers.ts';
import { eventually, isAlive, scopedSuite } from '../support/scope.ts';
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
  instance.file('scans/notes.txt', 'plain words');
  const hub = await instance.serve([]);
  const window = await (await viewer.newContext()).newPage();
  await window.goto(await eventually(() => /http:\S+/.exec(hub.supervisor.output)?.[0]));
  const click = (name) => window.getByRole('button', { name, exact: true }).click();
  return { instance, window, click, jobs: window.getByLabel('Extraction jobs') };
}

test('a folder with its subfolders ends with what was saved, failed and skipped', async () => {
  const { instance, window, click, jobs } = await setUp();
  await extract(window, 'Folder and subfolders');
  await jobs.getByText('1 file saved, 1 failed, 1 skipped.').waitFor();
  await jobs.getByText('Failed and skipped files').click();
  assert.match(await jobs.innerText(), /broken\.pdf failed: .*damaged.*\nnotes\.txt skipped/);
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

test('the snip button reads the screen', async () => {
  const { window, click } = await setUp();
  await showPicture(desktop, await linePng('Open the harbour'), 100, 100);
  await click('Snip to text');
  await windowShown(desktop, 'SmrtHub snip');
  await drag(desktop, [102, 102], [360, 158]);
  await window.getByLabel('Preview').getByText('Open the harbour').waitFor();
  assert.is(String(await desktop.paste()), 'Open the harbour');
});

test.run();
