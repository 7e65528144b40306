import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import * as assert from 'uvu/assert';
import { parseRecord, recordsFolderName } from '#core/spaces/records.ts';
import { sha256 } from '../../../../extensions/hub/base/digest.ts';
import { createInstance } from '../../../support/instance.ts';
import { makePng } from '../../../support/pictures.ts';
import { eventually, failureOf, scopedSuite, temporaryFolder } from '../../../support/scope.ts';
import { removeDue, servedInstance } from '../compliance/support.ts';
import { carry, finds, isRecord, published, recordFiles, recordsText, write } from './support.ts';

const test = scopedSuite('records that travel in a space');
const url = 'https://birds.example/heron';
const pair = () => Promise.all([servedInstance(), servedInstance()]);

test('records that come before or after their files, twice or in part, give each save its source once', async () => {
  const [a, b] = await pair();
  const saves = [
    await a.save('The heron report', { url, title: 'Héron' }),
    await a.save('Otters hold hands', { url, format: 'reader' }),
    await a.save(makePng(), { url }),
    await a.call('save.file', { path: dirname(a.file('album/empty.txt', '')), url }),
  ];
  const late = await a.save('The late report', { url: 'https://late.example/' });
  await a.call('archive.import', { path: a.file('lines', '{"text":"Qzxhistory"}') });
  await published(a.space, late.id);
  assert.not.match(recordsText(a.space), /Qzxhistory|smrthub-test-/);
  const [file] = recordFiles(a.space, '.saves');
  const whole = readFileSync(file);

  write(file.replace(a.space, b.space), whole.subarray(0, -20));
  await b.call('retention.status', {});
  carry(a.space, b.space, (path) => !isRecord(path));
  for (const { id, files } of saves)
    await eventually(async () => {
      const shown = await b.call('entry.show', { id });
      assert.equal(
        [shown.source.path, shown.files],
        [url, files.map((path) => path.replace(a.space, b.space))],
      );
      return true;
    });
  await finds(b, 'late', { url: '' });
  write(file.replace(a.space, b.space), whole);
  write(file.replace(a.space, b.space).replace('.ndjson', ' (conflicted copy).ndjson'), whole);
  await finds(b, 'late', {
    id: late.id,
    url: 'https://late.example/',
    at: (await a.call('entry.show', { id: late.id })).at,
  });
  await finds(b, 'otters', { id: saves[1].id });
  assert.is((await b.call('entry.show', { id: saves[0].id })).text, 'The heron report');
  assert.equal((await b.call('support.verify', {})).differences, []);
  assert.equal(await removeDue(b), { removed: [], kept: 5, failures: [] });
});

test('a file that was moved or edited before it arrived keeps its source, and does not pass for the original', async () => {
  const [a, b] = await pair();
  const [moved, edited] = [await a.save('moved words', { url }), await a.save('honest words', { url })];
  await published(a.space, edited.id);
  carry(a.space, b.space, isRecord);
  write(join(b.space, 'elsewhere.txt'), 'moved words');
  write(edited.files[0].replace(a.space, b.space), 'forged words');
  await finds(b, 'moved', { id: moved.id, url, fileState: undefined });
  await finds(b, 'forged', { id: edited.id, url, fileState: 'edited' });
  assert.match((await b.call('support.verify', {})).differences.join(), `was changed (save ${edited.id})`);
});

test('a second installation on the same folder obeys the holds of the first, until the first releases them', async () => {
  const [a, b] = await pair();
  await a.call('retention.placeHold', { name: 'Earlier', source: 'birds.example' });
  const { id } = await b.call('space.create', { name: 'Theirs', root: a.space, use: true });
  assert.is(id, (await a.call('space.list', {}))[0].id);
  const [bySite, byEntry, free] = [
    await b.save('by site', { url }),
    await b.save('by entry'),
    await b.save('free'),
  ];
  await finds(a, 'entry', { id: byEntry.id });
  const hold = await a.call('retention.placeHold', {
    name: 'A moment ago',
    reason: 'Qzxreason',
    entries: [byEntry.id],
  });
  assert.equal((await removeDue(b)).removed, [free.id]);
  assert.match(
    (await failureOf(b.call('entry.forget', { id: bySite.id, confirm: true }))).message,
    'legal hold',
  );
  assert.not.match(recordsText(a.space), 'Qzxreason');

  // Neither another writer's release nor the loss of the records lifts a hold.
  const release = { formatVersion: 1, kind: 'release', id: hold.id, releasedUtc: hold.placedUtc };
  write(join(a.space, recordsFolderName, '0123456789abcdef.holds.ndjson'), `${JSON.stringify(release)}\n`);
  assert.equal((await b.call('retention.run', {})).removed, []);
  a.hub.supervisor.kill();
  await a.hub.supervisor.exited;
  renameSync(join(a.space, recordsFolderName), join(a.work, 'lost records'));
  assert.equal((await b.call('retention.run', {})).removed, []);
  await published(a.space, byEntry.id);

  await a.json(['search', 'anything']);
  await a.json(['retention', 'hold', 'release', hold.id]);
  assert.equal((await b.call('retention.run', {})).removed, [byEntry.id]);
  const [earlier] = (await b.call('retention.status', {})).holds.filter(({ releasedUtc }) => !releasedUtc);
  assert.equal([earlier.name, earlier.placedElsewhere], ['Earlier', true]);
  await b.call('retention.releaseHold', { id: earlier.id });
  assert.equal((await b.call('retention.run', {})).removed, [bySite.id]);
});

test('a hold in a folder above the space binds it, and can be released here', async () => {
  const [a, b] = await pair();
  const hold = await a.call('retention.placeHold', { name: 'Case', space: 'SmrtSpace' });
  await b.call('space.create', { name: 'Inner', root: join(a.space, 'inner'), use: true });
  const { id } = await b.save('inside');
  assert.equal((await removeDue(b)).removed, []);
  await b.call('retention.releaseHold', { id: hold.id });
  assert.equal((await b.call('retention.run', {})).removed, [id]);
});

test('retention waits while a record is incomplete', async () => {
  const b = await servedInstance();
  const { id } = await b.save('due');
  await published(b.space, id);
  const line = JSON.stringify({ formatVersion: 1, kind: 'hold', id: 'x', source: 'other.example' });
  const path = (name) => join(b.space, recordsFolderName, name.replace('W', '0123456789abcdef'));
  write(path('W.holds.ndjson'), '');
  assert.match((await removeDue(b)).problem, 'incomplete');
  for (const [name, content] of [
    ['W.holds.ndjson', line.slice(0, 30)],
    ['W.holds.ndjson', `${line.replace(':1', ':2')}\n`],
    ['W.saves.1.ndjson', '{"formatVersion":1,"ki'],
    ['.syncthing.W.holds.ndjson.tmp', `${line}\n`],
  ]) {
    write(path('W.holds.ndjson'), `${line}\n`);
    write(path(name), content);
    const { removed, problem } = await b.call('retention.run', {});
    assert.equal([removed, problem.includes('0123456789abcdef')], [[], true], name);
    rmSync(path(name));
  }
  assert.equal((await b.call('retention.run', {})).removed, [id]);
});

test('a record cannot name a path outside the space, nor change a save or a file', async () => {
  const b = await servedInstance();
  const own = await b.save('own words', { url });
  const outside = write(join(temporaryFolder(), 'secret.txt'), 'outside words');
  symlinkSync(dirname(outside), join(b.space, 'link'), 'junction');
  const inside = write(join(b.space, 'inside.txt'), 'inside words');
  const source = { type: 'web', name: 'Forged', path: 'https://forged.example/', app: 'x' };
  const line = (id, ...files) =>
    JSON.stringify({
      formatVersion: 1,
      kind: 'save',
      id,
      at: 0,
      type: 'files',
      title: 'Forged',
      source,
      files,
    });
  const file = (path, text = 'outside words') => ({ path, bytes: text.length, sha256: sha256(text) });
  for (const path of ['../a', '/etc/passwd', 'C:/a', 'a\\..\\..\\b', 'a/../../b', 'a//b', '.. /a', ''])
    assert.is(parseRecord(line('a'.repeat(16), file(path))), undefined, path);
  const lines = [
    line('a'.repeat(16), file('link/secret.txt')),
    line('b'.repeat(16), { path: 'link' }),
    line(own.id, file('inside.txt', 'inside words')),
    'null',
    '\0\0\0',
    line('c'.repeat(16), file('inside.txt', 'inside words'), file('link/secret.txt'), file('.hidden/key')),
  ];
  write(join(b.space, recordsFolderName, '0123456789abcdef.saves.1.ndjson'), `${lines.join('\n')}\n`);
  await finds(b, 'forged', { id: 'c'.repeat(16), files: [inside] });
  await finds(b, 'outside');
  await finds(b, 'own', { id: own.id, url });
  assert.equal((await removeDue(b)).removed, [own.id]);
  assert.ok(existsSync(inside) && existsSync(outside));
});

test('forgetting on either machine takes the record out of the folder, and leaves the file', async () => {
  const [a, b] = await pair();
  await b.call('space.create', { name: 'Theirs', root: a.space, use: true });
  const [one, two] = [
    await a.save('Qzxone', { url: 'https://qzxone.example/' }),
    await a.save('Qzxtwo', { url: 'https://qzxtwo.example/' }),
  ];
  await finds(b, 'qzxtwo', { id: two.id });
  await b.call('entry.tag', { id: one.id, add: ['Qzxonetag'] });
  await finds(a, 'tag:qzxonetag', { id: one.id });

  await a.call('entry.forget', { id: one.id, confirm: true });
  assert.not.match(recordsText(a.space), 'qzxone.example');
  await b.call('entry.forget', { id: two.id, confirm: true });
  for (const instance of [a, b]) await finds(instance, 'qzx');
  await eventually(() => assert.not.match(recordsText(a.space), /qzx/i) ?? true);
  for (const instance of [a, b])
    await eventually(() => [...instance.traces('Qzxone'), ...instance.traces('Qzxtwo')].length === 0);
  assert.ok(existsSync(one.files[0]) && existsSync(two.files[0]));
  assert.equal((await a.call('support.verify', { strict: true })).differences, []);

  const late = createInstance();
  await late.json(['space', 'create', 'Late', a.space]);
  assert.equal(await late.json(['search', 'qzx']), []);
});

test('with sharing off the folder has no title or address, and its holds still bind', async () => {
  const [a, b] = await pair();
  const { id } = await a.save('The heron report', { url });
  await a.call('retention.placeHold', { name: 'Heron case', source: 'birds.example' });
  await published(a.space, id);
  await a.json(['space', 'sharing', 'SmrtSpace', 'off']);
  await a.save('Another heron', { url });
  await a.call('retention.status', {});
  assert.not.match(recordsText(a.space), /heron|birds/i);
  await b.call('space.create', { name: 'Theirs', root: a.space, use: true, sharing: false });
  await b.save('Their heron', { url });
  assert.equal((await removeDue(b)).removed, []);
  await a.json(['space', 'sharing', 'SmrtSpace', 'on']);
  assert.match(recordsText(a.space), 'Another heron');
});

test('a writer mends its own torn file, a copied installation is another writer, and no link is written through', async () => {
  const first = createInstance();
  const root = join(temporaryFolder(), 'shared');
  await first.json(['space', 'create', 'Shared', root, '--use']);
  await first.json(['save', '-'], { input: 'first words' });
  const [file] = recordFiles(root, '.saves');
  writeFileSync(file, readFileSync(file).subarray(0, -9));
  await first.json(['save', '-'], { input: 'second words' });
  const titles = () =>
    recordsText(root)
      .split('\n')
      .flatMap((line) => parseRecord(line)?.title ?? [])
      .sort();
  assert.equal(titles(), ['first words', 'second words']);

  const [copy, before] = [createInstance(), readFileSync(file)];
  cpSync(first.home, copy.home, { recursive: true });
  await copy.json(['save', '-'], { input: 'third words' });
  assert.equal([titles().length, readFileSync(file)], [3, before]);

  const elsewhere = join(temporaryFolder(), 'elsewhere');
  mkdirSync(elsewhere);
  rmSync(join(root, recordsFolderName), { recursive: true });
  symlinkSync(elsewhere, join(root, recordsFolderName), 'junction');
  await first.json(['save', '-'], { input: 'fourth words' });
  assert.equal(readdirSync(elsewhere), []);
  assert.match((await first.cli(['retention', 'hold', 'add', 'Case'])).stderr, 'must be a folder');
});

test.run();
