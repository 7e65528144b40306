import { mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { createOwner } from '../../../support/owner.ts';
import { makePng } from '../../../support/pictures.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('the X11 clipboard');
const desktop = await startDesktop();

async function setUp(env = {}) {
  const instance = createInstance({ ...desktop.env, ...env });
  const hub = await instance.serve();
  const owner = await createOwner(desktop);
  await desktop.focus('A scripted window');
  const text = async () => (await hub.source()).fragments[0]?.content;
  const titles = async () => (await hub.source()) && (await hub.search()).map(({ title }) => title);
  return { instance, hub, owner, text, titles };
}

test('text arrives as its real characters, however it is offered', async () => {
  const { owner, text } = await setUp();
  const compound = Buffer.concat([
    Buffer.from('caf\xe9 \x1b-L\xb4\xd0 \x1b$(BF|\x1b(B \x1b%G', 'latin1'),
    Buffer.from('€\x1b%@'),
  ]);
  const cases = [
    ['日本 é', { 'text/plain;charset=utf-8': '日本 é' }],
    ['Ωmega', { STRING: '\\u03a9mega', UTF8_STRING: 'Ωmega' }],
    ['naïve', { STRING: Buffer.from('naïve\0', 'latin1') }],
    ['中文', { 'text/plain;charset=utf-16': Buffer.from('\ufeff中文', 'utf16le').swap16() }],
    ['café Да 日 €', { COMPOUND_TEXT: compound }],
    ['no list', { TARGETS: null, STRING: 'no list' }],
    ['second choice', { UTF8_STRING: null, STRING: 'second choice' }],
    [
      'Only\n\nmarkup é',
      {
        'text/html': Buffer.from('\ufeff<h1>Only</h1><script>x()</script><p>markup &eacute;</p>', 'utf16le'),
      },
    ],
  ];
  for (const [expected, formats] of cases) {
    await owner.offer(formats);
    assert.is(await text(), expected);
  }
});

test('megabytes travel in parts, both ways, with xclip and xsel', async () => {
  const { hub, text, instance } = await setUp();
  const large = 'größe '.repeat(600_000);
  await desktop.copy(large);
  assert.ok((await text()) === large);
  const [{ id }] = await hub.search();
  desktop
    .start('xsel', ['--clipboard', '--input', '--nodetach'], { stdio: 'pipe' })
    .stdin.end('xsel '.repeat(5000));
  await eventually(async () => (await text()) === 'xsel '.repeat(5000));
  await instance.json(['copy', id]);
  assert.ok(String(await desktop.paste()) === large);
});

test('copies past the limit are refused aloud, and the next one works', async () => {
  const { hub, owner, text } = await setUp({ SMRTHUB_CLIPBOARD_MAX_BYTES: '1000000' });
  await owner.offer({ UTF8_STRING: Buffer.alloc(200_000_000, 'a') });
  assert.is((await hub.source()).withheld.reason, 'too_large');
  assert.is(owner.sentBytes, 0);
  const xclip = await desktop.copy(Buffer.alloc(20_000_000, 'b'));
  assert.is((await failureOf(hub.call('save.clipboard', {}))).code, 'too_large');
  await eventually(() => xclip.output.includes('request number 2'));
  assert.is((await desktop.paste()).length, 20_000_000, "the user's own paste still works");
  assert.equal(
    hub.notices().map(({ title }) => title),
    ['Copy too large', 'Copy too large'],
  );
  await owner.offer({ UTF8_STRING: 'small', 'text/html': Buffer.alloc(2_000_000, 'c') });
  assert.is(await text(), 'small');
});

test('an owner that never answers or exits half-way blocks nothing', async () => {
  const { hub, owner, text, titles } = await setUp();
  await owner.offer({ UTF8_STRING: 'never' });
  assert.is((await hub.source()).withheld.reason, 'clipboard_timeout');
  await owner.offer({ TARGETS: 'never' });
  await desktop.copy('after silence');
  assert.is(await text(), 'after silence');
  owner.afterPart = owner.exit;
  await owner.offer({ UTF8_STRING: Buffer.alloc(1_000_000, 'a') });
  await eventually(() => owner.sentBytes > 0);
  await desktop.copy('after exit');
  assert.equal(await titles(), ['after exit', 'after silence']);
});

test('spreadsheet cells are a table, and their bitmap is never requested', async () => {
  const { hub, owner } = await setUp();
  const html = '<table><tr><td>a</td><td>b</td></tr></table>';
  await owner.offer({ 'image/png': makePng(), 'image/bmp': 'BM', 'text/html': html, UTF8_STRING: 'a\tb\n' });
  assert.is((await hub.source()).fragments[0].type, 'table');
  assert.equal(owner.requested, ['TARGETS', 'UTF8_STRING', 'text/html']);
  await desktop.copy('other');
  await hub.call('entry.copy', { id: (await hub.search('type:table'))[0].id });
  assert.equal([String(await desktop.paste('text/html')), String(await desktop.paste())], [html, 'a\tb\n']);
});

test('a double announcement or a placeholder makes one entry', async () => {
  const { owner, titles } = await setUp();
  for (const text of [
    'twice',
    'twice',
    '',
    'Retrieving data. Wait a few seconds and try to cut or copy again.',
    'cells',
  ]) {
    await owner.offer({ UTF8_STRING: text });
    await titles();
  }
  const keyPress = await owner.serverTime();
  await owner.offer({ UTF8_STRING: 'Loading…' }, keyPress);
  await sleep(50);
  await owner.offer({ UTF8_STRING: 'the real value' }, keyPress);
  assert.equal(await titles(), ['the real value', 'cells', 'twice']);
});

test('the PNG is preferred, saved unchanged, and can be copied back', async () => {
  const { hub, owner, instance } = await setUp();
  await owner.offer({ 'image/bmp': 'BM', 'image/png': makePng(), UTF8_STRING: 'https://example.org/a.png' });
  await hub.source();
  const [{ id }] = await hub.search('type:picture');
  await hub.call('entry.copy', { id });
  assert.ok((await desktop.paste('image/png')).equals(makePng()));
  const { files } = await hub.call('save.clipboard', {});
  assert.match(files[0], /Scripted\/Picture [\d .-]+\.png$/);
  assert.ok(readFileSync(files[0]).equals(makePng()));
  assert.equal(instance.traces('IDAT'), [], 'no pixels outside the space');
  await desktop.copy('other');
  await hub.call('entry.copy', { id });
  assert.ok((await desktop.paste('image/png')).equals(makePng()));
});

test('copied files and folders are all saved, with their names decoded', async () => {
  const { hub, owner, instance } = await setUp();
  const paths = [
    instance.file('résumé 100%.txt', 'otter'),
    instance.file('a#b.png', makePng()),
    join(instance.work, 'My földer'),
  ];
  mkdirSync(paths[2]);
  const uris = paths.map((path) => pathToFileURL(path).href);
  for (const formats of [
    { 'text/uri-list': `# note\r\n${uris.join('\r\n')}\r\n` },
    { 'x-special/gnome-copied-files': `copy\n${uris.join('\n')}` },
  ]) {
    await owner.offer(formats);
    const { fragments, sourcePath } = await hub.source();
    assert.equal([fragments.map(({ path }) => path), sourcePath], [paths, instance.work]);
  }
  await hub.call('entry.copy', { id: (await hub.search())[0].id });
  assert.is(String(await desktop.paste('text/uri-list')), `${uris.join('\r\n')}\r\n`);
  const { files } = await hub.call('save.clipboard', {});
  assert.equal(
    files.map((path) => basename(path)),
    paths.map((path) => basename(path)),
  );
  assert.equal((await hub.search('otter'))[0].files, files);
});

test('the source is the owner, never the window that merely has the focus', async () => {
  const { hub, owner } = await setUp();
  await owner.offer({
    UTF8_STRING: 'a',
    'text/x-moz-url-priv': Buffer.from('https://example.org/é', 'utf16le'),
  });
  const { fragments: _, copiedAt: __, ...page } = await hub.source();
  assert.equal(page, {
    sourceName: 'A scripted window',
    sourcePath: 'https://example.org/%C3%A9',
    sourceType: 'web',
    appIdentity: 'Scripted',
  });
  await owner.offer({
    UTF8_STRING: 'b',
    'text/x-moz-url': Buffer.from('https://example.org/link', 'utf16le'),
  });
  assert.is((await hub.source()).sourcePath, '');
  await desktop.copy('from the background');
  const { sourceName, appIdentity } = await hub.source();
  assert.equal([sourceName, appIdentity], ['xclip', 'xclip']);
});

test('a copy outlives its app, but a cleared clipboard stays clear', async () => {
  const { hub, owner, text } = await setUp();
  const xclip = await desktop.copy('left behind');
  assert.is(await text(), 'left behind');
  xclip.kill();
  await xclip.exited;
  await eventually(async () => String(await desktop.paste()) === 'left behind');
  owner.clear();
  await eventually(async () => (await text()) === undefined);
  assert.is((await desktop.paste()).length, 0);
  assert.is((await failureOf(hub.call('save.clipboard', {}))).code, 'clipboard_empty');
});

test('source and save read the clipboard with no hub running', async () => {
  const { json, savedFiles } = createInstance(desktop.env);
  await desktop.copy('no hub here');
  assert.is((await json(['source']))[0].fragments[0].content, 'no hub here');
  await json(['save']);
  assert.is(readFileSync(savedFiles()[0], 'utf8'), 'no hub here');
});

test.run();
