import * as assert from 'uvu/assert';
import { startBrowser } from '../../../support/browser.ts';
import { createInstance } from '../../../support/instance.ts';
import { runtime } from '../../../support/needs.ts';
import { eventually, failureOf, isAlive, scopedSuite } from '../../../support/scope.ts';
import { assertAccessible } from '../../../support/window.ts';
import { openApp } from './app.ts';
import { desktopContract } from './contract.ts';
import { startGnome } from './gnome.ts';
import { keeperContract } from './keepers.ts';
import { registerHandler } from './linux.ts';
import { checkNativeWindow } from './native-window.ts';

const test = scopedSuite('GNOME');
const gnome = await startGnome();
const instance = createInstance({ ...gnome.env, NEUTRALINO_BIN: runtime });
const hub = await instance.serve();
await hub.call('config.set', { key: 'window.mode', value: 'address' });
const checkOf = async (wanted, from = hub) =>
  (await from.call('hub.doctor', {})).find(({ name }) => name === wanted);
const shellText = async () => {
  await gnome.evaluate(
    'globalThis.pasted = undefined; imports.gi.St.Clipboard.get_default().get_text(1, (_, text) => { pasted = text ?? "" })',
  );
  return (await eventually(() => gnome.evaluate('pasted === undefined ? false : [pasted]')))[0];
};
const mutter = {
  noticed: (text) => eventually(async () => (await shellText()) === text),
  isRestored: async (text) =>
    (await gnome.evaluate('global.display.get_selection().get_mimetypes(1).length')) === 1 &&
    (await shellText()) === text,
};
const keepers = (label, backend) =>
  keeperContract(test, label, {
    instance,
    hub,
    open: () => openApp(gnome, { title: 'A vault', name: 'vault', backend }),
    kept: mutter,
  });
let [wayland, x11] = [];

keepers('without the extension', 'wayland');

test('the missing extension is named, one click installs it, and it runs after the next login', async () => {
  assert.match((await checkOf('clipboard')).detail, 'XWayland');
  assert.match(
    (await instance.cli(['doctor'])).stdout,
    'Install the extension: smrthub doctor --fix extension',
  );
  await gnome.run('gsettings', ['set', 'org.gnome.shell', 'enabled-extensions', `["o'ther@example.org"]`]);
  const window = await (
    await (await startBrowser()).newContext({ viewport: { width: 700, height: 640 } })
  ).newPage();
  await window.goto((await hub.call('window.show', {})).address);
  await window.getByText(/Limited on this desktop: .*source apps.*pasting/).click();
  await window.getByRole('button', { name: 'Install the extension' }).waitFor();
  await assertAccessible(window);
  await window.getByRole('button', { name: 'Install the extension' }).click();
  await window.getByRole('region', { name: 'Welcome' }).getByText('Log out and in again').waitFor();
  assert.match(
    (await gnome.run('gsettings', ['get', 'org.gnome.shell', 'enabled-extensions'])).stdout,
    "o'ther@",
  );
  assert.match((await checkOf('extension')).detail, 'not running');
  await gnome.logOut();
  await eventually(async () => (await instance.cli(['status'])).status === 1);
});

// A compositor that is started inside a test would end with it.
test.between(async () => {
  await gnome.logIn();
  await instance.json([], { env: gnome.env });
  await eventually(async () => (await checkOf('extension'))?.status === 'ok');
  await eventually(async () => (await hub.call('hub.status', {})).status === 'ok');
  gnome.start('gjs', ['-m', '/usr/share/gnome-shell/org.gnome.Shell.Notifications']);
  x11 = await openApp(gnome, { backend: 'x11', name: 'xnotes' });
  wayland = await openApp(gnome, { title: 'Native notes' });
});

desktopContract(test, {
  instance,
  hub,
  app: 'org.example.Notes',
  title: 'Native notes',
  copy: (content) => wayland.copy(content),
  paste: (kind) => wayland.paste(kind),
  pressSave: () => gnome.press('ctrl', 'shift', 's'),
  opened: registerHandler(instance),
  async notified(text) {
    const shown =
      'Main.messageTray.getSources().flatMap((s) => s.notifications).map((n) => n.body ?? n.bannerBodyText)';
    return (await gnome.evaluate(shown)).join().includes(text);
  },
  async select(png) {
    await (await openApp(gnome, { title: 'Words' })).show(png);
    return async () => {
      await eventually(() => gnome.evaluate('Main.modalCount > 0'));
      await gnome.drag([435, 365], [845, 435]);
    };
  },
  async openEditor() {
    const editor = await openApp(gnome, { title: 'An editor' });
    await openApp(gnome, { name: 'smrthub', title: 'SmrtHub' });
    return editor.typed;
  },
});

desktopContract((title, body) => test(`an X11 app: ${title}`, body), {
  instance,
  hub,
  app: 'xnotes',
  isSecondApp: true,
  copy: (content) => x11.copy(content),
  paste: (kind) => x11.paste(kind),
});

keepers('a Wayland app', 'wayland');
keepers('an X11 app', 'x11');

test('a copy keeps its markup when its app exits, though Mutter keeps only text', async () => {
  const app = await openApp(gnome, { title: 'Short-lived' });
  await app.copy({ text: 'outlives', html: '<b>outlives</b>' });
  await eventually(async () => (await hub.search('outlives')).length === 1);
  await app.exit();
  await eventually(async () => (await wayland.paste('html')).includes('<b>outlives</b>'));
  assert.is((await hub.source()).sourceName, 'Short-lived');
});

test('the extension gives another caller nothing', async () => {
  await wayland.copy({ text: 'not for others' });
  const call = async (member, signature, body) =>
    gnome.bus.invoke({
      destination: 'org.gnome.Shell',
      path: '/app/smrthub/Shell',
      interface: 'app.smrthub.Shell1',
      member,
      signature,
      body,
    });
  const heard = [];
  gnome.bus.connection.on(
    'message',
    (message) => message.interface === 'app.smrthub.Shell1' && heard.push(message),
  );
  await gnome.bus.addMatch("type='signal',interface='app.smrthub.Shell1'");
  assert.is(await call('Attach', 's', ['a guess']), false);
  for (const request of [
    ['Current'],
    ['Windows'],
    ['Read', 'uusu', [1, 1, 'text/plain;charset=utf-8', 99]],
    ['Press', 'au', [[30]]],
  ])
    assert.match((await failureOf(call(...request))).dbusName, 'AccessDenied');
  await wayland.copy({ text: 'nor is this' });
  await eventually(async () => (await hub.search('nor is this')).length === 1);
  await gnome.evaluate('0');
  assert.equal(heard, []);
});

test('Escape cancels a snip, and so does the caller', async () => {
  const snipping = failureOf(hub.call('extract.snip', {}));
  await eventually(() => gnome.evaluate('Main.modalCount > 0'));
  await gnome.press('esc');
  assert.is((await snipping).code, 'cancelled');
  const end = new AbortController();
  void hub.call('extract.snip', {}, { signal: end.signal }).catch(() => {});
  await eventually(() => gnome.evaluate('Main.modalCount > 0'));
  end.abort();
  await eventually(() => gnome.evaluate('Main.modalCount === 0'));
});

test('the top bar has the menu, whose items work', async () => {
  const items =
    'Object.entries(Main.panel.statusArea).find(([role]) => role.startsWith("smrthub"))[1].menu._getMenuItems()';
  const choose = (title) =>
    gnome.evaluate(`${items}.find((item) => item.label.text === '${title}').activate(null), true`);
  await eventually(() => choose('Pause'));
  await eventually(() => hub.state().paused);
  await eventually(() => choose('Resume'));
  await eventually(() => !hub.state().paused);
  assert.is((await checkOf('tray')).status, 'ok');
});

test('the native window is raised, collapsed, hidden and shown', () =>
  checkNativeWindow(gnome, instance, hub, wayland));

test("a hub that restarts after a password's app has gone does not read what Mutter kept", async () => {
  const app = await openApp(gnome, { title: 'A vault' });
  await app.copy({ text: 'Qzxrestart', secret: true });
  await eventually(async () => (await hub.source()).withheld?.reason === 'concealed');
  await mutter.noticed('Qzxrestart');
  process.kill(hub.pid, 'SIGKILL');
  await app.exit();
  await eventually(() => !isAlive(hub.pid) && mutter.isRestored('Qzxrestart'));
  const next = await instance.connect();
  await eventually(async () => (await checkOf('extension', next))?.status === 'ok');
  assert.ok((await next.source()).withheld);
  assert.equal(instance.traces('Qzxrestart'), []);
  await eventually(() => next.state().hotkeys.every(({ status }) => status === 'registered'));
});

test.run();
