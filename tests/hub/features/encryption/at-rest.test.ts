import { randomBytes } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { openSqlite } from '../../../../extensions/hub/base/sqlite.ts';
import { mountVolume } from '../../../../stress/volume.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { linePng } from '../../../support/documents.ts';
import { exportAll, legibleFiles, turnOn } from '../../../support/encryption.ts';
import { bin, createInstance } from '../../../support/instance.ts';
import { Unmet } from '../../../support/needs.ts';
import { createOwner } from '../../../support/owner.ts';
import { eventually, filesUnder, scopedSuite, start } from '../../../support/scope.ts';

const test = scopedSuite('encryption at rest');
const passphrase = { SMRTHUB_PASSPHRASE: 'correct horse' };
const secret = /zebrafish/;

/** Leaves content in every kind of file that a running hub writes. */
async function use(instance, hub, owner, word) {
  async function copy(formats, query) {
    await owner.offer(formats);
    return eventually(async () => (await hub.search(query))[0], 90_000);
  }
  await hub.call('collection.start', {});
  const rich = await copy(
    {
      UTF8_STRING: `zebrafish rich ${word}`,
      'text/html': '<b>zebrafish</b>',
      'application/x-own': 'zebrafish format',
    },
    `rich ${word}`,
  );
  // An app's own formats are read after the copy is stored.
  await eventually(() => readdirSync(instance.paths.appFormats).some((name) => name.startsWith(rich.id)));
  await copy({ UTF8_STRING: `${'zebrafish line\n'.repeat(4000)}ending ${word}` }, `ending ${word}`);
  const picture = await copy({ 'image/png': await linePng(`Zebrafish picture ${word}`) }, `picture ${word}`);
  await hub.call('collection.discard', {});
  await hub.call('view.picture', { id: picture.id, side: 200 });
  await hub.call('entry.tag', { id: rich.id, add: ['zebrafish tag'] });
  await instance.json(['save', '-', '--title', 'zebrafish title', '--url', 'https://zebrafish.example/'], {
    input: `zebrafish saved ${word}`,
  });
  await hub.call('extract.receive', { key: word, name: 'zebrafish.txt', base64: btoa('zebrafish dropped') });
  const { sessionId } = await hub.call('chat.create', { quiet: true });
  await hub.call('chat.setTitle', { sessionId, title: `zebrafish chat ${word}` });
  await hub.call('chat.create', { quiet: true });
  await hub.call('archive.backup', {});
  return rich;
}

/** Resolves once a command has put its standard input, which stays open, into a file. */
async function startPiping(instance) {
  const command = start(process.execPath, [bin, 'save', '-'], { env: instance.env, stdio: 'pipe' });
  // More than a pipe holds.
  await new Promise((resolve) => command.stdin.write('zebrafish piped\n'.repeat(100_000), resolve));
  return command;
}

test('no byte of the data folder is legible, from before the switch or after it, and all comes back', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const [instance, owner] = [createInstance({ ...desktop.env, ...passphrase }), await createOwner(desktop)];
  const { archive, run } = instance.paths;
  let hub = await instance.serve();
  await use(instance, hub, owner, 'before');
  const piping = await startPiping(instance);
  piping.kill('SIGKILL');
  await piping.exited;
  hub.supervisor.kill();
  await hub.supervisor.exited;
  // What a migration, damage, and a save to a disk that went away leave behind.
  cpSync(join(archive, 'archive.db'), join(archive, 'before-format-6.db'));
  const damaged = join(archive, 'damaged-2026', 'archive.db');
  const damagedBytes = readFileSync(join(archive, 'archive.db')).fill(7, 0, 5000);
  mkdirSync(join(archive, 'damaged-2026'));
  writeFileSync(damaged, damagedBytes);
  writeFileSync(join(run, 'saving-1'), `${instance.work}/away/zebrafish/.smrthub-${Date.now()}-1.tmp\0`);
  const legible = legibleFiles(instance, secret).join('\n');
  for (const place of [
    'smart-space-archive/archive.db',
    'backup.db',
    'history-pictures',
    'history-texts',
    'app-formats',
    'smrt-chat',
    'before-format',
    'damaged-',
    'Run/saving-',
    'SmrtHub Backups',
  ])
    assert.match(legible, place);

  hub = await instance.serve();
  await hub.call('extract.receive', { key: 'left', name: 'left.txt', base64: btoa('zebrafish dropped') });
  writeFileSync(join(run, 'input-of-an-older-version'), 'zebrafish piped');
  const before = await exportAll(hub);
  const progress = [];
  const report = await hub.call(
    'encryption.enable',
    { passphrase: 'correct horse' },
    { onProgress: (step) => progress.push(step) },
  );
  assert.equal([report.state, report.unchanged], ['on', []]);
  assert.equal([progress[0].done, progress.at(-1).done], [0, progress.at(-1).total]);
  assert.equal(legibleFiles(instance, secret), []);
  assert.equal(await exportAll(hub), before);

  const rich = await use(instance, hub, owner, 'after');
  await startPiping(instance);
  assert.equal(legibleFiles(instance, secret), []);
  process.kill(hub.pid, 'SIGKILL');
  assert.equal(legibleFiles(instance, secret), []);
  hub = await instance.connect();
  for (const query of ['ending before', 'ending after', 'picture before', 'saved after'])
    assert.is((await hub.search(query)).length, 1, query);
  assert.ok((await hub.call('entry.search', { query: 'zebrafsh', sort: 'best' })).hits.length > 0);
  await hub.call('entry.copy', { id: rich.id });
  assert.is(String(await desktop.paste('application/x-own')), 'zebrafish format');
  await instance.json(['verify']);
  assert.equal((await instance.json(['bundle', '--out', instance.work]))[0].errors, []);

  const [all, chats] = [await exportAll(hub), await hub.call('chat.list', {})];
  assert.equal((await instance.json(['encryption', 'off']))[0].unchanged, []);
  assert.equal([await exportAll(hub), await hub.call('chat.list', {})], [all, chats]);
  assert.equal(
    filesUnder(instance.home).filter((path) => /\.enc$|encryption\.json/.test(path)),
    [],
  );
  assert.ok(readFileSync(damaged).equals(damagedBytes));
  assert.is(
    (await createInstance().json(['restore', join(instance.home, 'SmrtHub Backups')]))[0].restored,
    all.length,
  );
});

test('a backup opens elsewhere with its passphrase or the recovery key, and says when it has neither', async () => {
  const instance = createInstance(passphrase);
  await instance.json(['import', '-'], {
    input: JSON.stringify({ text: `${'long '.repeat(9000)}zebrafish` }),
  });
  const key = await turnOn(instance);
  const [{ path }] = await instance.json(['backup', '--out', instance.work]);
  const other = createInstance();
  assert.match(
    (await other.cli(['restore', path])).stderr,
    'The backup is encrypted, and needs its passphrase',
  );
  assert.match(
    (await other.cli(['restore', path], { env: { SMRTHUB_PASSPHRASE: 'no' } })).stderr,
    'Wrong passphrase for this backup',
  );
  assert.is((await other.json(['restore', path], { env: passphrase }))[0].restored, 1);
  assert.is((await other.json(['search', 'zebrafish'])).length, 1);
  assert.is((await other.json(['restore', path, '--passphrase-file', '-'], { input: key }))[0].present, 1);
});

test('a damaged encrypted archive is rebuilt encrypted, and a damaged backup is named', async () => {
  const instance = createInstance(passphrase);
  await instance.json(['save', '-'], { input: 'zebrafish' });
  mkdirSync(join(instance.home, 'SmrtHub Backups', 'a folder.smrthub-backup'), { recursive: true });
  const broken = instance.file('home/SmrtHub Backups/broken.smrthub-backup', 'not a backup at all');
  const [{ unchanged, recoveryKey }] = await instance.json(['encryption', 'on']);
  assert.equal(unchanged, [broken]);
  const path = join(instance.paths.archive, 'archive.db');
  writeFileSync(path, randomBytes(statSync(path).size));
  assert.is((await instance.json(['search', 'zebrafish'])).length, 1);
  assert.equal(legibleFiles(instance, secret), []);
  const opened = openSqlite(path, { key: recoveryKey.replaceAll('-', '').toLowerCase() });
  assert.is(opened.prepare('SELECT text FROM contents').get().text, 'zebrafish');
  opened.close();
});

test('too little free space is refused before anything changes', async () => {
  const volume = mountVolume(32);
  if (!volume) throw new Unmet([], 'a user who may mount');
  const instance = createInstance({ ...passphrase, SMRTHUB_HOME: join(volume.path, 'home') });
  await instance.json(['save', '-'], { input: 'zebrafish' });
  volume.fill(600_000);
  assert.match(
    (await instance.cli(['encryption', 'on'])).stderr,
    /Turning encryption on needs .* of free space/,
  );
  assert.is((await instance.json(['encryption', 'status']))[0].state, 'off');
});

test.run();
