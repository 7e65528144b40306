import * as assert from 'uvu/assert';
import { startBrowser } from '../support/browser.ts';
import { startDesktop } from '../support/desktop.ts';
import { legibleFiles } from '../support/encryption.ts';
import { scopedSuite } from '../support/scope.ts';
import { assertAccessible, openWindow } from '../support/window.ts';

const test = scopedSuite('encryption in the window');

test('the switch encrypts and shows the recovery key once, which then unlocks the locked window', async () => {
  const { instance, hub, window, importLines, press } = await openWindow(
    await startDesktop({ windowManager: false }),
    await startBrowser(),
  );
  const button = (name) => window.getByRole('button', { name, exact: true });
  const toggle = window.getByRole('checkbox', { name: 'Encrypt what is remembered' });
  await importLines([{ text: 'zebrafish' }]);
  await hub.call('window.settings', { page: 'privacy' });
  await toggle.click();
  await button('Encrypt').click();
  await window.getByRole('alert').getByText('keyring is locked or missing').waitFor();
  await window.getByLabel('Ask for a passphrase').check();
  await window.getByLabel('New passphrase').fill('one');
  await window.getByLabel('The same again').fill('two');
  await press('Enter');
  await window.getByRole('alert').getByText('differ').waitFor();
  await window.getByLabel('The same again').fill('one');
  await press('Enter');
  const recoveryKey = await window.locator('.recovery-key').textContent();
  await assertAccessible(window);
  await button('Close').click();
  assert.ok(await toggle.isChecked());
  assert.equal(await hub.call('encryption.takeRecoveryKey', {}), { recoveryKey: null });
  assert.equal(legibleFiles(instance, /zebrafish/), []);

  process.kill(hub.pid, 'SIGKILL');
  await window.getByRole('heading', { name: 'SmrtHub is locked' }).waitFor();
  const field = window.getByLabel('Passphrase or recovery key');
  await field.fill('two');
  await press('Enter');
  await window.getByRole('alert').getByText('Wrong passphrase').waitFor();
  await assertAccessible(window);
  await field.fill(recoveryKey);
  await press('Enter');

  await toggle.click();
  await button('Turn off').click();
  await window.getByText('Encryption is off').waitFor();
  await press('Escape');
  await window.getByRole('option').getByText('zebrafish').first().waitFor();
});

test.run();
