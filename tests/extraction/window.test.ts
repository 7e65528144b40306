import { chmodSync, mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import * as assert from 'uvu/assert';
import { startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { linePng } from '../support/documents.ts';
import { createInstance } from '../support/instance.ts';
import { nextReader } from '../support/readers.ts';
import { eventually, isAlive, scopedSuite } from '../support/scope.ts';
import { drag, showPicture, windowShown } from '../support/screen.ts';

const test = scopedSuite('extraction in the window');
const desktop = await startDesktop();
const viewer = await startBrowser();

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
  const window = await viewer.newPage();
  await window.goto(await eventually(() => /http:\S+/.exec(hub.supervisor.output)?.[0]));
  const click = (name) => window.getByRole('button', { name, exact: true }).click();
  return { instance, window, click, jobs: window.getByLabel('Extraction jobs') };
}

test('a folder with its subfolders ends with what was saved, failed and skipped', async () => {
  const { instance, window, click, jobs } = await setUp();
  await window.getByLabel('Subfolders').check();
  await click('Folder');
  await jobs.getByText('1 file saved, 1 failed, 1 skipped.').waitFor();
  await jobs.getByText('Failed and skipped files').click();
  assert.match(await jobs.innerText(), /broken\.pdf failed: .*damaged.*\nnotes\.txt skipped/);
  assert.is(instance.savedFiles().length, 1);
  await click('Dismiss scans');
  await jobs.waitFor({ state: 'detached' });
});

test('a running job shows its progress, and Cancel ends its reader', async () => {
  const { instance, click, jobs } = await setUp();
  const [reader] = await Promise.all([
    nextReader(instance).then((pid) => process.kill(pid, 'SIGSTOP') && pid),
    click('Folder'),
  ]);
  await jobs.getByRole('progressbar').waitFor();
  assert.match(await jobs.innerText(), 'File 1 of 1');
  await click('Cancel');
  await jobs.getByText('Cancelled.').waitFor();
  await eventually(() => !isAlive(reader));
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
