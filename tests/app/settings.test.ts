import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { logFile } from '../../extensions/hub/base/logs/logger.ts';
import { settingsPages } from '../../src/app/settings/pages.ts';
import { startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { createInstance } from '../support/instance.ts';
import { eventually, scopedSuite } from '../support/scope.ts';
import { assertAccessible, openWindow } from '../support/window.ts';

const test = scopedSuite('settings, links and themes');
const desktop = await startDesktop();
const viewer = await startBrowser();

const themes = [
  ['light', 'normal'],
  ['dark', 'normal'],
  ['light', 'high'],
  ['dark', 'high'],
];

const titleOf = (name) => settingsPages.find(({ page }) => page === name).title;
const setting = async (hub, key) => (await hub.call('config.get', { key })).value;

test('a space is created with its own name and root, given a format, and switched from', async () => {
  const { instance, hub, window, press } = await openWindow(desktop, viewer);
  const root = join(instance.work, 'elsewhere');
  await instance.json(['--action', 'open-smrtspace-create']);
  await window.locator('#space-name:focus').waitFor();
  await window.keyboard.type('<i>Clients');
  assert.is(await window.getByLabel('Folder', { exact: true }).inputValue(), '');
  await press('Tab');
  await window.keyboard.type(root);
  await press('Enter');
  await window.getByLabel('Default format of <i>Clients').selectOption('markdown');
  const active = async () => (await hub.call('space.list', {})).find((space) => space.active);
  await eventually(async () => (await active()).format === 'markdown');
  assert.is((await active()).root, root);
  assert.ok(existsSync(root));
  await window.getByLabel('Keep titles and addresses in the folder of <i>Clients').uncheck();
  await eventually(async () => !(await active()).sharing);
  await window.getByRole('button', { name: 'Space: <i>Clients' }).press('Enter');
  await press('Home', 'Enter');
  await eventually(async () => (await active()).name === 'SmrtSpace');
});

test('a hotkey is recorded by pressing it, a clash is named, and the new key works', async () => {
  const { instance, hub, window, press } = await openWindow(desktop, viewer);
  await instance.json(['smrthub://settings/hotkeys']);
  await window.getByRole('button', { name: 'Save clipboard: Ctrl+Shift+S' }).press('Enter');
  await press('Control+Shift+O');
  await window.getByText('Ctrl+Shift+O is already the key of "Extract clipboard as text".').waitFor();
  await press('j');
  await window.getByText('needs Ctrl, Alt or Super').waitFor();
  await press('Control+c');
  await window.getByText('A hotkey cannot be Ctrl+C, which every program needs for copying.').waitFor();
  await press('Enter', 'Control+Alt+J');
  await window.getByRole('button', { name: 'Save clipboard: Ctrl+Alt+J' }).waitFor();
  assert.is(await setting(hub, 'hotkeys.HOTKEY_SMRTSAVE'), 'Ctrl+Alt+J');
  await desktop.copy('by the new key');
  // The keys are taken again a moment after the recording ends.
  await eventually(async () => (await desktop.press('ctrl+alt+j')) && instance.savedFiles().length === 1);
});

test('fields store their values, and a refused one stays with its reason', async () => {
  const { instance, hub, window, press } = await openWindow(desktop, viewer);
  await instance.json(['--action', 'open-settings?page=privacy']);
  const largest = window.getByLabel('Largest copy, in MiB');
  await largest.fill('999');
  await press('Shift+Tab');
  await window.getByText('“Largest copy, in MiB” must be a number from 0.001 to 256.').waitFor();
  await window.getByLabel('Keep a history of copies').press('Space');
  await eventually(async () => (await setting(hub, 'history.enabled')) === false);
  assert.is(await largest.inputValue(), '999');
  await instance.json(['--action', 'open-quick-settings', '--feature', 'extract-structured-text']);
  await window.getByLabel('Largest file, in MiB').fill('2');
  await press('Enter');
  await eventually(async () => (await setting(hub, 'localOcr.maxFileBytes')) === 2 * 1024 * 1024);
  await press('Escape', 'Escape');
  await window.locator('#search:focus').waitFor();
});

test('the pages for web copies and for text extraction store their fields, and show changes made elsewhere', async () => {
  const { hub, window } = await openWindow(desktop, viewer);
  const stored = (key, value) => eventually(async () => (await setting(hub, key)) === value);
  async function enter(label, text) {
    await window.getByLabel(label).fill(text);
    await window.getByLabel(label).blur();
  }

  await hub.call('window.settings', { page: 'web' });
  await window.getByLabel('Download pictures').uncheck();
  await stored('web.downloadPictures', false);
  await enter('Largest picture, in MiB', '1.5');
  await stored('web.maxPictureBytes', 1.5 * 1024 * 1024);
  const usual = await setting(hub, 'web.searchUrl');
  await enter('Web search address', 'no address');
  await window.getByRole('alert').getByText('“Web search address” must be').waitFor();
  assert.is(await setting(hub, 'web.searchUrl'), usual);
  await enter('Web search address', 'https://example.org/?q=%s');
  await stored('web.searchUrl', 'https://example.org/?q=%s');

  await hub.call('window.settings', { page: 'extract-text' });
  await enter('Always read', 'eng+deu');
  await window.getByRole('alert').getByText('German is not installed').waitFor();
  await enter('Always read', 'eng+elvish');
  await window.getByRole('alert').getByText('There is no language "elvish"').waitFor();
  assert.is(await setting(hub, 'localOcr.languages'), 'eng');
  await window.getByLabel('Where OCR runs').selectOption('Local first');
  await stored('cloudOcr.mode', 'local-first');
  const inHistory = window.getByLabel('Search inside pictures in history');
  const wanted = !(await inHistory.isChecked());
  await hub.call('config.set', { key: 'localOcr.indexHistory', value: wanted });
  await eventually(async () => (await inHistory.isChecked()) === wanted);
});

test('a link only opens settings, and a bad one is logged by its reason alone', async () => {
  const instance = createInstance();
  const links = {
    RawUriMissing: ['open-link'],
    InvalidUri: ['smrthub://[private'],
    WrongScheme: ['https://settings/private'],
    WrongHost: ['smrthub://save-clipboard?private'],
    MissingSection: ['smrthub://settings?private'],
  };
  for (const [failure, args] of Object.entries(links)) {
    const { status, stderr } = await instance.cli(args);
    assert.is(status, 1);
    assert.match(stderr, failure);
    assert.match(
      readFileSync(logFile(instance.paths, 'hub-window'), 'utf8'),
      `parse.failed failure=${failure}`,
    );
  }
  assert.not.match(readFileSync(logFile(instance.paths, 'hub-window'), 'utf8'), 'private');
});

test('once registered, the desktop hands links to SmrtHub', async () => {
  const { instance, window } = await openWindow(desktop, viewer);
  Object.assign(instance.env, { XDG_DATA_HOME: join(instance.work, 'data'), XDG_CONFIG_HOME: instance.work });
  const [{ path }] = await instance.json(['register']);
  await desktop.run('/usr/bin/xdg-open', ['smrthub://settings?page=status'], { env: instance.env });
  await window.getByLabel('Recent log lines').getByText('hubwindow.deeplink.settings.parsed').waitFor();
  await instance.json(['register', '--remove']);
  assert.not.ok(existsSync(path));
});

async function assertAccessibleInEveryTheme(window) {
  for (const [index, [colorScheme, contrast]] of themes.entries()) {
    await window.emulateMedia({ colorScheme, contrast: contrast === 'high' ? 'more' : 'no-preference' });
    await window.locator(`html[data-scheme=${colorScheme}][data-contrast=${contrast}]`).waitFor();
    await window.waitForFunction(() =>
      document.getAnimations().every(({ playState }) => playState !== 'running'),
    );
    // A theme changes nothing but colours.
    await assertAccessible(window, index === 0 ? undefined : ['color-contrast', 'link-in-text-block']);
  }
}

test('every surface passes axe in each theme that the system can ask for', async () => {
  const { hub, window, press, search, importLines } = await openWindow(desktop, viewer);
  await assertAccessibleInEveryTheme(window);
  await window.getByRole('button', { name: 'Got it' }).click();
  await desktop.copy('a copy');
  await importLines([
    { text: '# see\ndef settle(x=1):\n    return "set"', fileType: 'code.python' },
    { text: 'settee' },
  ]);
  await search('set');
  // The rows move when the results arrive, and only those have marks.
  await window
    .getByRole('option', { name: /settle/ })
    .locator('mark')
    .first()
    .click();
  await window.locator('.hljs-keyword').first().waitFor();
  await press('Control+k');
  await window.getByRole('menu').waitFor();
  await assertAccessibleInEveryTheme(window);
  await press('Escape');
  await hub.call('save.prompt', {});
  await window.getByLabel('Type').waitFor();
  await window.getByRole('dialog').locator('[type=submit]:enabled').waitFor();
  await assertAccessibleInEveryTheme(window);
  await press('Escape');
  const ready = {
    spaces: '.new-space',
    hotkeys: '.recorder',
    privacy: 'textarea',
    web: 'input.wide',
    'extract-text': '.field select',
    appearance: '.field select',
    status: '.log',
  };
  for (const [page, selector] of Object.entries(ready)) {
    await hub.call('window.settings', { page });
    await window
      .locator(`section[aria-label="${titleOf(page)}"] ${selector}`)
      .first()
      .waitFor();
    await assertAccessibleInEveryTheme(window);
  }
});

test.run();
