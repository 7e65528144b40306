import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import * as assert from 'uvu/assert';
import { unknownSource } from '#core/clips/source.ts';
import { openArchive } from '../../../../extensions/hub/store/archive/archive.ts';
import { automaticBackupPath } from '../../../../extensions/hub/store/archive/backup/backup-file.ts';
import {
  hasHistoryToRestore,
  restoreHistoryBatch,
} from '../../../../extensions/hub/store/archive/backup/rebuild.ts';
import { createInstance } from '../../../support/instance.ts';
import { makePng } from '../../../support/pictures.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('backup, restore and reindex');

async function running(instance = createInstance()) {
  const hub = await instance.serve();
  return {
    ...instance,
    ...hub,
    save: (text, more = {}) =>
      hub.call('save.file', { path: instance.file('piped', text), unnamed: true, ...more }),
    remember: (...lines) =>
      hub.call('archive.import', {
        path: instance.file('lines', lines.map((line) => JSON.stringify(line)).join('\n')),
      }),
    everything: async () => (await hub.call('archive.export', {})).lines,
    async stop() {
      hub.supervisor.kill();
      await hub.supervisor.exited;
    },
  };
}

const picture = {
  text: '',
  picture: { mediaType: 'image/png', base64: Buffer.from(makePng()).toString('base64') },
};

test('a restore brings back what was lost, keeps what is newer, and can be repeated', async () => {
  const hub = await running();
  await hub.remember(picture, { text: 'an old copy', source: 'Terminal' });
  await hub.save('The heron report', { url: 'https://birds.example/heron' });
  const before = await hub.everything();
  const [{ path, entries }] = await hub.json(['backup']);
  assert.is(entries, 3);
  for (const { id } of before) await hub.call('entry.forget', { id, confirm: true });
  await hub.save('The newer report');

  assert.equal(await hub.json(['restore']), [{ path, restored: 3, present: 0, settings: [] }]);
  const after = await hub.everything();
  assert.equal(
    after.filter(({ text }) => text !== 'The newer report').toSorted((a, b) => a.id.localeCompare(b.id)),
    before.toSorted((a, b) => a.id.localeCompare(b.id)),
  );
  assert.is((await hub.search('report')).length, 2);
  assert.is((await hub.call('archive.restore', { path })).restored, 0);
  await hub.json(['verify']);
});

test('a file that is no backup, a damaged one and a newer one are refused, and change nothing', async () => {
  const [source, hub] = [await running(), await running()];
  assert.is((await failureOf(hub.call('archive.restore', {}))).code, 'not_found');
  await source.remember(
    ...Array.from({ length: 300 }, (_, index) => ({ text: `copy ${index} `.repeat(20) })),
  );
  await source.save('The genuine words');
  const { path } = await source.call('archive.backup', { folder: source.work });
  const edit = (sql) => (copy) => {
    const database = new DatabaseSync(copy);
    database.exec(sql);
    database.close();
  };
  const harms = [
    ['damaged', (copy) => writeFileSync(copy, 'just words')],
    ['damaged', (copy) => truncateSync(copy, 0)],
    ['damaged', (copy) => truncateSync(copy, 60_000)],
    ['damaged', edit("UPDATE entries SET text = 'Forged words' WHERE kind = 'saved'")],
    ['damaged', edit('UPDATE entries SET title = NULL WHERE seq = 300')],
    ['newer_format', edit('PRAGMA user_version = 99')],
  ];
  for (const [code, harm] of harms) {
    const copy = join(hub.work, 'copy');
    copyFileSync(path, copy);
    harm(copy);
    assert.is((await failureOf(hub.call('archive.restore', { path: copy }))).code, code, String(harm));
  }
  assert.equal(await hub.search(), []);
});

test('a space copied to another machine is searchable, and a backup then gives it its sources', async () => {
  const old = await running();
  await old.save('Otters hold hands', { url: 'https://zoo.example/otters?a=1&b=2', format: 'reader' });
  await old.save('Beavers build', { url: 'https://zoo.example/beavers', format: 'markdown' });
  const plain = await old.save('Plain words on voles', { url: 'https://field.example/voles' });
  await old.call('config.set', { key: 'history.days', value: 90 });
  const { path } = await old.call('archive.backup', {});
  await old.stop();
  const next = createInstance();
  const root = join(next.work, 'Brought along');
  cpSync(old.space, root, { recursive: true });
  rmSync(old.space, { recursive: true });
  writeFileSync(join(root, 'legacy.txt'), Buffer.from('\ufeffCrème brûlée\r\n', 'utf16le'));

  await next.json(['space', 'create', 'Brought', '--root', root]);
  // Its first start writes settings files, which must not stand in the backup's way.
  const hub = await running(next);
  assert.equal((await next.json(['restore', dirname(path)]))[0].settings, ['hub-config.json']);
  const [voles, ...others] = await hub.search('voles');
  assert.equal([voles.id, voles.source.path, others], [plain.id, 'https://field.example/voles', []]);
  assert.equal(voles.files, [plain.files[0].replace(old.space, root)]);
  assert.is((await hub.search('space:brought')).length, 4);
  assert.is((await hub.search('creme')).length, 1);
  assert.is((await hub.call('config.get', { key: 'history.days' })).value, 90);
  await hub.call('config.set', { key: 'history.days' });
  assert.equal((await hub.call('archive.restore', { path })).settings, []);
  await hub.json(['verify']);

  const bare = createInstance();
  cpSync(root, bare.space, { recursive: true });
  const pages = await bare.json(['search', 'site:zoo.example']);
  assert.equal(pages.map(({ source, files }) => [source.path, files.length]).sort(), [
    ['https://zoo.example/beavers', 1],
    ['https://zoo.example/otters?a=1&b=2', 2],
  ]);
});

test("another machine's backup neither shortens history here, nor fails verify with its tombstones", async () => {
  const [here, there] = [await running(), await running()];
  await here.save('Saved here first');
  await there.save('Removed there', { url: 'https://brief.example/' });
  await there.call('retention.addPolicy', { source: 'brief.example', days: 0 });
  await there.call('retention.preview', {});
  await there.call('retention.enforce', { on: true });
  await there.call('retention.run', {});
  await there.call('config.set', { key: 'history.days', value: 7 });
  await there.call('config.set', { key: 'appearance.theme', value: 'dark' });

  const { path } = await there.call('archive.backup', {});
  assert.ok((await here.call('archive.restore', { path })).settings.includes('tombstones.ndjson'));
  const setting = async (key) => (await here.call('config.get', { key })).value;
  assert.equal([await setting('history.days'), await setting('appearance.theme')], [30, 'dark']);
  assert.equal((await here.call('support.verify', {})).differences, []);
});

test('a damaged archive comes back with its history, sources and chain, less what was forgotten', async () => {
  const instance = createInstance();
  const hub = await running(instance);
  await hub.remember(picture, { text: 'an old copy', source: 'Terminal' });
  await hub.save('Kept', { url: 'https://kept.example/' });
  const { id, files } = await hub.save('Qzxsecret plans');
  await eventually(() => readFileSync(automaticBackupPath(hub.paths.archive)).includes('Qzxsecret'));
  await hub.call('entry.forget', { id, confirm: true });
  assert.equal(hub.traces('Qzxsecret'), []);
  renameSync(files[0], join(hub.space, 'renamed.txt'));
  const [before, verdict] = [await hub.everything(), await hub.json(['verify'])];
  await hub.stop();
  truncateSync(join(hub.paths.archive, 'archive.db'), 5000);

  const again = await running(instance);
  assert.equal(await again.everything(), before);
  assert.is((await again.call('archive.reindex', {})).added, 0);
  assert.equal(await again.json(['verify']), verdict);
});

test('a large archive has its saves back at once, and its older history after a restart midway', async () => {
  const instance = createInstance();
  const lines = [picture, { text: 'a save', kind: 'saved' }];
  for (let index = 0; index < 2700; index++) lines.push({ text: `copy ${index}` });
  const input = lines.map((line) => JSON.stringify(line)).join('\n');
  await instance.json(['import', '-'], { input });
  const before = await instance.json(['export']);
  truncateSync(join(instance.paths.archive, 'archive.db'), 5000);

  const { database, addToHistory } = openArchive(instance.paths);
  const count = (where) => database.one(`SELECT count(*) AS count FROM entries WHERE ${where}`).count;
  assert.equal(["kind = 'saved'", "type = 'picture'", 'true'].map(count), [1, 1, 2002]);
  addToHistory({ content: { type: 'text', text: 'meanwhile' }, source: unknownSource, at: Date.now() });
  restoreHistoryBatch(database, instance.paths.archive);
  assert.ok(count('true') > 2003 && hasHistoryToRestore(database));
  database.close();

  const after = await instance.json(['export']);
  assert.ok(JSON.stringify(after.slice(0, -1)) === JSON.stringify(before));
  assert.is(after.at(-1).text, 'meanwhile');
  const backup = new DatabaseSync(automaticBackupPath(instance.paths.archive));
  assert.is(backup.prepare('SELECT count(*) AS count FROM entries').get().count, after.length);
  backup.close();
});

test('an archive that is deleted under the running hub is written again, with what is saved since', async () => {
  const hub = await running();
  await hub.remember({ text: 'an old copy' });
  await hub.save('Saved before');
  await hub.call('archive.reindex', {});
  rmSync(dirname(hub.paths.archive), { recursive: true, maxRetries: 5 });
  await hub.json(['save', '-'], { input: 'Saved after' });
  const before = await hub.everything();
  assert.is(before.length, 3);
  process.kill(-hub.supervisor.pid, 'SIGKILL');
  await hub.supervisor.exited;
  assert.equal(await hub.json(['export']), before);
  await hub.json(['verify']);
});

test('damage that no search meets is found by reindex, and an altered save is mended by a restore', async () => {
  const instance = createInstance();
  const hub = await running(instance);
  const { id } = await hub.save('The genuine words');
  await hub.remember({ text: 'a copy' });
  const before = await hub.everything();
  await hub.call('archive.backup', {});
  await hub.stop();
  const path = join(hub.paths.archive, 'archive.db');
  const database = new DatabaseSync(path);
  const { rootpage } = database
    .prepare("SELECT rootpage FROM sqlite_schema WHERE name = 'entriesByTime'")
    .get();
  database.close();
  writeFileSync(path, readFileSync(path).fill(0xab, (rootpage - 1) * 4096, rootpage * 4096));
  assert.match((await hub.cli(['reindex'])).stderr, 'The archive was damaged');

  const alter = (sql) => {
    const altered = new DatabaseSync(path);
    altered.exec(sql);
    altered.close();
  };
  alter('UPDATE entries SET files = substr(files, 9)');
  assert.match((await hub.cli(['reindex'])).stderr, 'The archive was damaged');

  alter("UPDATE contents SET text = 'Garbled', folded = iif(seq = 1, 'garbled', folded)");
  await hub.json(['reindex']);
  assert.equal(await hub.json(['export']), before);

  alter("UPDATE contents SET text = 'Forged words' WHERE seq = 1");
  assert.is((await hub.cli(['verify'])).status, 1);
  assert.is((await hub.json(['restore']))[0].restored, 1);
  assert.is((await hub.json(['show', id]))[0].text, 'The genuine words');
  await hub.json(['verify']);
});

test('with its automatic backup lost too, the archive is made from the spaces', async () => {
  const { json, cli, paths } = createInstance();
  await json(['save', '-'], { input: 'The walrus report' });
  const lock = join(paths.run, 'instance.lock');
  for (const path of [join(paths.archive, 'archive.db'), automaticBackupPath(paths.archive), lock])
    writeFileSync(path, 'ruined '.repeat(999));
  const { stdout, stderr } = await cli(['search', 'walrus']);
  assert.match(stdout, 'The walrus report.txt');
  assert.match(stderr, 'smrthub restore');
  await json(['verify']);
});

test('after all of SmrtDB is deleted, a restore puts the real entries in place of those made from files', async () => {
  const { cli, json, paths } = createInstance();
  const [{ id }] = await json(['save', '-'], { input: 'The walrus report' });
  await json(['backup']);
  rmSync(dirname(paths.archive), { recursive: true });
  assert.is((await cli(['verify'])).status, 1);
  await json(['restore']);
  assert.equal(
    (await json(['search', 'walrus'])).map((hit) => hit.id),
    [id],
  );
  await json(['verify']);
});

test('a legal hold keeps reindex from accepting an edit, but not a move', async () => {
  const hub = await running();
  const [edited, moved] = [await hub.save('First exhibit'), await hub.save('Second exhibit')];
  const holds = join(hub.home, 'Config/retention/legal-holds.json');
  mkdirSync(dirname(holds), { recursive: true });
  writeFileSync(holds, JSON.stringify({ holds: [{ id: 'case', name: 'Case' }] }));
  writeFileSync(edited.files[0], 'Rewritten');
  renameSync(moved.files[0], join(hub.space, 'elsewhere.txt'));
  assert.equal(await hub.call('archive.reindex', {}), {
    added: 0,
    moved: 1,
    edited: 0,
    deleted: 0,
    skipped: 1,
  });
  assert.is((await hub.search('rewritten'))[0].fileState, 'edited');
  assert.match((await hub.call('support.verify', {})).differences.join(), 'was changed');
});

test('a hold on a space follows a file that is moved out of it', async () => {
  const hub = await running();
  const { id, files } = await hub.save('An exhibit');
  const { root } = await hub.call('space.create', { name: 'Other' });
  await hub.call('retention.placeHold', { name: 'Case', space: 'SmrtSpace' });
  renameSync(files[0], join(root, 'moved.txt'));
  assert.is((await hub.call('archive.reindex', {})).moved, 1);
  assert.match(await hub.call('entry.forget', { id, confirm: true }).catch(String), 'legal hold');
});

test('a home that is moved takes its spaces and saves along', async () => {
  const first = createInstance();
  const [{ files }] = await first.json(['save', '-'], { input: 'Carried on a stick' });
  const second = createInstance();
  renameSync(first.home, second.home);
  const [hit] = await second.json(['search', 'stick']);
  assert.equal(hit.files, [files[0].replace(first.home, second.home)]);
  const [saved] = await second.json(['save', '-'], { input: 'And another' });
  assert.equal(readdirSync(dirname(saved.files[0])), ['And another.txt', basename(files[0])]);
  assert.not.ok(existsSync(first.home));
  await second.json(['verify']);
});

test.run();
