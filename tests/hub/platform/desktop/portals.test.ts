import { chmodSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { hotkeyNames } from '#core/settings/hotkeys.ts';
import { startBusProcess } from '../../../support/bus.ts';
import { createInstance } from '../../../support/instance.ts';
import { eventually, failureOf, scopedSuite, temporaryFolder } from '../../../support/scope.ts';
import { wordsPicture } from './contract.ts';
import { startPortal } from './portal-service.ts';
import { startSway } from './sway.ts';

const test = scopedSuite('Wayland portals');
const sway = await startSway();
const address = sway.env.DBUS_SESSION_BUS_ADDRESS;

/** A desktop that is not Sway as far as the hub can tell, and has no helper programs. */
function instanceOn(desktop) {
  const instance = createInstance({ ...sway.env, SWAYSOCK: '', XDG_CURRENT_DESKTOP: desktop });
  instance.env.PATH = join(instance.work, 'bin');
  mkdirSync(instance.env.PATH);
  return instance;
}

const saveKey = (hub) => hub.state().hotkeys.find(({ verb }) => verb === 'save-clipboard');
const bound = (hub, binding) =>
  eventually(() => saveKey(hub).binding === binding && saveKey(hub).status === 'registered');
const checkOf = async (hub, wanted) => (await hub.call('hub.doctor', {})).find(({ name }) => name === wanted);

test("hotkeys are bound in the portal's order, show its keys, and fire", async () => {
  const portal = await startPortal(address);
  const asked = Promise.withResolvers();
  portal.grant = () => asked.promise;
  const instance = instanceOn('KDE');
  // The hub must come up while the user is still being asked.
  const hub = await instance.serve();
  const binding = await eventually(() => portal.calls.find(({ member }) => member === 'BindShortcuts'));
  assert.equal(
    portal.calls.map(({ member }) => member).filter((member) => member !== 'Get'),
    ['Register', 'CreateSession', 'BindShortcuts'],
  );
  assert.equal(Object.fromEntries(binding.body[1])['save-clipboard'], {
    description: 'Save clipboard',
    preferred_trigger: 'CTRL+SHIFT+s',
  });
  assert.is((await eventually(() => saveKey(hub))).status, 'unavailable');

  asked.resolve({ 'save-clipboard': 'Meta+F9' });
  await bound(hub, 'Meta+F9');
  assert.is(hub.state().hotkeys.filter(({ status }) => status === 'registered').length, 1);
  assert.is(await checkOf(hub, 'bindings'), undefined);
  sway.start('wl-copy', ['--foreground', 'through the portal']);
  await eventually(async () => (await hub.search('through the portal')).length > 0);
  portal.activate('save-clipboard');
  await eventually(() => instance.savedFiles().length === 1);

  portal.change({ 'save-clipboard': 'Meta+F10' });
  await bound(hub, 'Meta+F10');
});

test('only a change of keys asks again, in a new session; so does a restarted portal', async () => {
  const portal = await startPortal(address);
  const hub = await instanceOn('GNOME').serve();
  await bound(hub, 'Press CTRL+SHIFT+s');
  await hub.call('config.set', { key: 'history.days', value: 3 });
  await hub.call('config.set', { key: 'hotkeys.HOTKEY_SMRTSAVE', value: 'Super+Alt+PageUp' });
  await bound(hub, 'Press LOGO+ALT+Page_Up');
  assert.is(portal.calls.filter(({ member }) => member === 'BindShortcuts').length, 2);
  assert.is(portal.sessions.size, 1);

  portal.stop();
  const restarted = await startPortal(address);
  await eventually(() => restarted.calls.some(({ member }) => member === 'BindShortcuts'));
  assert.is(restarted.calls[0].member, 'Register');
});

test('a portal that refuses gets advice and the lines to bind, until one grants the keys', async () => {
  const portal = await startPortal(address);
  portal.needsAppId = true;
  const hub = await instanceOn('KDE').serve();
  const { detail, fix } = await eventually(() => checkOf(hub, 'bindings'));
  assert.match(detail, 'smrthub integrate');
  assert.match(fix, /Ctrl\+Shift\+S .*--action save-clipboard/);

  portal.stop();
  await startPortal(address);
  await bound(hub, 'Press CTRL+SHIFT+s');
  assert.is(await checkOf(hub, 'bindings'), undefined);
});

test('a snip goes through the Screenshot portal, whose file is taken away; backing out or a crash ends it', async () => {
  const portal = await startPortal(address);
  const instance = instanceOn('GNOME');
  const hub = await instance.serve();
  assert.is((await failureOf(hub.call('extract.snipText', {}))).code, 'cancelled');
  const name = 'Capture d’écran 1.png';
  portal.shoot = async () => pathToFileURL(instance.file(name, await wordsPicture('Portal picture 88'))).href;
  await hub.call('extract.snipText', {});
  assert.is(String(await sway.paste()), 'Portal picture 88');
  assert.is(portal.calls.at(-1).body[1].interactive, true);
  assert.not.ok(existsSync(join(instance.work, name)));

  portal.shoot = () => new Promise(portal.stop);
  assert.match((await failureOf(hub.call('extract.snipText', {}))).message, 'portal stopped');
});

test("Plasma 5.27's empty success counts as a refusal", async () => {
  (await startPortal(address)).backend = 'Plasma 5.27';
  const hub = await instanceOn('KDE').serve();
  assert.match((await eventually(() => checkOf(hub, 'bindings'))).fix, '--action save-clipboard');
  assert.is(saveKey(hub).status, 'unavailable');
  assert.match((await checkOf(hub, 'snip')).detail, 'cannot select a region');
});

test('on Plasma 6.2, a second start adds no group and does not open System Settings again', async () => {
  const portal = await startPortal(address);
  portal.backend = 'Plasma 6.2';
  const instance = instanceOn('KDE');
  chmodSync(instance.file('bin/plasmashell', '#!/bin/sh\necho plasmashell 6.2.5\n'), 0o755);
  for (let start = 0; start < 2; start++) {
    const hub = await instance.serve();
    await bound(hub, 'Press CTRL+SHIFT+s');
    await hub.call('hub.exit', {});
    await hub.supervisor.exited;
  }
  assert.equal([portal.groups.size, portal.settingsOpened], [1, 1]);
});

for (const backend of ['Plasma 6.4.0', 'GNOME 48.0'])
  test(`the keys that ${backend} has bound are found, though its answer does not say so`, async () => {
    (await startPortal(address)).backend = backend;
    const hub = await instanceOn(backend.startsWith('GNOME') ? 'GNOME' : 'KDE').serve();
    await bound(hub, 'Press CTRL+SHIFT+s');
    assert.is(await checkOf(hub, 'bindings'), undefined);
    assert.is((await checkOf(hub, 'hotkeys')).status, 'ok');
  });

test('while the session bus is gone health fails and copies are kept, and then the keys come back', async () => {
  const folder = temporaryFolder();
  const instance = instanceOn('COSMIC');
  const first = await startBusProcess(folder);
  instance.env.DBUS_SESSION_BUS_ADDRESS = first.address;
  await startPortal(first.address);
  const hub = await instance.serve();
  await bound(hub, 'Press CTRL+SHIFT+s');
  first.daemon.kill();
  await eventually(async () => (await checkOf(hub, 'connection')).detail.includes('session bus'));
  assert.is((await instance.cli(['status'])).status, 1);
  await sway.offer({ 'text/plain': Buffer.from('without a bus') });
  await eventually(async () => (await hub.search('without a bus')).length === 1);

  const portal = await startPortal((await startBusProcess(folder)).address);
  await eventually(() => portal.calls.some(({ member }) => member === 'BindShortcuts'));
  await bound(hub, 'Press CTRL+SHIFT+s');
  assert.is((await instance.json(['status']))[0].pid, hub.pid);
});

test("without a portal, GNOME's lines set its shortcuts and keep the user's own", async () => {
  await startPortal(address, []);
  const instance = instanceOn('ubuntu:GNOME');
  const { fix } = (await instance.json(['doctor'])).find(({ name }) => name === 'bindings');
  const env = { ...sway.fullEnv, GSETTINGS_BACKEND: 'keyfile', XDG_CONFIG_HOME: instance.work };
  const schema = 'org.gnome.settings-daemon.plugins.media-keys';
  const shell = async (script) => (await sway.run('sh', ['-ec', script], { env })).stdout.trim();
  await shell(`gsettings set ${schema} custom-keybindings "['/own/one/']"`);
  const script = fix.split('\n').slice(1).join('\n');
  await shell(`${script}\n${script}`);
  const list = JSON.parse((await shell(`gsettings get ${schema} custom-keybindings`)).replaceAll("'", '"'));
  assert.equal([list[0], list.length], ['/own/one/', 1 + hotkeyNames.length]);
  const save = `${schema}.custom-keybinding:${list.find((path) => path.includes('save-clipboard'))}`;
  assert.is(await shell(`gsettings get ${save} binding`), "'<Control><Shift>s'");
  assert.match(
    await shell(`gsettings get ${save} command`),
    /launcher\.js SMRTHUB_HOME=\S+ --action save-clipboard'$/,
  );
});

test.run();
