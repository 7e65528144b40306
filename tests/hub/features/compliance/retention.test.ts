import { createHash } from 'node:crypto';
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import * as assert from 'uvu/assert';
import { covers, endOfRetention } from '#core/retention/matching.ts';
import { jsonLines } from '../../../support/instance.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';
import { append, readJson, servedInstance } from './support.ts';

const test = scopedSuite('retention');
const trashOf = ({ work }) => join(work, '.local/share/Trash');
const tombstonesOf = ({ evidencePaths }) => jsonLines(readFileSync(evidencePaths.tombstones, 'utf8'));

async function enforce({ call }, policy = { days: 0 }) {
  await call('retention.addPolicy', policy);
  await call('retention.preview', {});
  await call('retention.enforce', { on: true });
}

test('rules match by space, source, type and date, and the longest policy counts', () => {
  const source = { type: 'web', name: 'A page', path: 'https://docs.example.org/a', app: 'Firefox' };
  const subject = {
    id: 'a',
    at: Date.parse('2026-03-09T12:00Z'),
    space: 'Work',
    source,
    type: 'text',
    fileType: 'code.python',
    files: [{ path: '/w/a.py' }],
  };
  for (const scope of [
    {},
    { space: 'work' },
    { source: 'example.org' },
    { source: 'https://www.example.org/' },
    { source: '*.example.org' },
    { source: 'example.org/p' },
    { source: 'firefox' },
    { type: 'code' },
    { type: 'Python' },
    { type: '.py' },
    { entries: ['a'] },
    { from: '2026-03-09T00:00:00Z' },
  ])
    assert.ok(covers(scope, subject), JSON.stringify(scope));
  for (const scope of [
    { space: 'Home' },
    { source: 'ample.org' },
    { type: 'picture' },
    { space: 'Work', type: 'pdf' },
    { entries: ['b'] },
    { until: '2026-03-09T00:00:00Z' },
    { releasedUtc: '2026-03-10T00:00:00Z' },
  ])
    assert.not.ok(covers(scope, subject), JSON.stringify(scope));
  const mixed = { ...subject, files: [{ path: '/w/c.pdf' }, { path: '/w/n.txt' }] };
  assert.ok(covers({ type: '.pdf' }, mixed));
  assert.not.ok(endOfRetention([{ days: 7, type: '.pdf' }], mixed));
  assert.is(
    endOfRetention([{ days: 7 }, { days: 90, type: 'code' }, { days: 900, type: 'picture' }], subject).policy
      .days,
    90,
  );
});

test('nothing is removed until the same policies were previewed and enforcement is on', async () => {
  const instance = await servedInstance();
  const { call, save, json, cli, evidencePaths } = instance;
  const {
    id,
    files: [file],
  } = await save('past its time', { title: 'Ärger 100%' });
  await json(['retention', 'policy', 'add', '--days', '0']);
  assert.match((await cli(['retention', 'run'])).stderr, 'Enforcement is off');
  assert.match((await failureOf(call('retention.enforce', { on: true }))).message, 'not been previewed');
  assert.match((await cli(['retention', 'preview'])).stdout, file);
  await json(['retention', 'enforce', 'on']);
  const consented = readFileSync(evidencePaths.policies, 'utf8');
  writeFileSync(evidencePaths.policies, consented.replace('"days"', '"type": "text", "days"'));
  assert.match((await failureOf(call('retention.run', {}))).message, 'Enforcement is off');
  writeFileSync(evidencePaths.policies, consented.replace('"days"', '"spce": "Work", "days"'));
  assert.match((await failureOf(call('retention.run', {}))).message, 'policies.0 in retention-policy.json');
  assert.ok(existsSync(file));

  writeFileSync(
    evidencePaths.policies,
    Buffer.from(`\ufeff${consented.replaceAll('\n', '\r\n')}`, 'utf16le'),
  );
  assert.equal((await json(['retention', 'run']))[0].removed, [id]);
  assert.not.ok(existsSync(file));
  assert.is(readFileSync(join(trashOf(instance), 'files', basename(file)), 'utf8'), 'past its time');
  const [, address] =
    /^\[Trash Info\]\nPath=([\w%/.-]+)\nDeletionDate=\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\n$/.exec(
      readFileSync(join(trashOf(instance), 'info', `${basename(file)}.trashinfo`), 'utf8'),
    );
  assert.is(decodeURIComponent(address), file);
  const [tombstone] = tombstonesOf(instance);
  assert.equal(
    [tombstone.id, tombstone.position, tombstone.files[0].sha256],
    [id, 2, createHash('sha256').update('past its time').digest('hex')],
  );
  assert.equal(await instance.hub.search('past'), []);
  assert.equal(instance.traces('past its time'), []);
  assert.equal((await call('support.verify', {})).differences, []);
});

test('only what SmrtHub wrote, nobody changed and no hold covers goes', async () => {
  const instance = await servedInstance();
  const { call, save, file, space, cli } = instance;
  const [page, edited, held, young] = [
    await save('# A page', { format: 'reader' }),
    await save('edited'),
    await save('held'),
    await save('young', { url: 'https://keep.example.org/' }),
  ];
  const [revised, folder] = [
    await save('revised'),
    await call('save.file', { path: dirname(file('tree/leaf.txt', 'leaf')) }),
  ];
  appendFileSync(revised.files[0], '!');
  writeFileSync(join(space, 'mine.txt'), 'my own file');
  await cli(['reindex']);
  appendFileSync(edited.files[0], '!');
  const elsewhere = file('elsewhere.txt', 'not ours');
  const sha256 = createHash('sha256').update('not ours').digest('hex');
  await call('archive.import', {
    path: file(
      'import.jsonl',
      JSON.stringify({ text: 'not ours', kind: 'saved', files: [{ path: elsewhere, bytes: 8, sha256 }] }),
    ),
  });
  await call('retention.addPolicy', { source: 'example.org', days: 1 });
  await enforce(instance);
  const hold = await call('retention.placeHold', { name: 'Case', entries: [held.id] });

  const { saves } = await call('retention.preview', {});
  assert.equal(saves.map(({ kept }) => kept ?? 'goes').sort(), [
    'changed',
    'folder',
    'foreign',
    'foreign',
    'foreign',
    'goes',
    'held',
  ]);
  assert.equal(await call('retention.run', {}), { removed: [page.id], kept: 6, failures: [] });
  assert.not.ok(existsSync(dirname(page.files[0])));
  for (const path of [
    ...[edited, held, young, revised, folder].map(({ files }) => files[0]),
    elsewhere,
    join(space, 'mine.txt'),
  ])
    assert.ok(existsSync(path), path);
  await call('retention.releaseHold', { id: hold.id });
  assert.equal((await call('retention.run', {})).removed, [held.id]);
});

test('a hold beats forget and the expiry of history, also while its file is broken', async () => {
  const { call, save, file, cli, hub, paths, evidencePaths } = await servedInstance();
  const lines = ['Slack', 'Notes'].map((source) =>
    JSON.stringify({ text: `copied in ${source}`, source, pinned: false }),
  );
  await call('archive.import', { path: file('history.jsonl', lines.join('\n')) });
  const { id } = await save('evidence');
  assert.is((await call('retention.placeHold', { name: 'Chats', source: 'slack' })).matches, 1);
  const hold = await call('retention.placeHold', { name: 'All saves', space: 'smrtspace' });
  assert.match(
    (await failureOf(call('retention.placeHold', { name: 'Slip', space: 'SmrtSpce' }))).message,
    'No space has that name',
  );
  assert.match(
    (await failureOf(call('retention.placeHold', { name: 'Slip', type: 'pictures' }))).message,
    'must be text, table',
  );
  const refused = await cli(['forget', id, '--confirm']);
  assert.equal([refused.status, refused.stderr.includes(`legal hold ${hold.id}`)], [1, true]);

  const database = new DatabaseSync(join(paths.archive, 'archive.db'), { timeout: 5000 });
  database.exec("UPDATE entries SET expiresFrom = expiresFrom - 10 * 86400000 WHERE kind = 'history'");
  database.close();
  await call('config.set', { key: 'history.days', value: 1, confirm: true });
  await eventually(async () => (await hub.search('Notes')).length === 0);
  assert.is((await hub.search('Slack')).length, 1);

  await call('retention.releaseHold', { id: hold.id });
  const intact = readFileSync(evidencePaths.holds);
  writeFileSync(evidencePaths.holds, '{"holds": [');
  assert.match((await failureOf(call('entry.forget', { id, confirm: true }))).message, 'legal-holds.json');
  assert.is((await call('hub.status', {})).components.retention.status, 'failed');
  writeFileSync(evidencePaths.holds, intact);
  await call('entry.forget', { id, confirm: true });
});

test('a run that is killed is finished at the next start, with one tombstone for each removed save', async () => {
  const instance = await servedInstance();
  const { save, hub, connect } = instance;
  const saves = [];
  for (let number = 0; number < 60; number++) saves.push(await save(`note number ${number}`));
  await enforce(instance);
  hub.call('retention.run', {}).catch(() => {});
  const deadline = Date.now() + 20_000;
  await eventually(async () => {
    // A timer is too coarse to stop the hub in the middle of a batch.
    while (existsSync(saves[2].files[0]) && Date.now() < deadline) await new Promise(setImmediate);
    return process.kill(hub.pid, 'SIGKILL');
  });
  await eventually(async () => (await connect()).pid !== hub.pid);
  const { call } = await connect();
  assert.equal((await call('support.verify', {})).differences, []);
  const gone = saves.filter(({ files }) => !existsSync(files[0])).map(({ id }) => id);
  assert.ok(gone.length >= 3);
  assert.equal(
    tombstonesOf(instance).map(({ id }) => id),
    gone,
  );
  await call('retention.run', {});
  assert.equal(
    [readdirSync(join(trashOf(instance), 'files')).length, tombstonesOf(instance).length],
    [60, 60],
  );
});

test('a file that the trash will not take stays, with its entry', async () => {
  const instance = await servedInstance();
  const { files } = await instance.save('stays');
  instance.file('.local/share/Trash', 'a file in the way');
  await enforce(instance);
  const { status, stderr } = await instance.cli(['retention', 'run']);
  assert.equal([status, existsSync(files[0]), (await instance.hub.search('stays')).length], [1, true, 1]);
  assert.match(stderr, 'could not be moved to a trash');
});

test('the verifier runs by itself over the real files, and signs what it finds', async () => {
  const { call, save, evidencePaths } = await servedInstance({ SMRTHUB_RETENTION_VERIFIER_ENABLED: 'true' });
  const [changed, held] = [
    await save('changed'),
    await save('held'),
    await save('young', { url: 'https://example.org' }),
  ];
  appendFileSync(changed.files[0], '!');
  await call('retention.addPolicy', { days: 0 });
  await call('retention.addPolicy', { days: 9, source: 'example.org' });
  await call('retention.placeHold', { name: 'Case', entries: [held.id] });
  await call('config.set', { key: 'retention.intervalSeconds', value: 1 });
  const health = await eventually(() => readJson(evidencePaths.retentionHealth));
  await call('config.set', { key: 'retention.intervalSeconds', value: 21_600 });
  const {
    providers: [found],
    errorCount,
    chain,
  } = readJson(evidencePaths.verification);
  assert.equal(
    [
      found.provider,
      found.insideRetention,
      found.outsideRetention,
      found.legalHoldMatches,
      found.filesChanged,
    ],
    ['local', 1, 1, 1, 1],
  );
  assert.equal(
    [health.status, errorCount, chain.records, existsSync(changed.files[0])],
    ['error', 1, 4, true],
  );
  await call('retention.verify', {});
  for (const path of [evidencePaths.verification, evidencePaths.retentionHealth])
    assert.is(
      readJson(path.replace('.json', '.sig')).sha512,
      createHash('sha512').update(readFileSync(path)).digest('hex'),
    );
});

test('with enforcement on, the hub removes what is due by itself', async () => {
  const instance = await servedInstance({ SMRTHUB_RETENTION_VERIFIER_ENABLED: 'true' });
  const { id } = await instance.save('due');
  append(instance.evidencePaths.tombstones, '{"torn":');
  await enforce(instance);
  await instance.call('config.set', { key: 'retention.intervalSeconds', value: 1 });
  await eventually(
    () => JSON.parse(readFileSync(instance.evidencePaths.tombstones, 'utf8').split('\n')[1]).id === id,
  );
  assert.equal(instance.savedFiles(), []);
});

test('evidence and provenance are exported as folders that verify', async () => {
  const instance = await servedInstance();
  const { call, save, json, cli, home } = instance;
  const [kept, removed] = [
    await save('the very words', { title: '<b>Terms', url: 'https://example.org/terms' }),
    await save('to go'),
  ];
  await call('retention.placeHold', { name: 'Case 12', entries: [kept.id] });
  await enforce(instance);
  await call('retention.run', {});

  const [{ path: evidence }] = await json(['retention', 'export', '--operator', 'Records office']);
  assert.is(dirname(evidence), join(home, 'SmrtHub-Legal'));
  assert.is(readJson(evidence, 'manifest.json').operator, 'Records office');
  assert.is(readJson(evidence, 'legal-holds.json').holds[0].name, 'Case 12');
  assert.match(readFileSync(join(evidence, 'tombstones.ndjson'), 'utf8'), removed.id);
  await json(['verify', evidence]);

  const [{ path }] = await json(['provenance', kept.id]);
  const { save: found, records, encounters, holds } = readJson(path, 'provenance.json');
  assert.equal(
    [found.source.path, found.files[0].state, found.matchesRecord],
    ['https://example.org/terms', 'unchanged', true],
  );
  assert.equal(
    [records[0].linked, records[0].witnessed, encounters.length, holds[0].name],
    [true, true, 1, 'Case 12'],
  );
  assert.not.match(readFileSync(join(path, 'provenance.html'), 'utf8'), '<b>Terms');
  appendFileSync(join(path, 'provenance.json'), ' ');
  assert.is((await cli(['verify', path])).stdout, 'provenance.json was changed.\n');

  const gone = readJson((await call('support.provenance', { id: removed.id })).path, 'provenance.json');
  assert.equal(
    [gone.save, gone.records.map(({ action }) => action), gone.tombstones.length],
    [null, ['save', 'erase'], 1],
  );
  assert.is((await failureOf(call('support.provenance', { id: 'nothing' }))).code, 'not_found');
});

test('deleting the file of holds lifts none, and its copy or a backup mends it', async () => {
  const { call, save, json, evidencePaths } = await servedInstance();
  const { id } = await save('evidence');
  const refusal = async () => (await failureOf(call('entry.forget', { id, confirm: true }))).message;
  await call('retention.placeHold', { name: 'Case', entries: [id] });
  await json(['backup']);
  for (const mend of [
    () => copyFileSync(`${evidencePaths.holds}.bak`, evidencePaths.holds),
    () => json(['restore']),
  ]) {
    rmSync(evidencePaths.holds);
    assert.match(await refusal(), 'Copy legal-holds.json.bak');
    await mend();
    assert.match(await refusal(), 'under legal hold');
  }
});

test('a new rule that could match nothing is mended or refused, and a stored one still loads', async () => {
  const { call, evidencePaths } = await servedInstance();
  append(
    evidencePaths.holds,
    JSON.stringify({ holds: [{ id: 'a', name: 'Old', type: 'imgs', source: 'a*' }] }),
  );
  const place = (scope) => call('retention.placeHold', { name: 'New', ...scope });
  assert.match((await failureOf(place({ type: 'imgs' }))).message, 'with its dot');
  assert.match((await failureOf(place({ source: 'example.*' }))).message, 'a site such as');
  assert.is((await place({ type: 'pdf', source: 'https://*.example.org/p' })).source, 'example.org');
  assert.is((await call('retention.addPolicy', { days: 1, source: '*.example.org' })).source, 'example.org');
  assert.is((await call('retention.status', {})).holds.length, 2);
});

test.run();
