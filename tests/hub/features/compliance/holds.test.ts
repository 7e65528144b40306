import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import * as assert from 'uvu/assert';
import { describeSource } from '#core/clips/source.ts';
import { covers, endOfRetention } from '#core/retention/matching.ts';
import { dayMs } from '#core/text/time.ts';
import { jsonLines } from '../../../support/instance.ts';
import { makePng } from '../../../support/pictures.ts';
import { failureOf, filesUnder, scopedSuite } from '../../../support/scope.ts';
import { readJson, removeDue, servedInstance, unpack } from './support.ts';

const test = scopedSuite('legal holds');
const from = (url) => describeSource({ appNames: [], url });
const subject = (more) => ({ id: 'a', at: 0, type: 'text', source: from(''), files: [], ...more });

test('a site matches however it is spelt, and only that site', () => {
  for (const [source, url, expected] of [
    ['münchen.example', 'https://www.münchen.example/', true],
    ['MU\u0308NCHEN.example', 'https://xn--mnchen-3ya.example/', true],
    ['*.例え.テスト/page', 'https://a.例え.テスト/', true],
    ['example.org', 'https://example.org./a', true],
    ['example.org.', 'https://docs.example.org:8443/', true],
    ['10.0.0.7', 'http://10.0.0.7/', true],
    ['munchen.example', 'https://münchen.example/', false],
    ['example.org', 'https://example.org.evil.example/', false],
  ]) {
    assert.is(covers({ source }, subject({ source: from(url) })), expected, `${source} ${url}`);
    assert.is(Boolean(endOfRetention([{ source, days: 1 }], subject({ source: from(url) }))), expected);
  }
});

test('a policy for text takes prose only, and each occasion of a save has its own time', () => {
  const isTaken = (fileType, path) =>
    Boolean(endOfRetention([{ type: 'text', days: 1 }], subject({ fileType, files: [{ path }] })));
  assert.ok(isTaken('text.plain', '/a.txt') && isTaken('text.plain', '/a.html'));
  assert.not.ok(isTaken('code.python', '/a.py') || isTaken('data.csv', '/a.csv'));
  assert.not.ok(isTaken('text.plain', '/a.py'));
  const files = [{ path: '/a.txt', again: [{ at: 5 * dayMs, source: from('https://b.example/') }] }];
  const twice = subject({ source: from('https://a.example/'), files });
  assert.is(endOfRetention([{ days: 2 }], twice).dueAt, 7 * dayMs);
  assert.is(endOfRetention([{ days: 2, source: 'a.example' }], twice), undefined);
});

test('a hold covers what a search for the same site or type finds', async () => {
  const instance = await servedInstance();
  const { call, save, file, hub, cli } = instance;
  const copy = (name, content, more) => call('save.file', { path: file(name, content), ...more });
  const saves = {
    umlaut: await save('Servus', { url: 'https://münchen.example/' }),
    dot: await save('Absolute', { url: 'https://example.org./' }),
    jpeg: await copy('photo.JPEG', 'not really a photo'),
    csvFile: await copy('sums.csv', 'a,b\n1,2\n'),
    csvText: await save('name,age\nAda,36\nAlan,41\n', { type: 'csv' }),
    pictureFile: await copy('chart.png', makePng(), { url: 'https://charts.example/' }),
  };
  for (const [scope, query, expected] of [
    [{ source: 'München.example' }, 'site:München.example', ['umlaut']],
    [{ source: 'example.org' }, 'site:example.org.', ['dot']],
    [{ type: '.jpg' }, 'type:jpg', ['jpeg']],
    [{ type: 'table' }, 'type:table', ['csvFile', 'csvText']],
    [{ type: 'files' }, 'type:files', ['jpeg', 'csvFile', 'pictureFile']],
  ]) {
    const { matches, warning } = await call('retention.placeHold', { name: 'Case', ...scope });
    assert.equal([matches, warning], [expected.length, undefined], query);
    assert.equal(
      (await hub.search(query)).map(({ id }) => id).sort(),
      expected.map((name) => saves[name].id).sort(),
      query,
    );
  }
  assert.equal((await removeDue(instance)).removed, []);
  const { status, stderr } = await cli(['retention', 'hold', 'add', 'Slip', '--source', 'exmaple.org']);
  assert.equal([status, /warning: This hold covers nothing/.test(stderr)], [0, true]);
});

test('a hold on a space covers its folder under any name, inside it and through a link', async () => {
  const instance = await servedInstance();
  const { call, save, work } = instance;
  const { root } = await call('space.create', { name: 'Case', root: join(work, 'case'), use: true });
  await call('retention.placeHold', { name: 'All of it', space: 'Case' });
  await call('space.remove', { id: 'Case' });
  symlinkSync(root, join(work, 'link'), 'junction');
  for (const [name, folder] of [
    ['Renamed', root],
    ['Inner', join(root, 'inner')],
    ['Linked', join(work, 'link')],
  ]) {
    await call('space.create', { name, root: folder, use: true });
    await save(`Saved in ${name}`);
  }
  await call('space.create', { name: 'Beside', root: `${root}-2`, use: true });
  const free = await save('Not held');
  assert.equal((await removeDue(instance)).removed, [free.id]);
});

test('what is saved again is held by its new source and day, and is not old', async () => {
  const instance = await servedInstance();
  const { call, save, hub, paths } = instance;
  const saves = [await save('by site'), await save('by day'), await save('by neither')];
  const dayStart = new Date().toISOString();
  const again = await save('by site', { url: 'https://held.example/' });
  assert.equal(again, { ...saves[0], duplicate: true });
  assert.is((await hub.search('site:held.example'))[0].id, again.id);
  assert.is((await call('retention.placeHold', { name: 'Site', source: 'held.example' })).matches, 1);
  await save('by day');
  const day = await call('retention.placeHold', { name: 'Day', from: dayStart });
  assert.equal((await removeDue(instance)).removed, [saves[2].id]);
  assert.equal((await call('support.verify', {})).differences, []);

  await call('retention.releaseHold', { id: day.id });
  await call('retention.addPolicy', { days: 30 });
  const database = new DatabaseSync(join(paths.archive, 'archive.db'), { timeout: 5000 });
  database.exec(`UPDATE entries SET at = at - ${90 * dayMs}`);
  database.close();
  assert.equal((await call('retention.preview', {})).saves, []);
});

test('no change to the holds file lifts a hold, and the user and the report are told', async () => {
  const instance = await servedInstance();
  const { call, save, cli, json, evidencePaths, paths } = instance;
  const { id, files } = await save('evidence');
  const hold = await call('retention.placeHold', { name: 'Case' });
  const edited = (change) => () =>
    writeFileSync(
      evidencePaths.holds,
      JSON.stringify({ holds: readJson(evidencePaths.holds).holds.map(change) }),
    );
  for (const tamper of [
    () => writeFileSync(evidencePaths.holds, '{"holds":[]}'),
    edited((own) => ({ ...own, releasedUtc: own.placedUtc })),
    edited((own) => ({ ...own, source: 'elsewhere.example' })),
    () => rmSync(dirname(evidencePaths.holds), { recursive: true }),
  ]) {
    tamper();
    await call('archive.reindex', {});
    assert.match((await failureOf(removeDue(instance))).message, `${hold.id} is in the ledger`);
    assert.match((await failureOf(call('entry.forget', { id, confirm: true }))).message, 'hold restore');
    assert.is((await call('hub.status', {})).components.retention.status, 'failed');
    assert.match((await call('support.verify', {})).differences.join(), 'is in the ledger');
    assert.is((await call('guard.snapshot', {})).snapshot.retention.holds, null);
    await call('retention.restoreHolds', {});
    assert.equal((await removeDue(instance)).removed, []);
  }
  writeFileSync(evidencePaths.holds, '{"holds":[]}');
  assert.is((await cli(['retention', 'hold', 'list'])).status, 1);
  const report = String(unpack((await call('support.compliance', {})).path)['review/compliance-report.html']);
  assert.match(report, `${hold.id} is in the ledger`);
  assert.match(report, 'In force');

  await json(['retention', 'hold', 'restore']);
  await call('retention.releaseHold', { id: hold.id });
  assert.equal([(await removeDue(instance)).removed, existsSync(files[0])], [[id], false]);
  const lines = jsonLines(readFileSync(filesUnder(paths.encounterLog).at(-1), 'utf8'));
  assert.equal(
    lines.filter((line) => line.id === `hold:${hold.id}`).map(({ action }) => action),
    ['hold', 'release'],
  );
  assert.equal((await call('support.verify', {})).differences, []);
});

test("an earlier version's consent to a policy by type is asked for again", async () => {
  const instance = await servedInstance();
  const { call, evidencePaths } = instance;
  mkdirSync(dirname(evidencePaths.holds), { recursive: true });
  await removeDue(instance, { type: 'table', days: 0 });
  const { matchingVersion, ...earlier } = readJson(evidencePaths.enforcement);
  writeFileSync(evidencePaths.enforcement, JSON.stringify(earlier));
  assert.match((await failureOf(call('retention.run', {}))).message, 'Enforcement is off');
  assert.match((await call('hub.status', {})).components.retention.fix, 'retention preview');
});

test.run();
