import * as assert from 'uvu/assert';
import { createInstance } from '../../../support/instance.ts';
import { runtime } from '../../../support/needs.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';
import { openApp } from './app.ts';
import { desktopContract, pixelsOf } from './contract.ts';
import { startKde } from './kde.ts';
import { keeperContract } from './keepers.ts';
import { registerHandler, startNotifications } from './linux.ts';
import { checkNativeWindow } from './native-window.ts';
import { startPortal } from './portal-service.ts';

const test = scopedSuite('KDE');
const kde = await startKde();
const portal = await startPortal(kde.env.DBUS_SESSION_BUS_ADDRESS);
const notified = await startNotifications(kde);
const instance = createInstance({ ...kde.env, NEUTRALINO_BIN: runtime });
const hub = await instance.serve();
const checkOf = async (wanted) => (await hub.call('hub.doctor', {})).find(({ name }) => name === wanted);
const saveKey = () => hub.state().hotkeys.find(({ verb }) => verb === 'save-clipboard');
const accel = (method, ...args) =>
  kde.call('org.kde.kglobalaccel', '/kglobalaccel', `org.kde.KGlobalAccel.${method}`, ...args);
const klipper = (method) => kde.call('org.kde.klipper', '/klipper', `org.kde.klipper.klipper.${method}`);
let [wayland, x11] = [];

async function selectWithSpectacle(covered, from, to) {
  await eventually(async () => !(await covered.ask('state')).isActive, 60_000);
  await eventually(async () => {
    await kde.drag(from, to);
    await kde.press('enter');
    return eventually(
      async () => (await kde.run('pgrep', ['-P', String(hub.pid), 'spectacle'])).status !== 0,
      5000,
    );
  }, 60_000);
}

test('pasting needs a permission, which one call gives', async () => {
  assert.is((await checkOf('paste')).remedy, 'Allow pasting');
  assert.is((await failureOf(hub.call('hub.remedy', { check: 'clipboard' }))).code, 'invalid_input');
  await hub.call('hub.remedy', { check: 'paste' });
  assert.is((await checkOf('paste')).status, 'ok');
});

// The tests run on the same executable as the hub, and so share that permission.
test.between(async () => {
  await kde.plugInput();
  x11 = await openApp(kde, { backend: 'x11', name: 'xnotes' });
  wayland = await openApp(kde, { title: 'Native notes' });
});

desktopContract(test, {
  instance,
  hub,
  app: 'org.example.Notes',
  title: 'Native notes',
  notified,
  opened: registerHandler(instance),
  copy: (content) => wayland.copy(content),
  paste: (kind) => wayland.paste(kind),
  pressSave: () => kde.press('ctrl', 'shift', 's'),
  async select(png) {
    const words = await openApp(kde, { title: 'Words' });
    await words.show(png);
    return () => selectWithSpectacle(words, [435, 365], [845, 435]);
  },
  async openEditor() {
    const editor = await openApp(kde, { title: 'An editor' });
    await openApp(kde, { name: 'smrthub', title: 'SmrtHub' });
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

test('a snip is the region that was selected, and Escape cancels one', async () => {
  await wayland.use();
  await Promise.all([hub.call('extract.snip', {}), selectWithSpectacle(wayland, [100, 100], [400, 300])]);
  const { width, height } = await pixelsOf(await wayland.paste('png'));
  assert.ok(Math.abs(width - 300) <= 2 && Math.abs(height - 200) <= 2, `${width} by ${height}`);
  const snipping = failureOf(hub.call('extract.snip', {}));
  await eventually(async () => !(await wayland.ask('state')).isActive, 60_000);
  await kde.press('esc');
  assert.is((await snipping).code, 'cancelled');
});

test("hotkeys follow SmrtHub's settings and KDE's, and never go through the portal", async () => {
  const saves = async (text, ...keys) => {
    await wayland.copy({ text });
    await kde.press(...keys);
    await eventually(() => instance.savedFiles().some((path) => path.includes(text)));
  };
  await hub.call('config.set', { key: 'hotkeys.HOTKEY_SMRTSAVE', value: 'Ctrl+Shift+1' });
  await eventually(() => saveKey().binding === 'Ctrl+Shift+1');
  await saves('by a digit', 'ctrl', 'shift', '1');
  await accel(
    'setForeignShortcutKeys',
    "['smrthub', 'save-clipboard', '', '']",
    `[([${0x1800_0053}, 0, 0, 0],)]`,
  );
  await eventually(() => saveKey().binding === 'Super+Alt+S');
  await saves('by System Settings', 'super', 'alt', 's');
  await hub.call('config.set', { key: 'hotkeys.HOTKEY_SMRTSAVE', value: 'Alt+F4' });
  await eventually(() => saveKey().status === 'taken');
  await hub.call('config.set', { key: 'hotkeys.HOTKEY_SMRTSAVE' });
  await eventually(() => saveKey().status === 'registered');
  assert.not.ok(portal.calls.some(({ member }) => member === 'CreateSession'));
});

test.between(async () => {
  kde.start('klipper', []);
  await eventually(() => klipper('getClipboardContents'), 60_000);
});

keeperContract(test, 'Klipper', {
  instance,
  hub,
  open: () => openApp(kde, { title: 'A vault', name: 'vault' }),
  kept: {
    noticed: (text, way) =>
      way === 'concealed' || eventually(async () => (await klipper('getClipboardContents')).includes(text)),
    isRestored: async () => (await kde.run('wl-paste', ['--list-types'])).stdout.includes('onlyReplaceEmpty'),
  },
});

test('the native window is raised, collapsed, hidden and shown', () =>
  checkNativeWindow(kde, instance, hub, wayland));

test('a hub that exits gives its keys back', async () => {
  const isActive = () =>
    kde.call('org.kde.kglobalaccel', '/component/smrthub', 'org.kde.kglobalaccel.Component.isActive');
  assert.match(await isActive(), 'true');
  await hub.call('hub.exit', {});
  await eventually(async () => (await isActive()).includes('false'));
});

test.run();
