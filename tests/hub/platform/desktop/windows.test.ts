import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { legibleFiles } from '../../../support/encryption.ts';
import { jsonLines } from '../../../support/instance.ts';
import { need } from '../../../support/needs.ts';
import { makePng } from '../../../support/pictures.ts';
import { eventually, failureOf, filesUnder, scopedSuite } from '../../../support/scope.ts';
import { published, write } from '../../features/indexing/support.ts';
import { desktopContract, pixelsOf, wordsPicture } from './contract.ts';
import { isWine, local, native, startWindows } from './windows.ts';

const test = scopedSuite('Windows');
const underWine = (title, body) =>
  test(title, () => {
    need('linux');
    return body();
  });
const windows = await startWindows();
const { instance, peer, desktop } = windows;
const [bitmap, unicodeText, fileDrop, bitmapV5] = [8, 13, 15, 17];
const [control, shift] = [0x11, 0x10];

assert.ok(await peer('takeHotkey', 13, 'P'.charCodeAt(0)));
const supervisor = windows.serve();
await eventually(() => supervisor.read().stderr.includes('SmrtHub is running'), 120_000);
const hub = await instance.connect();

const wide = (text) => Buffer.from(`${text}\0`, 'utf16le');
const pasted = async (format) => Buffer.from((await peer('paste', format)) ?? '', 'base64');
const shown = (wanted) => eventually(async () => (await hub.source()).fragments[0]?.content === wanted);

function put(formats, then = {}) {
  const given = Object.entries(formats).filter(([, bytes]) => bytes);
  return peer(
    'copy',
    Object.fromEntries(given.map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')])),
    then,
  );
}

function htmlFormat(html, url) {
  const source = url ? `SourceURL:${url}\r\n` : '';
  const start = 105 + source.length;
  const end = start + Buffer.byteLength(html);
  const offsets = Object.entries({ StartHTML: start, EndHTML: end, StartFragment: start, EndFragment: end });
  return `Version:0.9\r\n${offsets.map(([name, at]) => `${name}:${String(at).padStart(10, '0')}\r\n`).join('')}${source}${html}\0`;
}

function copy({ text, html, url, png, files, secret }) {
  return put({
    [unicodeText]: text && wide(text),
    'HTML Format': html && htmlFormat(html, url),
    PNG: png,
    [fileDrop]:
      files &&
      Buffer.concat([Buffer.from(Uint32Array.of(20, 0, 0, 0, 1).buffer), wide(`${files.join('\0')}\0`)]),
    ExcludeClipboardContentFromMonitorProcessing: secret && [0],
  });
}

async function openNotepad() {
  windows.launch('notepad', []);
  await eventually(async () => (await peer('textIn', 'Notepad', 'Edit')) !== null);
  await (isWine ? desktop.focus('Notepad') : peer('focus', 'Notepad'));
  return () => peer('textIn', 'Notepad', 'Edit');
}

desktopContract(test, {
  instance,
  hub,
  native,
  local,
  app: 'Node.js',
  copy,
  async paste(kind) {
    const bytes = await pasted({ text: unicodeText, html: 'HTML Format', png: 'PNG', files: fileDrop }[kind]);
    if (kind === 'files') return bytes.toString('utf16le', bytes.readUInt32LE(0)).split('\0').filter(Boolean);
    if (kind !== 'html') return kind === 'png' ? bytes : bytes.toString('utf16le').split('\0')[0];
    return bytes.toString(
      'utf8',
      ...['Start', 'End'].map((edge) => Number(new RegExp(`${edge}Fragment:(\\d+)`).exec(bytes)[1])),
    );
  },
  pressSave: () => peer('press', [control, shift, 'S'.charCodeAt(0)]),
  // Wine has no Snipping Tool, so its address is given to a program that only says that it was started.
  select:
    isWine &&
    (async (png) => {
      const started = join(instance.work, 'snipping');
      const snipStatus = async () => (await hub.call('hub.status', {})).components.snip.status;
      assert.is(await snipStatus(), 'warning');
      const key = 'HKCR\\ms-screenclip';
      await windows.finish('reg', ['add', key, '/v', 'URL Protocol', '/d', '', '/f']);
      await windows.finish('reg', [
        'add',
        `${key}\\shell\\open\\command`,
        '/ve',
        '/d',
        `cmd /c mkdir ${native(started)}`,
        '/f',
      ]);
      assert.is(await snipStatus(), 'ok');
      return () => eventually(() => existsSync(started)).then(() => copy({ png }));
    }),
  openEditor: openNotepad,
});

test('a clipboard that another program holds is waited for, both ways', async () => {
  await put({ [unicodeText]: wide('held for a while') }, { hold: 700 });
  await shown('held for a while');
  const [{ id }] = await hub.search('naïve');
  await peer('hold', 700);
  await hub.call('entry.copy', { id });
  assert.match((await pasted(unicodeText)).toString('utf16le'), 'naïve');
});

test('a hung owner times out without holding up the hub, and the next copy works', async () => {
  const hangUntil = native(join(instance.work, 'awake'));
  const hanging = put({ [unicodeText]: wide('from a hung program') }, { hangUntil });
  // Under Wine the hub is reached through the hung program, so its log is watched.
  await eventually(() => instance.traces('clipboard_timeout').length > 0).finally(() =>
    instance.file('awake', ''),
  );
  await hanging;
  assert.is((await hub.source()).withheld.reason, 'clipboard_timeout');
  await copy({ text: 'awake again' });
  await shown('awake again');
});

test('each "do not record" format is honoured, and a permission that is given is not one', async () => {
  for (const format of [
    'Clipboard Viewer Ignore',
    'CanIncludeInClipboardHistory',
    'CanUploadToCloudClipboard',
  ]) {
    await put({ [unicodeText]: wide('never-recorded'), [format]: [0, 0, 0, 0] });
    assert.is((await failureOf(hub.call('save.clipboard', {}))).code, 'clip_withheld', format);
  }
  assert.equal(instance.traces('never-recorded'), []);
  await put({ [unicodeText]: wide('allowed'), CanIncludeInClipboardHistory: [1, 0, 0, 0] });
  await shown('allowed');
});

test('a copy with no owner is unknown, but still excluded with the app in front', async () => {
  await put({ [unicodeText]: wide('from nobody') }, { ownerless: true });
  await shown('from nobody');
  assert.is((await hub.source()).appIdentity, 'unknown');
  await hub.call('config.set', { key: 'privacy.excludedApps', value: ['node.exe'] });
  await put({ [unicodeText]: wide('from a password manager') }, { ownerless: true });
  const { withheld } = await hub.source();
  await hub.call('config.set', { key: 'privacy.excludedApps' });
  assert.is(withheld.reason, 'excluded-app');
});

test('a picture goes out as a bitmap too, and a bitmap alone comes in as the same PNG', async () => {
  const png = makePng(9);
  await copy({ png });
  const { id } = await hub.call('save.clipboard', {});
  await hub.call('entry.copy', { id });
  const [old, modern] = [await pasted(bitmap), await pasted(bitmapV5)];
  assert.equal([old.readInt32LE(4), old.readInt32LE(8)], [8, 8]);
  await put({ [bitmapV5]: modern });
  const [file] = (await hub.call('save.clipboard', {})).files;
  assert.equal(await pixelsOf(readFileSync(local(file))), await pixelsOf(png));
});

test('a hotkey that another program holds is named, and the others work', () => {
  const taken = hub.state().hotkeys.filter(({ status }) => status !== 'registered');
  assert.equal(
    taken.map(({ binding, status }) => [binding, status]),
    [['Super+Shift+Alt+P', 'taken']],
  );
});

underWine('real keys in Notepad: copy, hotkey, and the command finds the file', async () => {
  const typed = await openNotepad();
  await desktop.run('xdotool', ['type', 'Typed into Notepad']);
  await eventually(async () => (await typed()) === 'Typed into Notepad');
  await desktop.press('ctrl+a', 'ctrl+c', 'ctrl+shift+s');
  await eventually(() => instance.savedFiles().some((path) => path.endsWith('Typed into Notepad.txt')));
  const [hit] = jsonLines((await windows.cli('--json', 'search', 'typed notepad')).stdout);
  assert.match(hit.source.app, /notepad/i);
  assert.match(hit.source.name, 'Notepad');
});

test('search follows the folder, and the folder gets its records', async () => {
  const [first, moved] = [join(instance.space, 'a', 'b', 'Walrus.txt'), join(instance.space, 'Moved.txt')];
  const fileOf = async () => (await hub.search('tusks'))[0]?.files.map(local)[0];
  write(first, 'tusks');
  await eventually(async () => (await fileOf()) === first, 60_000);
  renameSync(first, moved);
  await eventually(async () => (await fileOf()) === moved, 60_000);
  await published(instance.space, '"kind":"save"');
  assert.is((await hub.call('hub.status', {})).components.spaces.status, 'ok');
});

test('smrthub.cmd reads a picture, from a folder with spaces and accents', async () => {
  const picture = instance.file('scan.png', await wordsPicture('Read on Windows'));
  const { stdout, stderr } = await windows.finish('cmd', ['/c', 'smrthub.cmd', 'ocr', native(picture)], {
    cwd: windows.folder,
  });
  assert.is(stdout.trim(), 'Read on Windows', stderr);
});

underWine("the system's picker gives the files to extract", async () => {
  const picture = instance.file('picked one.png', await wordsPicture('Picked in a dialog'));
  const extracting = hub.call(
    'extract.documents',
    { pick: 'files' },
    { signal: AbortSignal.timeout(60_000) },
  );
  await desktop.focus('Extract files');
  // Keys that come while it is still filling its list are lost.
  await eventually(async () => {
    await desktop.press('Home', 'shift+End');
    await desktop.run('xdotool', ['type', native(picture)]);
    return eventually(async () => (await peer('textIn', '#32770', 'Edit')) === native(picture), 3000);
  }, 40_000);
  await desktop.press('Return');
  assert.match(readFileSync(local((await extracting).files[0]), 'utf8'), 'Picked in a dialog');
});

underWine(
  'integrate adds the login entry, the shortcut and the handler, which work, and takes them away',
  async () => {
    const [login, launcher, links] = jsonLines((await windows.cli('--json', 'integrate')).stdout);
    const shortcuts = () =>
      filesUnder(join(instance.env.WINEPREFIX, 'drive_c/users')).filter((path) =>
        path.endsWith('SmrtHub.lnk'),
      );
    const registered = async (...what) => (await windows.finish('reg', ['query', ...what])).status === 0;
    assert.match(launcher.path, 'Start Menu');
    assert.ok(
      readFileSync(shortcuts()[0]).includes(
        Buffer.from('Mes outils été\\app\\dist\\launcher.js"', 'utf16le'),
      ),
    );
    assert.match(login.path, 'Startup');
    assert.is(shortcuts().length, 2);

    // Wine does not look for handlers in the user's keys, and its script host has no //E.
    const { stdout } = await windows.finish('reg', ['query', `${links.path}\\shell\\open\\command`]);
    const [host, ...words] = stdout
      .split('REG_SZ')[1]
      .match(/"[^"]*"|\S+/g)
      .filter((word) => word !== '//E:jscript');
    const unquoted = (word) =>
      word
        .replaceAll('"', '')
        .replace(/Mes outils [^\\]+/, 'Mes outils été')
        .replace('%1', 'smrthub://settings?page=hotkeys&x=1');
    await windows.finish(unquoted(host), words.map(unquoted), { env: { ...instance.env, SMRTHUB_HOME: '' } });
    await eventually(() => instance.traces('hubwindow.deeplink.settings.parsed').length > 0);

    await windows.cli('integrate', '--remove');
    assert.equal([shortcuts(), await registered(links.path)], [[], false]);
  },
);

test('encryption is turned on and off under the running hub, and forgetting works in between', async () => {
  await hub.call('clipboard.add', { fragments: [{ type: 'text', content: 'zebrafish '.repeat(5000) }] });
  const before = await eventually(async () => (await hub.search('zebrafish'))[0]);
  assert.is((await hub.call('encryption.enable', { passphrase: 'sesame' })).state, 'on');
  assert.equal(legibleFiles(instance, /zebrafish/), []);
  assert.is((await hub.call('entry.show', { id: before.id })).text.length, 50_000);
  await hub.call('entry.forget', { id: before.id, confirm: true });
  assert.is((await hub.call('encryption.disable', {})).state, 'off');
  assert.equal(instance.traces('zebrafish'), []);
  assert.equal((await hub.call('archive.verify', {})).differences, []);
});

test('exit ends the hub and frees its hotkeys', async () => {
  assert.is((await windows.cli('--action', 'exit-smrthub')).status, 0);
  await eventually(() => peer('takeHotkey', 6, 'S'.charCodeAt(0)));
  assert.is((await windows.cli('status')).status, 1);
});

test.run();
