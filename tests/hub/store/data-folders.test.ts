import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import * as assert from 'uvu/assert';
import { migrations } from '../../../extensions/hub/store/archive/migrations.ts';
import { createInstance } from '../../support/instance.ts';
import { eventually, failureOf, scopedSuite } from '../../support/scope.ts';
import { published } from '../features/indexing/support.ts';

const test = scopedSuite('data folders of every format');

function unpacked(format) {
  const instance = createInstance({ SMRTHUB_PASSPHRASE: 'sample' });
  const zip = readFileSync(join(import.meta.dirname, `../../fixtures/data-folder-${format}.zip`));
  const { 'expected.json': expected, ...files } = unzipSync(zip);
  for (const [name, bytes] of Object.entries(files)) instance.file(join('home', name), bytes);
  const text = Buffer.from(expected).toString();
  const { home } = JSON.parse(text);
  const moved = (written) => written.replaceAll(home, instance.home);
  // The first format does not say where it was, so it cannot follow a move by itself.
  const catalogue = instance.paths.config('smrt-space', 'smrt-space-config.json');
  if (format === 1) writeFileSync(catalogue, moved(readFileSync(catalogue, 'utf8')));
  return { instance, answers: JSON.parse(moved(text)).answers };
}

/** Leaves out the fields that later versions have added. */
function like(expected, actual) {
  if (Array.isArray(actual)) return actual.map((item, index) => like(expected?.[index], item));
  if (!expected || !actual || typeof actual !== 'object') return actual;
  return Object.fromEntries(Object.keys(expected).map((key) => [key, like(expected[key], actual[key])]));
}

for (const format of [...migrations.map((_, index) => index + 1), '6-encrypted']) {
  test(`format ${format} opens whole`, async () => {
    const { instance, answers } = unpacked(format);
    const hub = await instance.serve();
    if (format === 1)
      assert.equal(await hub.call('archive.reindex', {}), {
        added: 0,
        moved: 5,
        edited: 0,
        deleted: 0,
        skipped: 0,
      });
    for (const { method, params, result } of answers)
      assert.equal(like(result, await hub.call(method, params)), result, method);
    for (const query of [
      'creme site:recipes',
      '天気 is:pinned',
      '"hold hands"',
      'harbour',
      'radius type:py',
      'spring space:work',
    ])
      assert.is((await hub.search(query)).length, 1, query);
    assert.equal(await hub.search('forget'), []);
    // The vocabulary is made in the background after a migration.
    await eventually(
      async () => (await hub.call('entry.search', { query: 'ottres', sort: 'best' })).hits.length > 0,
    );
    // Each space gains the records of its saves, from which another installation learns their sources.
    await published(join(instance.home, 'Work'), 'Minutes of the spring meeting');
    await published(instance.space, 'https://zoo.example/otters');
    assert.equal(hub.notices(), []);
    assert.not.ok(readdirSync(instance.paths.archive).some((name) => name.startsWith('damaged')));
    await hub.call('save.file', { path: instance.file('new.txt', 'Written today') });
    await instance.json(['verify']);
  });
}

test('the holds of the first release, on an entry, a site and a space, still hold', async () => {
  const { instance } = unpacked(3);
  const hub = await instance.serve();
  const { id: later } = await hub.call('save.file', { path: instance.file('new.txt', 'Written today') });
  const ids = [(await hub.search('spring'))[0].id, (await hub.search('"hold hands"'))[0].id, later];
  for (const id of ids)
    assert.match((await failureOf(hub.call('entry.forget', { id, confirm: true }))).message, 'legal hold');
  await hub.call('entry.forget', { id: (await hub.search('radius'))[0].id, confirm: true });
});

for (const format of [2, 3, '6-encrypted'])
  test(`a backup made with format ${format} restores`, async () => {
    const { instance, answers } = unpacked(format);
    const [{ restored }] = await createInstance({ SMRTHUB_PASSPHRASE: 'sample' }).json([
      'restore',
      join(instance.home, 'SmrtHub Backups'),
    ]);
    assert.is(restored, answers.find(({ method }) => method === 'archive.export').result.lines.length);
  });

test.run();
