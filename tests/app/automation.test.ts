import * as assert from 'uvu/assert';
import { ask } from '../hub/api/automation/bridge.ts';
import { startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { eventually, scopedSuite } from '../support/scope.ts';
import { assertAccessible, openWindow } from '../support/window.ts';

const test = scopedSuite('the Automation page');

test('it turns the bridge on, and copies and renews the token', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const { hub, window } = await openWindow(desktop, await startBrowser());
  await hub.call('config.set', { key: 'bridge.port', value: 0 });
  await hub.call('window.settings', { page: 'automation' });
  await window.getByLabel('HTTP bridge').check();
  await window.getByRole('button', { name: 'Copy the token' }).click();
  await window.getByText('Token copied').waitFor();
  const token = String(await desktop.paste());
  const { address } = await hub.call('bridge.status', {});
  const status = async () =>
    (await ask(address, 'GET /status', { headers: { Authorization: `Bearer ${token}` } })).status;
  assert.equal([await status(), await hub.search()], [200, []]);
  await assertAccessible(window);

  await window.getByRole('button', { name: 'Renew…' }).click();
  assert.is(await status(), 200);
  await window.getByRole('button', { name: 'Renew now' }).click();
  await eventually(async () => (await status()) === 401);
});

test.run();
