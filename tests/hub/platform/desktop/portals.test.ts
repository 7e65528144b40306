import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { hotkeyNames } from '#core/settings/hotkeys.ts';
import { findProgram } from '../../../../extensions/hub/base/process/programs.ts';
import { createInstance } from '../../../support/instance.ts';
import { createOwner } from '../../../support/owner.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';
import { wordsPicture } from './contract.ts';
import { startPortal } from './portal-service.ts';
import { startSway } from './sway.ts';

const test = scopedSuite('Wayland portals');
const sway = await startSway({ xwayland: true });
const address = sway.env.DBUS_SESSION_BUS_ADDRESS;

/** A desktop that is not Sway as far as the hub can tell, and has only these programs. */
function instanceOn(desktop, programs = ['wl-paste', 'wl-copy', 'sh', 'echo', 'cat']) {
  const instance = createInstance({ ...sway.env, SWAYSOCK: '', XDG_CURRENT_DESKTOP: desktop });
  instance.env.PATH = join(instance.work, 'bin');
  mkdirSync(instance.env.PATH);
  for (const name of programs) symlinkSync(findProgram(name), join(instance.env.PATH, name));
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

test("without wl-clipboard, as on GNOME, XWayland's clipboard is watched", async () => {
  await startPortal(address, []);
  const hub = await instanceOn('GNOME', []).serve();
  const owner = await createOwner(sway);
  await owner.offer({ UTF8_STRING: 'seen in the mirror' });
  await eventually(async () => (await hub.source()).fragments[0]?.content === 'seen in the mirror');
  assert.match((await checkOf(hub, 'clipboard')).detail, 'XWayland');
  assert.match((await failureOf(hub.call('extract.snip', {}))).message, 'xdg-desktop-portal');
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
