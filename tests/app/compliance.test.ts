import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { append, unpack } from '../hub/features/compliance/support.ts';
import { startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { defer, eventually, scopedSuite } from '../support/scope.ts';
import { assertAccessible, openWindow } from '../support/window.ts';

const test = scopedSuite('evidence in the window');
const desktop = await startDesktop();
const viewer = await startBrowser();
const { instance, hub, window, opened, search, selected, press } = await openWindow(desktop, viewer);
const click = (name) => window.getByRole('button', { name }).click();

test('the search box opens the log viewer, whose filters work and whose lines stay text', async () => {
  const line = (level, event, time) =>
    `${JSON.stringify({ time, level, event, detail: '</script><img src=x>' })}\n`;
  append(
    join(instance.paths.logs('hub-window'), 'hub-window-log.json'),
    line('error', 'old.fault', '2001-01-01T10:00:00Z') + line('warn', 'new.fault', '2001-01-03T10:00:00Z'),
  );
  await search('>view logs');
  await selected('View logs');
  await press('Enter');
  const page = await viewer.newPage();
  defer(() => page.close());
  await page.goto(pathToFileURL(await eventually(() => opened()[0])).href);
  const events = () => page.locator('tbody td:nth-child(4)').allTextContents();
  assert.ok((await events()).includes('hub.ready'));
  await page.getByLabel('Component').selectOption('hub-window');
  assert.equal(await events(), ['new.fault', 'old.fault']);
  assert.is(await page.locator('tbody td').last().textContent(), 'detail=</script><img src=x>');
  await page.getByLabel('From (UTC)').fill('2001-01-02T00:00');
  assert.equal(await events(), ['new.fault']);
  await page.getByLabel('From (UTC)').fill('');
  await page.getByLabel('At least').selectOption('error');
  assert.equal(await events(), ['old.fault']);
  await page.getByLabel('Find').fill('new');
  assert.equal(await events(), []);
});

test('the Support page makes a bundle with the options chosen', async () => {
  await hub.call('window.settings', { page: 'support' });
  await window.getByText('More options').click();
  await window.getByRole('checkbox', { name: 'Settings' }).uncheck();
  await click('Make a bundle');
  const [path] = (await window.locator('.outcome p', { hasText: '.zip' }).textContent()).split('\n');
  assert.equal(JSON.parse(unpack(path)['manifest.json']).categories, ['logs', 'diagnostics', 'systemInfo']);
  await eventually(() => opened().includes(dirname(path)));
  await assertAccessible(window);
});

test("the Storage Guard page shows each space's disk", async () => {
  await hub.call('action.run', { verb: 'check-storage' });
  await window.locator('.volume', { hasText: /SmrtSpace.*Free space[\d.]+ \w+ of/ }).waitFor();
  await assertAccessible(window);
});

test('the Retention page removes only after a preview, and not what is on hold', async () => {
  const save = (text, url) => hub.call('save.file', { path: instance.file(text, text), unnamed: true, url });
  const [going, held] = [await save('going'), await save('held', 'https://example.org/')];
  await hub.call('window.settings', { page: 'retention' });
  await window.getByText('New policy').click();
  await window.getByLabel('Days to keep').fill('0');
  await click('Add');
  await window.getByText('Keep everything for 0 days').waitFor();
  await window.getByText('New hold').click();
  const form = window.getByRole('form', { name: 'New hold' });
  await form.getByLabel('Name').fill('<i>Case');
  await form.getByLabel('Site or app').fill('example.org');
  await click('Place');
  await window.getByText('Holds everything from example.org').waitFor();
  assert.is(await window.getByRole('button', { name: 'Turn on and remove' }).count(), 0);
  await click('Preview');
  await window.getByText('stays: under a legal hold').waitFor();
  await assertAccessible(window);
  await click('Turn on and remove');
  await window.getByText('Moved 1 save to the trash.').waitFor();
  assert.equal(
    [going, held].map(({ files }) => existsSync(files[0])),
    [false, true],
  );
  await click('Release <i>Case');
  await click('Release it? <i>Case');
  await eventually(async () => (await hub.call('retention.status', {})).holds[0].releasedUtc);
});

test.run();
