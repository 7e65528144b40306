import * as assert from 'uvu/assert';
import { openSqlite } from '../../../../extensions/hub/base/sqlite.ts';
import { openHub } from '../../../../extensions/hub/hub.ts';
import { unavailableDesktop } from '../../../../extensions/hub/platform/desktop/unavailable.ts';
import { databasePath } from '../../../../extensions/hub/store/archive/database-file.ts';
import { limitFileSize } from '../../../../stress/volume.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { need } from '../../../support/needs.ts';
import { defer, failureOf, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('health checks');
const checkOf = async (hub, name) => (await hub.call('hub.status', {})).components[name];

test('the archive fails its check while another program holds its write lock', async () => {
  const instance = createInstance();
  const hub = await instance.serve();
  assert.is((await checkOf(hub, 'archive')).status, 'ok');
  const other = openSqlite(databasePath(instance.paths.archive), { busyTimeoutMs: 10_000 });
  defer(() => other.close());
  other.exec('BEGIN IMMEDIATE');
  const { status, detail } = await checkOf(hub, 'archive');
  assert.is(status, 'failed');
  assert.match(detail, 'Another program has the archive open');
  other.exec('ROLLBACK');
  assert.is((await checkOf(hub, 'archive')).status, 'ok');
});

test('the archive fails its check after a failed write, until the disk takes writes again', async () => {
  need('linux');
  const hub = await createInstance().serve();
  limitFileSize(hub.pid, 1);
  const { code } = await failureOf(
    hub.call('clipboard.add', { fragments: [{ type: 'text', content: 'No room' }] }),
  );
  assert.is(code, 'io_failed');
  assert.is((await checkOf(hub, 'archive')).status, 'failed');
  limitFileSize(hub.pid, 'unlimited');
  assert.is((await checkOf(hub, 'archive')).status, 'ok');
});

test('the clipboard fails its check when a desktop that was reached cannot be watched', async () => {
  const desktop = {
    ...unavailableDesktop('The selection has no owner.', 'Try again.'),
    checks: () => [{ name: 'clipboard', status: 'ok', detail: 'Reached.' }],
  };
  const hub = await openHub({ paths: createInstance().paths, flags: {}, desktop, resident: false });
  defer(hub.stop);
  const { status, detail } = await checkOf(hub, 'clipboard');
  assert.is(status, 'failed');
  assert.match(detail, 'The selection has no owner.');
});

test('snipping on X11 is reported as working only on a true-colour screen', async () => {
  for (const [depth, expected] of [
    [24, 'ok'],
    [8, 'warning'],
  ]) {
    const desktop = await startDesktop({ windowManager: false, depth });
    assert.is((await checkOf(await createInstance(desktop.env).serve(), 'snip')).status, expected);
  }
});

test.run();
