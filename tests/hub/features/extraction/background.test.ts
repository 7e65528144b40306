import { readFileSync, renameSync } from 'node:fs';
import * as assert from 'uvu/assert';
import { logFile } from '../../../../extensions/hub/base/logs/logger.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { linePng } from '../../../support/documents.ts';
import { createInstance } from '../../../support/instance.ts';
import { nextReader } from '../../../support/readers.ts';
import { eventually, isAlive, scoped, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('reading in the background');
const png = await linePng('The lighthouse keeper');
const found = (hub, query) => eventually(async () => (await hub.search(query))[0]);
const logged = (instance, event) =>
  readFileSync(logFile(instance.paths, 'hub'), 'utf8').split(` ${event} `).length - 1;

test('a picture saved with no hub, and cut short by a crash, is found; forgetting leaves no trace', async () => {
  const instance = createInstance();
  const [{ id }] = await instance.json(['save', instance.file('a.png', png)]);
  const first = await instance.serve();
  await nextReader(instance);
  process.kill(first.pid, 'SIGKILL');
  await eventually(() => !isAlive(first.pid));

  const hub = await instance.connect();
  const hit = await found(hub, 'lighthouse');
  assert.equal([hit.id, hit.snippet.trim()], [id, 'The lighthouse keeper']);
  assert.equal((await hub.call('archive.verify', {})).differences, []);
  await hub.call('entry.forget', { id, confirm: true });
  assert.equal([await hub.search('lighthouse'), instance.traces('lighthouse')], [[], []]);
});

test('an entry that is forgotten while it is being read stays forgotten', async () => {
  const instance = createInstance();
  const hub = await instance.serve();
  const { id } = await hub.call('save.file', { path: instance.file('a.png', png) });
  const reader = await nextReader(instance);
  process.kill(reader, 'SIGSTOP');
  await hub.call('entry.forget', { id, confirm: true });
  await hub.call('save.file', { path: instance.file('b.png', await linePng('Another picture')) });
  process.kill(reader, 'SIGCONT');
  await found(hub, 'another picture');
  assert.equal(instance.traces('lighthouse'), []);
});

test('a damaged file is tried once, and one on a missing disk again at the next start', async () => {
  const instance = createInstance();
  await instance.json(['save', instance.file('a.png', png)]);
  await instance.json(['save', instance.file('cut.png', png.subarray(0, 200))]);
  renameSync(instance.space, `${instance.space}.away`);
  await scoped(async () => {
    await instance.serve();
    await eventually(() => logged(instance, 'index.failed') === 2);
  });
  renameSync(`${instance.space}.away`, instance.space);
  await found(await instance.serve(), 'lighthouse');
  assert.equal([logged(instance, 'index.skipped'), logged(instance, 'index.failed')], [1, 2]);
});

test('pictures in history and saved ones are each read only while their setting is on', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const instance = createInstance(desktop.env);
  const hub = await instance.serve();
  await hub.call('config.set', { key: 'localOcr.indexHistory', value: false });
  await desktop.copy(png, 'image/png');
  await hub.source();
  await hub.call('save.file', { path: instance.file('a.png', await linePng('Saved first')) });
  await found(hub, 'saved first');
  assert.equal(await hub.search('lighthouse'), []);

  await hub.call('config.set', { key: 'localOcr.indexSaved', value: false });
  await hub.call('save.file', { path: instance.file('b.png', await linePng('Saved second')) });
  await hub.call('config.set', { key: 'localOcr.indexHistory', value: true });
  assert.is((await found(hub, 'lighthouse')).kind, 'history');
  assert.equal(await hub.search('saved second'), []);
});

test('a copied picture is found by its text, unless that holds a secret', async () => {
  const instance = createInstance();
  const hub = await instance.serve();
  const copy = async (text) =>
    hub.call('clipboard.add', {
      fragments: [{ type: 'picture', base64: (await linePng(text)).toString('base64') }],
    });
  await copy('Paid by 4242 4242 4242 4242');
  await copy('Paid in cash');
  await eventually(() => logged(instance, 'index.completed') === 2);
  assert.equal(
    (await hub.search('paid')).map(({ snippet }) => snippet),
    ['Paid in cash'],
  );
  assert.equal(instance.traces('4242 4242'), []);
});

test.run();
