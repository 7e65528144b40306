import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { openInOffice } from '../../../support/office.ts';
import { createOwner } from '../../../support/owner.ts';
import { eventually, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite("an app's own formats");

async function setUp(env = {}) {
  const desktop = await startDesktop();
  const instance = createInstance({ ...desktop.env, ...env });
  const hasFormats = (id) => existsSync(join(instance.paths.appFormats, id));
  return { desktop, instance, hasFormats, hub: await instance.serve() };
}

test('cells from Calc go back as the same cells, formulas and all, with no dialog', async () => {
  const { desktop, hub, hasFormats } = await setUp();
  const calc = await openInOffice(desktop, 'cells.fods');
  const { id } = await calc.copy(hub, 'ctrl+Home', 'ctrl+shift+End');
  await eventually(() => hasFormats(id));
  await desktop.copy('something else');
  await desktop.press('ctrl+Home', 'ctrl+End', 'Home', 'Down', 'Down', 'Down');
  await hub.call('entry.paste', { id });
  const xml = await calc.saved((text) => text.split('00742').length === 3);
  const count = (pattern) => xml.match(pattern).length;
  assert.equal(
    [count(/of:=SUM\(/g), count(/date-value="2026-03-09"/g), count(/number-columns-spanned="2"/g)],
    [2, 2, 2],
  );
});

test('they are kept within a size, go with their entry, and are never read for a withheld copy', async () => {
  const { desktop, instance, hub, hasFormats } = await setUp({
    SMRTHUB_CLIPBOARD_MAX_APP_FORMAT_BYTES: '1000',
  });
  const owner = await createOwner(desktop);
  const unread = { DELETE: 'never', 'image/png': 'never', 'application/x-kde-cutselection': 'never' };
  const formats = {
    UTF8_STRING: 'shape',
    ...unread,
    'application/x-large': 'x'.repeat(1001),
    'application/x-shape': 'three corners',
  };
  await owner.offer({ ...formats, 'x-kde-passwordManagerHint': 'secret' });
  await eventually(async () => (await hub.source()).withheld);
  assert.equal(owner.requested, ['TARGETS']);

  await owner.offer(formats);
  const { id } = await eventually(async () => (await hub.search())[0]);
  await eventually(() => hasFormats(id));
  assert.equal(
    owner.requested.filter((name) => name in unread),
    [],
  );
  const offered = async () => String(await desktop.paste('TARGETS')).match(/^application.*/gm);
  owner.exit();
  await eventually(async () => String(await offered()) === 'application/x-shape');
  await hub.call('entry.copy', { id, plain: true });
  assert.is(await offered(), null);
  await hub.call('entry.copy', { id });
  assert.is(String(await desktop.paste('application/x-shape')), 'three corners');
  await hub.call('entry.forget', { id, confirm: true });
  assert.equal(instance.traces('three corners'), []);
});

test.run();
