import {
  appendFileSync,
  copyFileSync,
  linkSync,
  mkdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as assert from 'uvu/assert';
import { need } from '../../../support/needs.ts';
import { eventually, scopedSuite, temporaryFolder } from '../../../support/scope.ts';
import { servedInstance } from '../compliance/support.ts';
import { finds, published, write } from './support.ts';

const test = scopedSuite('search follows the folder');
const url = 'https://birds.example/heron';

test('a file that another program adds, edits, moves and deletes', async () => {
  const instance = await servedInstance();
  const { space, call } = instance;
  const path = write(join(space, 'new/deep/Crème.txt'), Buffer.from('\ufeffwalrus one\r\n', 'utf16le'));
  const [{ id }] = await finds(instance, 'walrus', { files: [path], title: 'Crème' });
  writeFileSync(path, 'narwhal two');
  await finds(instance, 'narwhal', { id, fileState: undefined });
  await finds(instance, 'walrus');
  renameSync(join(space, 'new'), join(space, 'old'));
  const moved = join(space, 'old/deep/Crème.txt');
  await finds(instance, 'narwhal', { id, files: [moved] });
  appendFileSync(moved, ' beluga');
  await finds(instance, 'beluga', { id, files: [moved] });
  assert.match((await call('support.verify', { strict: true })).differences.join(), 'was added');
  rmSync(join(space, 'old'), { recursive: true });
  await finds(instance, 'narwhal');
  assert.is((await call('archive.verify', {})).records, 0);
});

test('a save keeps its source wherever it goes, and its record does not follow', async () => {
  const instance = await servedInstance();
  const { space, call, save } = instance;
  const { id, files } = await save('The heron report', { url });
  const differences = async () => (await call('support.verify', {})).differences.join();

  // As editors save: a draft, which has time to be indexed, renamed over the file.
  const draft = write(`${files[0]}.new`, 'The forged report');
  await finds(instance, 'forged', { files: [draft] });
  renameSync(draft, files[0]);
  await finds(instance, 'forged', { id, url, fileState: 'edited' });
  assert.match(await differences(), 'was changed');
  writeFileSync(files[0], 'The heron report');
  await finds(instance, 'forged');
  assert.is(await differences(), '');

  const { root } = await call('space.create', { name: 'Other' });
  copyFileSync(files[0], join(root, 'copy.txt'));
  await finds(instance, 'space:other', { url: '' });
  rmSync(files[0]);
  await finds(instance, 'space:other', { id, url, files: [join(root, 'copy.txt')], fileState: undefined });

  renameSync(join(root, 'copy.txt'), join(space, 'both.txt'));
  appendFileSync(join(space, 'both.txt'), ' and egret');
  await finds(instance, 'egret', { id, url, files: [join(space, 'both.txt')] });
  rmSync(join(space, 'both.txt'));
  await finds(instance, 'heron', { id, files: [], fileState: 'deleted' });
  assert.match(await differences(), 'is missing');
  assert.is((await call('archive.verify', {})).records, 1);
});

test('two saves that swap names, a page, and a saved folder', async () => {
  const instance = await servedInstance();
  const { space, call, save, file } = instance;
  const [one, two] = [
    await save('alpha words', { url }),
    await save('omega words\nzeta', { title: 'omega' }),
  ];
  const page = await save('Otters hold hands', { url, format: 'reader' });
  const folder = await call('save.file', { path: dirname(file('album/inner.txt', 'gulls')), url });
  await finds(instance, 'gulls', { url, files: [join(folder.files[0], 'inner.txt')] });
  renameSync(one.files[0], join(space, 'spare'));
  renameSync(two.files[0], one.files[0]);
  renameSync(join(space, 'spare'), two.files[0]);
  renameSync(dirname(page.files[0]), join(space, 'Moved page'));
  renameSync(folder.files[0], join(space, 'Birds'));
  await finds(instance, 'zeta', { id: two.id, files: one.files, fileState: undefined });
  await finds(instance, 'otters', {
    id: page.id,
    files: page.files.map((path) => join(space, 'Moved page', basename(path))),
  });
  await finds(instance, 'album', { id: folder.id, files: [join(space, 'Birds')] });
  assert.equal(await call('archive.reindex', {}), { added: 0, moved: 5, edited: 0, deleted: 0, skipped: 0 });
  await call('entry.forget', { id: folder.id, confirm: true });
  await call('archive.reindex', {});
  await finds(instance, 'gulls');
});

test('a change that raises no event is found by a scan', async () => {
  need('linux');
  const instance = await servedInstance();
  const outside = instance.file('outside.txt', 'walrus');
  linkSync(outside, join(instance.space, 'inside.txt'));
  await finds(instance, 'walrus', {});
  writeFileSync(outside, 'narwhal');
  await finds(instance, 'narwhal', { files: [join(instance.space, 'inside.txt')] });
});

test('what changed while SmrtHub was off shows in the next command, and after the next start', async () => {
  const instance = await servedInstance();
  const { space, save, json } = instance;
  const { id, files } = await save('The heron report', { url });
  instance.hub.supervisor.kill();
  await instance.hub.supervisor.exited;
  renameSync(files[0], join(space, 'a.txt'));
  assert.equal((await json(['search', 'heron']))[0].files, [join(space, 'a.txt')]);
  for (let count = 0; count < 250; count++) write(join(space, `bulk/${count}.txt`), `bulk number ${count}`);
  renameSync(join(space, 'a.txt'), join(space, 'bulk/z.txt'));
  const hub = await instance.serve();
  await finds({ hub }, 'heron', { id, url, files: [join(space, 'bulk/z.txt')] });
  await eventually(async () => (await hub.search('bulk number')).length === 250);
});

test('an unplugged drive is offline, also when its mount point stays, and is followed again when it is back', async () => {
  const instance = await servedInstance();
  const { space, work, call, save } = instance;
  const { id, files } = await save('The heron report');
  const found = write(join(space, 'own.txt'), 'walrus');
  const [own] = await finds(instance, 'walrus', { files: [found] });
  await published(space, id);
  for (const leavesMountPoint of [false, true]) {
    renameSync(space, join(work, 'away'));
    if (leavesMountPoint) mkdirSync(space);
    await finds(instance, 'heron', { files, fileState: 'offline' });
    assert.equal(await call('archive.reindex', {}), {
      added: 0,
      moved: 0,
      edited: 0,
      deleted: 0,
      skipped: 2,
    });
    await finds(instance, 'walrus', { id: own.id, fileState: 'offline' });
    assert.ok((await call('space.list', {}))[0].offline);
    rmSync(space, { recursive: true, force: true });
    renameSync(join(work, 'away'), space);
    await finds(instance, 'heron', { files, fileState: undefined });
    await finds(instance, `plugged${leavesMountPoint}`, {
      files: [write(join(space, `${leavesMountPoint}.txt`), `plugged${leavesMountPoint}`)],
    });
    rmSync(join(space, `${leavesMountPoint}.txt`));
    await finds(instance, `plugged${leavesMountPoint}`);
  }
});

test('links are not followed, and a placeholder is known by its name until it is downloaded', async () => {
  need('linux');
  const instance = await servedInstance();
  const { space, call } = instance;
  const outside = write(join(temporaryFolder(), 'folder/secret.txt'), 'outside words');
  const replaced = write(join(space, 'real/secret.txt'), 'inside words');
  await finds(instance, 'inside', { files: [replaced] });
  rmSync(dirname(replaced), { recursive: true });
  symlinkSync(dirname(outside), dirname(replaced));
  symlinkSync(outside, join(space, 'link.txt'));
  // A sparse file has a size and no blocks, as a placeholder has.
  truncateSync(write(join(space, '.draft'), ''), 50_000);
  const online = join(space, 'Online only.txt');
  renameSync(join(space, '.draft'), online);
  await finds(instance, 'online', { files: [online] });
  assert.equal(await call('archive.reindex', {}), { added: 0, moved: 0, edited: 0, deleted: 0, skipped: 1 });
  await finds(instance, 'words');
  writeFileSync(online, 'downloaded '.repeat(5000).slice(0, 50_000));
  await finds(instance, 'downloaded', { files: [online] });
});

test('a forgotten file is not found again, and a held one keeps its text', async () => {
  const instance = await servedInstance();
  const { space, call } = instance;
  const [secret, exhibit] = [
    write(join(space, 'Qzxname.txt'), 'Qzxsecret'),
    write(join(space, 'b.txt'), 'exhibit'),
  ];
  const [[forgotten], [held]] = [
    await finds(instance, 'qzxsecret', {}),
    await finds(instance, 'exhibit', {}),
  ];
  await call('entry.forget', { id: forgotten.id, confirm: true });
  const hold = await call('retention.placeHold', { name: 'Case', entries: [held.id] });
  renameSync(secret, join(space, 'Qzxname 2.txt'));
  rmSync(exhibit);
  await finds(instance, 'exhibit', { id: held.id, fileState: 'deleted' });
  assert.equal([instance.traces('Qzxsecret'), instance.traces('Qzxname')], [[], []]);
  await call('retention.releaseHold', { id: hold.id });
  await finds(instance, '');
});

test.run();
