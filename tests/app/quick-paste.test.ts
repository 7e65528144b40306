import * as assert from 'uvu/assert';
import { startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { eventually, scopedSuite } from '../support/scope.ts';
import { assertAccessible, openWindow } from '../support/window.ts';

const test = scopedSuite('quick paste, and working with entries by keyboard');
const desktop = await startDesktop();
const viewer = await startBrowser();

async function setUp() {
  const opened = await openWindow(desktop, viewer);
  await opened.importLines(
    ['Please receive the parcel\r\ntoday', 'second note', 'third note'].map((text) => ({
      text,
      pinned: false,
    })),
  );
  await opened.selected('third note');
  return { ...opened, copied: (text) => eventually(async () => String(await desktop.paste()) === text) };
}

test('a corrected entry is shown as such, tagged, edited and made a snippet', async () => {
  const { hub, window, search, selected, press, copied } = await setUp();
  await search('parcle');
  await selected('parcel for parcle');
  await press('Control+l');
  await window
    .getByLabel('Tags', { exact: true })
    .and(window.locator('input'))
    .fill(`post, ${'x'.repeat(61)}`);
  await press('Enter');
  await window.getByRole('alert').getByText('60 characters').waitFor();
  await assertAccessible(window);
  await window.keyboard.press('Control+a');
  await window.keyboard.type('post, urgent\n');
  await selected('urgent');

  await press('F2');
  await window.locator('textarea:not([readonly])').waitFor();
  await press('Control+End', '!', 'Control+Enter');
  await copied('Please receive the parcel\r\ntoday!');
  assert.is((await hub.search('parcel')).length, 2);

  await search('> new snippet');
  await selected('New snippet');
  await press('Enter');
  await window.getByLabel('Name', { exact: true }).fill('Wrap');
  await window.getByLabel('Text', { exact: true }).fill('<{clipboard}>');
  await assertAccessible(window);
  await press('Control+Enter');
  await selected('Wrap');
  await press('Enter');
  await copied('<Please receive the parcel\r\ntoday!>');
});

test('several entries are joined or queued in the order of selecting', async () => {
  const { hub, window, press, copied } = await setUp();
  await press('Shift+ArrowDown', 'Shift+ArrowDown', 'Shift+ArrowUp');
  await assertAccessible(window);
  await press('Enter');
  await copied('third note\nsecond note');
  await window.getByRole('option', { checked: true }).first().waitFor({ state: 'detached' });
  for (const name of ['second note', 'third note'])
    await window.getByRole('option', { name }).click({ modifiers: ['Control'] });
  await press('Control+u');
  await window.getByRole('region', { name: 'Paste queue' }).getByText('second note').waitFor();
  await window.getByRole('button', { name: 'Clear' }).click();
  await eventually(() => hub.state().pasteQueue === null);
});

test('quick paste covers the window, says when it cannot paste, and leaves everything as it was', async () => {
  const { hub, window, search, press, copied } = await setUp();
  await search('note');
  const box = window.getByRole('combobox', { name: 'Find and paste' });
  for (const theme of ['light', 'dark']) {
    await hub.call('config.set', { key: 'appearance.theme', value: theme });
    await hub.call('action.run', { verb: 'quick-paste' });
    await box.waitFor();
    await window.keyboard.type('secnod');
    await window.getByRole('option', { name: 'second for secnod' }).waitFor();
    await assertAccessible(window);
    await press('Enter');
    await window.getByRole('alert').getByText('Not pasted').waitFor();
    await copied('second note');
    await press('Escape');
    await box.waitFor({ state: 'detached' });
  }
  await window.keyboard.type('s');
  assert.is(await window.getByRole('combobox', { name: 'Search' }).inputValue(), 'notes');
});

test.run();
