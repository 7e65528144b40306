import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { createInstance } from '../../../support/instance.ts';
import { defer, eventually, failureOf, isAlive, scopedSuite, signalGroup } from '../../../support/scope.ts';
import { openApp } from './app.ts';
import { appTitle, desktopContract } from './contract.ts';
import { keeperContract } from './keepers.ts';
import { mimeFormats, pasteWith, registerHandler, startNotifications } from './linux.ts';
import { startSway } from './sway.ts';

const test = scopedSuite('Wayland');
const sway = await startSway();
const notified = await startNotifications(sway);
await sway.terminal(appTitle);
const instance = createInstance(sway.env);
const hub = await instance.serve();

const textOnClipboard = async () => (await hub.source()).fragments[0]?.content;
const isWithWlCopy = (text) =>
  eventually(
    async () =>
      (await sway.run('wl-paste', ['-l'])).stdout.includes('TEXT') && String(await sway.paste()) === text,
  );
const slurpIsUp = () =>
  eventually(async () => (await sway.run('pgrep', ['-P', String(hub.pid), 'slurp'])).status === 0);

desktopContract(test, {
  instance,
  hub,
  app: 'foot',
  notified,
  opened: registerHandler(instance),
  copy: (content) => sway.offer(mimeFormats(content)),
  paste: pasteWith(sway.paste),
  async pressSave() {
    const { fix } = (await instance.json(['doctor'])).find(({ name }) => name === 'bindings');
    const lines = fix.split('\n').slice(1);
    for (const line of lines) assert.is((await sway.run('swaymsg', ['--', line])).status, 0, line);
    // wtype makes up its own key codes, so the line is bound once more by the key's name.
    const [, keys, command] = /(\S+) exec (.*save-clipboard)$/m.exec(fix);
    await sway.run('swaymsg', [`bindsym ${keys} exec ${command}`]);
    await sway.press('ctrl', 'shift', 's');
  },
  async select() {
    await sway.terminal('Words', "printf '\\033[?25l\\n  Snipped words 2031'; sleep 1000");
    await sway.run('swaymsg', ['fullscreen']);
    await sway.plugKeyboard();
    const brightness = async () =>
      (await sway.run('grim', ['-g', '600,600 1x1', '-t', 'ppm', '-'])).bytes.at(-1);
    const unveiled = await brightness();
    return async () => {
      // slurp takes the pointer once it has drawn its veil.
      await eventually(async () => (await brightness()) > unveiled + 40);
      await sway.drag([2, 2], [400, 80]);
    };
  },
  async openEditor() {
    const typed = join(sway.folder, 'typed');
    writeFileSync(typed, '');
    await sway.terminal('An editor', `stty -icanon; cat > ${typed}`);
    await sway.terminal('SmrtHub', undefined, 'smrthub');
    return () => readFileSync(typed, 'utf8');
  },
});

test('a copy by wl-copy is not put down to the focused app', async () => {
  sway.start('wl-copy', ['--foreground', 'from a script']);
  await eventually(async () => (await textOnClipboard()) === 'from a script');
  const { appIdentity, sourceName } = await hub.source();
  assert.equal([appIdentity, sourceName], ['wl-copy', 'wl-copy']);
});

test('a cleared clipboard is empty for the hub too', async () => {
  await sway.offer(mimeFormats({ text: 'soon cleared' }));
  await eventually(async () => (await textOnClipboard()) === 'soon cleared');
  await sway.run('wl-copy', ['--clear']);
  assert.is((await failureOf(hub.call('save.clipboard', {}))).code, 'clipboard_empty');
});

test('Escape cancels a snip', async () => {
  await sway.plugKeyboard();
  const snipping = failureOf(hub.call('extract.snip', {}));
  await slurpIsUp();
  let ended = null;
  void snipping.then((error) => (ended = error));
  await eventually(() => sway.plugKeyboard('Escape').then(() => ended));
  assert.is(ended.code, 'cancelled');
});

test("a native Chromium's copy has its page, title and markup, and outlives it", async () => {
  const server = createServer((_, response) =>
    response
      .setHeader('content-type', 'text/html')
      .end('<title>Tide tables</title><p>High <b>water</b> at noon'),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/tides`;
  const flags =
    '--ozone-platform=wayland --no-sandbox --in-process-gpu --disable-gpu --no-first-run --disable-background-networking --disable-component-update --password-store=basic --test-type';
  await sway.plugKeyboard();
  const browser = sway.start('chromium', [
    ...flags.split(' '),
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    `--user-data-dir=${instance.work}/chromium`,
    `--app=${url}`,
  ]);
  await sway.focus('Tide tables');
  await eventually(async () => {
    await sway.press('ctrl', 'a');
    await sway.press('ctrl', 'c');
    return (await textOnClipboard()) === 'High water at noon';
  });
  const { sourceName, sourcePath } = await hub.source();
  assert.equal([sourceName, sourcePath], ['Tide tables', url]);
  signalGroup(browser.pid, 'SIGKILL');
  await browser.exited;
  await eventually(
    async () => (await textOnClipboard()) && String(await sway.paste('text/html')).includes('water</b>'),
  );
});

keeperContract(test, 'clipman', {
  instance,
  hub,
  async open() {
    await sway.plugKeyboard();
    sway.start('wl-paste', ['--watch', 'clipman', 'store', `--histpath=${sway.folder}/clipman.json`]);
    return openApp(sway, { title: 'A vault' });
  },
  // clipman takes each copy over at once, through wl-copy.
  kept: { noticed: isWithWlCopy, isRestored: isWithWlCopy },
});

test('a program that takes over from an app that has quit inherits its decision', async () => {
  await sway.plugKeyboard();
  const app = await openApp(sway, { title: 'A vault' });
  await app.copy({ text: 'Qzxheir', secret: true });
  await eventually(async () => (await hub.source()).withheld?.reason === 'concealed');
  await app.exit();
  await sway.offer(mimeFormats({ text: 'Qzxheir' }));
  assert.match((await hub.source()).withheld.message, 'clipboard manager');
  await sway.offer(mimeFormats({ text: 'a new copy after it' }));
  assert.is(await textOnClipboard(), 'a new copy after it');
  assert.equal(instance.traces('Qzxheir'), []);
});

test('the hub after a crash finds the copy', async () => {
  await sway.offer(mimeFormats({ text: 'there before the crash' }));
  await eventually(async () => (await textOnClipboard()) === 'there before the crash');
  process.kill(hub.pid, 'SIGKILL');
  await eventually(() => !isAlive(hub.pid));
  assert.is((await (await instance.connect()).source()).fragments[0].content, 'there before the crash');
});

test.run();
