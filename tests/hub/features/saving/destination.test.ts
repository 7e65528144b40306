import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import * as assert from 'uvu/assert';
import { readTypedPath } from '#core/saving/typed-path.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { makePng } from '../../../support/pictures.ts';
import { failureOf, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('the name and place of a save');

async function served(env) {
  const instance = createInstance(env);
  const hub = await instance.serve();
  const copy = (content, html) => hub.call('clipboard.add', { fragments: [{ type: 'text', content, html }] });
  const save = async (options) => (await hub.call('save.clipboard', options)).files[0];
  return { instance, hub, copy, save };
}

test('a typed extension is the extension, once', async () => {
  const { instance, hub, copy, save } = await served();
  await copy('plain words for a file');
  const names = {
    'c.txt': 'c.txt',
    'LOUD.TXT': 'LOUD.TXT',
    'notes.md': 'notes.md',
    'a.yml': 'a.yml',
    'v1.2': 'v1.2.txt',
    'example.com': 'example.com.txt',
  };
  for (const [title, name] of Object.entries(names)) assert.is(basename(await save({ title })), name);
  assert.is(basename(await save({ title: 'typed.txt', type: 'txt' })), 'typed.txt');
  assert.is(basename(await save({ title: 'note.md', format: 'markdown' })), 'note.md');
  assert.is(basename(dirname(await save({ title: 'page.html', format: 'reader' }))), 'page');

  const file = async (path, more) => basename((await hub.call('save.file', { path, ...more })).files[0]);
  assert.is(await file(instance.file('shot', makePng()), { unnamed: true, title: 'shot.png' }), 'shot.png');
  assert.is(await file(instance.file('old.tar.gz', 'x'), { title: 'new.tar.gz' }), 'new.tar.gz');
  assert.is(await file(instance.file('doc', '%PDF-1.7\n'), { unnamed: true, title: 'doc.pdf' }), 'doc.pdf');
  const [piped] = await instance.json(['save', '-', '--title', 'piped.txt'], { input: 'other words' });
  assert.is(basename(piped.files[0]), 'piped.txt');
});

test('a save to the folder above an earlier one is written, and only a true repeat is not', async () => {
  const { instance, hub, copy } = await served();
  await copy('the same words', '<p>the same words</p>');
  for (const format of ['text', 'reader'])
    for (const folder of ['Clients/Acme', 'Clients', '', instance.work]) {
      const first = await hub.call('save.clipboard', { folder, format });
      assert.not.ok(first.duplicate, `${format} in "${folder}"`);
      assert.equal(await hub.call('save.clipboard', { folder, format }), { ...first, duplicate: true });
    }
});

test('every typed path is read alike', async () => {
  const { instance, hub, copy, save } = await served();
  const clients = join(instance.work, 'My Clients');
  await copy('words');
  for (const [title, folder] of [
    '~/My Clients',
    `"${clients}"`,
    ` '~/My Clients' `,
    `file://${encodeURI(clients)}`,
  ].entries())
    assert.is(await save({ title: `${title}`, folder }), join(clients, `${title}.txt`));
  assert.is((await hub.call('space.create', { name: 'A', root: '~/A' })).root, join(instance.work, 'A'));
  assert.is((await instance.json(['space', 'create', 'B', '--root=~/B']))[0].root, join(instance.work, 'B'));
  assert.is(dirname((await instance.json(['backup', '--out=~/Kept']))[0].path), join(instance.work, 'Kept'));
  assert.is(
    (await hub.call('config.set', { key: 'support.folder', value: '~/Out' })).value,
    join(instance.work, 'Out'),
  );
  for (const folder of ['C:\\Users\\me', '\\\\server\\share', 'smb://server/share']) {
    assert.match((await failureOf(save({ folder }))).message, /path of Windows|an address/);
    assert.match(
      (await failureOf(hub.call('space.create', { name: 'C', root: folder }))).message,
      /path of Windows|an address/,
    );
  }
  for (const parent of [instance.work, instance.home, instance.space])
    assert.not.ok(existsSync(join(parent, '~')));

  const windows = { home: 'C:\\Users\\me', isWindows: true };
  assert.is(readTypedPath('~/Clients', windows), 'C:\\Users\\me\\Clients');
  assert.is(readTypedPath('"D:\\My Clients"', windows), 'D:\\My Clients');
  assert.is(readTypedPath('file:///D:/My%20Clients', windows), 'D:\\My Clients');
  assert.throws(() => readTypedPath('/home/me', windows), /path of Linux/);
});

test('a folder outside the space can be saved to while the space is gone', async () => {
  const { instance, hub, copy, save } = await served();
  await copy('words');
  rmSync(instance.space, { recursive: true });
  assert.is((await hub.call('save.suggest', {})).title, 'words');
  assert.is(await save({ folder: '~' }), join(instance.work, 'words.txt'));
  assert.is((await failureOf(save({ folder: 'Inside' }))).code, 'space_unavailable');
});

test('a collection outlives a crash, as far as history has it', async () => {
  const { instance, hub, copy } = await served((await startDesktop({ windowManager: false })).env);
  await hub.call('collection.start', {});
  await copy('first part', '<b>first part</b>');
  await hub.call('clipboard.add', {
    fragments: [{ type: 'picture', base64: Buffer.from(makePng()).toString('base64') }],
  });
  await hub.call('config.set', { key: 'history.enabled', value: false });
  await copy('not in history');
  const { items } = await hub.call('collection.list', {});
  process.kill(hub.pid, 'SIGKILL');
  const again = await instance.connect();
  assert.equal((await again.call('collection.list', {})).items, items.slice(0, 2));
  const { files } = await again.call('collection.save', { title: 'Both', folder: 'Trip' });
  assert.is(relative(instance.space, dirname(files[0])), 'Trip/Both');
  assert.match(readFileSync(files[0], 'utf8'), /<(b|strong)>first part/);
});

test('saving a pinned entry keeps the pin, and forgetting names the twins that stay', async () => {
  const { instance, hub, copy, save } = await served();
  await copy('a walrus');
  const [{ id }] = await hub.search();
  await hub.call('entry.pin', { id, pinned: true });
  const saved = await hub.call('entry.save', { id });
  assert.equal(
    (await hub.search('is:pinned')).map((hit) => hit.id),
    [id],
  );

  await save({ title: 'twin' });
  const { stderr } = await instance.cli(['forget', id, '--confirm']);
  assert.match(stderr, `still listed as the save ${saved.id}`);
  assert.is((await instance.json(['forget', saved.id, '--confirm', '--twins']))[0].keptFiles.length, 2);
  assert.equal(instance.traces('walrus'), []);
});

test.run();
