import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import * as assert from 'uvu/assert';
import { startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { seedHistory } from '../support/history.ts';
import { eventually, scopedSuite } from '../support/scope.ts';
import { startVendor } from '../support/vendors.ts';
import { assertAccessible, openWindow } from '../support/window.ts';

const test = scopedSuite('slips in the window');
const desktop = await startDesktop();
const viewer = await startBrowser();

async function setUp(prepare) {
  const opened = await openWindow(desktop, viewer, prepare);
  const { hub, window } = opened;
  return {
    ...opened,
    setting: async (key) => (await hub.call('config.get', { key })).value,
    button: (name) => window.getByRole('button', { name, exact: true }),
    notice: (text) => window.getByLabel('Notice').getByText(text).waitFor(),
    copy: (content) => hub.call('clipboard.add', { fragments: [{ type: 'text', content }] }),
  };
}

test('Esc and the wheel change no setting, and one that would erase says how much and asks', async () => {
  const { hub, window, press, setting, button } = await setUp(async (instance) => {
    await instance.json(['config', 'set', 'history.days', '150']);
    seedHistory(instance, { 'aged 100': 100, 'aged 10': 10, 'aged 0': 0 });
  });
  const kept = async () => (await hub.search('aged')).length;
  await hub.call('window.settings', { page: 'privacy' });
  const days = window.getByLabel('Days to keep it');
  await days.fill('3');
  await press('Escape');
  await days.hover();
  await window.mouse.wheel(0, 120);
  await press('ArrowDown');
  assert.is(await days.inputValue(), '150');

  await days.fill('3');
  await press('Enter');
  await window.getByRole('dialog', { name: 'Erase 2 entries?' }).waitFor();
  await assertAccessible(window);
  await press('Enter');
  await eventually(async () => (await days.inputValue()) === '150');
  await days.fill('');
  await press('Enter');
  await window.getByRole('alert').getByText('“Days to keep it” must be a whole number').waitFor();
  assert.equal([await setting('history.days'), await kept()], [150, 3]);

  // The question outlasts the page.
  await days.fill('50');
  await button('Appearance').click();
  await button('Erase').click();
  await eventually(async () => (await kept()) === 2);

  await hub.call('config.set', { key: 'history.days', value: 5 });
  await button('Privacy').click();
  await window.getByText('so 50 applies until').waitFor();
  assert.is(await kept(), 2);
  await button('Apply now').click();
  await button('Erase').click();
  await eventually(async () => (await kept()) === 1);
});

test('no form loses input without a word, and privacy fails closed', async () => {
  const { hub, window, button, notice, copy } = await setUp();
  await hub.call('window.settings', { page: 'privacy' });
  await window.getByLabel('Text that is never kept').fill('falcon\n*.secret');
  await hub.call('window.settings', { page: 'web' });
  await notice('“*.secret” is not a regular expression, so it was stored as “\\.secret”');
  for (const text of ['Project Falcon', 'keys.secret'])
    assert.is((await copy(text).catch((error) => error)).code, 'clip_withheld');
  await desktop.copy('a falcon');
  await window.getByLabel('Seconds to wait for a site').fill('soon');
  await button('Retention').click();
  await notice('“Seconds to wait for a site” was not changed');

  await window.getByText('New hold').click();
  await window.getByLabel('Name').fill('Case 12');
  await button('Web copies').click();
  await notice('The new hold is not finished');
  assert.is(await window.getByLabel('Seconds to wait for a site').inputValue(), 'soon');
  await button('Retention').click();
  assert.is(await window.getByLabel('Name').inputValue(), 'Case 12');
  await window.getByLabel('Name').fill('x'.repeat(200));
  await window.keyboard.press('y');
  await notice('The field holds 200 characters');

  await window.getByText('New policy').click();
  const policyDays = window.getByLabel('Days to keep');
  await policyDays.fill('90');
  await policyDays.hover();
  await window.mouse.wheel(0, 120);
  await window.keyboard.press('Escape');
  await window.getByText('matches “Text that is never kept” (Settings, Privacy)').waitFor();
  await hub.call('window.settings', { page: 'retention' });
  assert.is(await policyDays.inputValue(), '90');
  assert.is(await window.locator(':is(form, input, textarea, select):not([autocomplete=off])').count(), 0);
});

test("the bridge's token is never on the card or in history, and Resume ends the talk of a pause", async () => {
  const { instance, hub, window, button } = await setUp();
  const card = (text) => window.getByLabel('Preview', { exact: true }).getByText(text).waitFor();
  await button('Pause').click();
  await button('Resume').waitFor();
  await desktop.copy('unread');
  await card('SmrtHub is paused');
  await button('Resume').click();
  await card('was made during a pause');

  await hub.call('config.set', { key: 'privacy.keepSecretsOut', value: false });
  const { token } = await hub.call('bridge.token', {});
  await hub.call('bridge.copyToken', {});
  await card('This looks like a key, a token');
  await desktop.copy(`curl -H "Authorization: Bearer ${token}" \\\n  http://127.0.0.1:5001/status`);
  assert.is((await hub.source()).withheld.reason, 'secret');
  assert.equal(instance.traces(token), [instance.paths.config('hub', 'bridge-token')]);
});

test('a tick that the hub never received does not stay, and after Exit nothing is restarting', async () => {
  const { instance, hub, window, button } = await setUp();
  await hub.call('window.settings', { page: 'privacy' });
  const pause = window.getByRole('checkbox', { name: 'Pause' });
  await pause.waitFor();
  process.kill(hub.pid, 'SIGSTOP');
  await pause.click();
  await window
    .locator(':indeterminate')
    .waitFor()
    .finally(() => process.kill(hub.pid, 'SIGKILL'));
  await window.getByRole('alert').getByText('The hub stopped before it answered').waitFor();
  assert.not.ok(await pause.isChecked());
  assert.is((await (await instance.connect()).call('config.get', { key: 'privacy.paused' })).value, false);

  await button('Save').and(window.locator(':enabled')).waitFor();
  await instance.json(['--action', 'exit-smrthub']);
  await window.getByText('SmrtHub has exited').waitFor();
});

test('a double click confirms nothing, takes one copy out, and does not stop a question', async () => {
  const { hub, window, button, copy } = await setUp();
  await hub.call('collection.start', {});
  for (const text of ['one', 'two', 'three']) await copy(text);
  await button('Leave out one').dblclick({ delay: 100 });
  await button('Discard').dblclick();
  await button('Discard it').waitFor();
  assert.equal(
    (await hub.call('collection.list', {})).items.map(({ title }) => title),
    ['two', 'three'],
  );

  await hub.call('retention.placeHold', { name: 'Case', from: '2026-03-09', until: '2026-03-10' });
  await hub.call('retention.addPolicy', { days: 9 });
  await hub.call('window.settings', { page: 'retention' });
  await window.getByText(/saved between Mar 9, 2026, 12:00.AM and Mar 10, 2026, 11:59.PM/).waitFor();
  await button('Release Case').dblclick();
  // Two slow clicks in one place open the question and close it again.
  const remove = window.getByRole('button', { name: /^Remove Keep/ });
  await remove.scrollIntoViewIfNeeded();
  const { x, y } = await remove.boundingBox();
  for (let click = 0; click < 2; click++) await window.mouse.click(x + 3, y + 10);
  await remove.waitFor();
  const { holds, policies } = await hub.call('retention.status', {});
  assert.equal([holds[0].releasedUtc, policies.length], [undefined, 1]);

  await hub.call('config.set', { key: 'bridge.port', value: 0 });
  await hub.call('config.set', { key: 'bridge.enabled', value: true });
  const token = await hub.call('bridge.token', {});
  await hub.call('window.settings', { page: 'automation' });
  await button('Renew…').dblclick();
  await button('Renew now').waitFor();
  assert.equal(await hub.call('bridge.token', {}), token);

  const server = await startVendor('ollama');
  await hub.call('provider.save', { vendor: 'ollama', baseUrl: server.baseUrl, model: 'small' });
  server.replies.push('Still answering');
  await hub.call('chat.open', { kind: 'general' });
  await window.getByLabel('Question').fill('Well?');
  await button('Send').dblclick({ delay: 150 });
  await window.getByText('Still answering').waitFor();
});

test('a removal takes only what its preview listed, and the preview goes when the rules change', async () => {
  const { instance, hub, window, button, copy } = await setUp();
  const save = (text) => copy(text).then(() => hub.call('save.clipboard', {}));
  await save('listed');
  await hub.call('retention.addPolicy', { days: 0 });
  await hub.call('window.settings', { page: 'retention' });
  await button('Preview').click();
  await window.getByText(/^1 save .* would go/).waitFor();
  await save('not listed');
  await button('Turn on and remove').click();
  await window.getByText('Other saves are due than the preview listed').waitFor();
  assert.equal([instance.savedFiles().length, (await hub.call('retention.status', {})).enforced], [2, false]);

  await button('Preview').click();
  await window.getByText(/^2 saves .* would go/).waitFor();
  await hub.call('retention.placeHold', { name: 'All' });
  await window.getByText('would go').waitFor({ state: 'detached' });
});

test('an entry outranks Exit, a chip narrows what is typed, and Forget offers the twins', async () => {
  const { instance, hub, window, press, search, selected, button, notice, copy } = await setUp();
  await copy('Exit interview questions');
  await search('exit');
  await selected('interview questions');
  await press('Enter');
  await notice('Copied');

  for (const title of ['first', 'second']) await hub.call('save.clipboard', { title });
  await search('type:picture');
  await window.getByText('Saved', { exact: true }).first().click();
  await window.getByText('Nothing matches').waitFor();
  await search('type:text');
  await selected('second');
  await press('Control+d');
  await window.getByRole('dialog').getByText('search still finds its content').waitFor();
  await window.getByRole('dialog').getByText('first ·').waitFor();
  await window.getByLabel('Forget that save too').check();
  await button('Forget').click();
  await notice('The entry is erased');
  assert.equal(instance.traces('interview'), []);
});

test('Save as keeps its copy, follows a typed extension, and names a collection', async () => {
  const { instance, hub, window, button, notice, copy } = await setUp();
  const [name, folder] = ['Name', 'Folder'].map((label) => window.getByRole('dialog').getByLabel(label));
  const ready = () => window.getByRole('dialog').locator('[type=submit]:enabled').waitFor();
  await copy('the words to keep');
  await button('Save as…').click();
  await ready();
  await copy('c.txt');
  await name.fill('c.md');
  assert.is(await window.getByLabel('Type').inputValue(), 'md');
  await window.getByLabel('Type').selectOption('txt');
  await ready();
  await folder.fill('~/Clients');
  await folder.press('Enter');
  await notice('c.txt');
  assert.is(readFileSync(join(instance.work, 'Clients/c.txt'), 'utf8'), 'the words to keep');

  await hub.call('collection.start', {});
  for (const text of ['one', 'two']) await copy(text);
  await button('Save as…').click();
  await window.getByRole('dialog', { name: 'Save 2 collected copies as' }).waitFor();
  await ready();
  await copy('Spring trip');
  await name.fill('Spring trip');
  await folder.fill('Travel');
  await folder.press('Enter');
  await notice('Spring trip');
  assert.match(relative(instance.space, instance.savedFiles()[0]), /^Travel\/Spring trip\//);
  assert.is(await hub.call('collection.list', {}), null);
});

test.run();
