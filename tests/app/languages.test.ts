import { readFileSync } from 'node:fs';
import * as assert from 'uvu/assert';
import { startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { debianModel, russian, russianPicture, smudgedPng, startRegistry } from '../support/languages.ts';
import { eventually, scopedSuite } from '../support/scope.ts';
import { assertAccessible, openWindow } from '../support/window.ts';

const test = scopedSuite('doubt and languages in the window');
const desktop = await startDesktop();
const viewer = await startBrowser();

async function setUp() {
  const registry = await startRegistry('rus');
  const opened = await openWindow(
    { ...desktop, env: { ...desktop.env, ...registry.env, LC_ALL: 'C.UTF-8' } },
    viewer,
  );
  const click = (name) => opened.window.getByRole('button', { name, exact: true }).first().click();
  return { ...opened, registry, click, jobs: opened.window.getByLabel('Extraction jobs') };
}

test('an uncertain word is marked in the job, in the result and on its picture', async () => {
  const { instance, hub, window, jobs } = await setUp();
  await hub.call('extract.fileStructured', { path: instance.file('note.png', await smudgedPng()) });
  const word = await jobs.getByLabel('Uncertain words').innerText();
  await window.getByRole('button', { name: /^View .*note\.png/ }).click();
  const text = window.getByLabel('Text and tables');
  await text.getByText('1 word is uncertain.').waitFor();
  assert.equal(await text.locator('mark').allInnerTexts(), [word]);
  await window.locator('.boxed .doubtful').waitFor();
  await assertAccessible(window);
});

test('one click adds the offered language, with progress, and the picture is read again', async () => {
  const { instance, hub, window, registry, jobs } = await setUp();
  const resume = registry.stall();
  await hub.call('extract.fileText', {
    path: instance.file('note.png', await russianPicture().png().toBuffer()),
  });
  await jobs.getByText('This looks like Russian. Add it?').waitFor();
  await assertAccessible(window);
  await jobs.getByRole('button', { name: 'Add Russian' }).click();
  await eventually(async () => (await jobs.getByRole('progressbar').evaluate((bar) => bar.position)) > 0.3);
  resume();
  await eventually(async () => String(await desktop.paste()) === russian, 60_000);
  await jobs.getByText('This looks like Russian').waitFor({ state: 'detached' });
});

test('the settings download a language, take one from a file, and remove it', async () => {
  const { hub, window, click } = await setUp();
  await hub.call('action.run', { verb: 'open-quick-settings', args: { feature: 'extract-text' } });
  await window.getByLabel('Add a language').selectOption({ label: 'Russian' });
  await click('Download');
  await window.getByText('rus · Read when a picture is in its script').waitFor();
  const buffer = readFileSync(debianModel('deu'));
  await window.locator('input[type=file]').setInputFiles({ name: 'deu.traineddata', mimeType: '', buffer });
  await window.getByText('deu · Always read').waitFor();
  await assertAccessible(window);
  await click('Remove German');
  await click('Remove it? German');
  await window.getByText('deu · Always read').waitFor({ state: 'detached' });
});

test.run();
