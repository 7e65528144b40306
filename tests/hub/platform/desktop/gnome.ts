import dbus from 'dbus-native';
import { need } from '../../../support/needs.ts';
import { defer, eventually, signalGroup } from '../../../support/scope.ts';
import { createSession, keyCodes } from './session.ts';

const devices = `
  const { Clutter, GLib } = imports.gi;
  const seat = (global.stage.context?.get_backend() ?? Clutter.get_default_backend()).get_default_seat();
  globalThis.now = GLib.get_monotonic_time;
  globalThis.keyboard = seat.create_virtual_device(Clutter.InputDeviceType.KEYBOARD_DEVICE);
  globalThis.mouse = seat.create_virtual_device(Clutter.InputDeviceType.POINTER_DEVICE);
  keyboard.notify_key(now(), ${keyCodes.shift}, 1), keyboard.notify_key(now(), ${keyCodes.shift}, 0);
  mouse.notify_absolute_motion(now(), 640, 700);
  Main.overview.hide();
  ({ DISPLAY: GLib.getenv('DISPLAY'), XAUTHORITY: GLib.getenv('XAUTHORITY') })`;

/** Headless GNOME Shell with a keyboard and a pointer. */
export async function startGnome() {
  need('gnome', 'x11', 'xdg', 'fonts');
  const session = await createSession('GNOME');
  await session.run('gsettings', ['set', 'org.gnome.shell', 'welcome-dialog-last-shown-version', '999']);
  await session.run('gsettings', ['set', 'org.gnome.desktop.interface', 'enable-animations', 'false']);
  const bus = dbus.createClient({ busAddress: session.env.DBUS_SESSION_BUS_ADDRESS, plainValues: true });
  bus.connection.on('error', () => {});
  defer(() => bus.connection.end());
  const shellEnv = session.fullEnv;

  const gnome = Object.assign(session, {
    bus,
    /** Runs a script inside the Shell. */
    async evaluate(script) {
      const [isOk, result] = await bus.invoke({
        destination: 'org.gnome.Shell',
        path: '/org/gnome/Shell',
        interface: 'org.gnome.Shell',
        member: 'Eval',
        signature: 's',
        body: [script],
      });
      if (!isOk) throw new Error(result);
      return result && JSON.parse(result);
    },
    async logIn() {
      const args = [
        '--wayland',
        '--headless',
        '--virtual-monitor=1280x800',
        '--wayland-display=gnome',
        '--unsafe-mode',
      ];
      gnome.server = session.start('gnome-shell', args, { env: shellEnv });
      await eventually(() => gnome.evaluate('Main.layoutManager._startingUp === false'), 120_000);
      Object.assign(session.env, { WAYLAND_DISPLAY: 'gnome' }, await gnome.evaluate(devices));
    },
    async logOut() {
      signalGroup(gnome.server.pid, 'SIGTERM');
      await gnome.server.exited;
    },
    press(...names) {
      const keys = names.map((name) => keyCodes[name]);
      const events = [...keys.map((key) => [key, 1]), ...keys.toReversed().map((key) => [key, 0])];
      return gnome.evaluate(
        `${JSON.stringify(events)}.forEach((event) => keyboard.notify_key(now(), ...event))`,
      );
    },
    tap: () => gnome.press('f7'),
    windows: () =>
      gnome.evaluate(
        'global.display.get_tab_list(0, null).map((w) => ({ title: w.title, isFocused: w.has_focus() }))',
      ),
    focus: (title) =>
      gnome.evaluate(
        `global.display.get_tab_list(0, null).filter((w) => w.title === ${JSON.stringify(title)}).forEach((w) => Main.activateWindow(w))`,
      ),
    async moveTo(x, y) {
      await gnome.evaluate(`mouse.notify_absolute_motion(now(), ${x}, ${y})`);
      await eventually(
        async () => String((await gnome.evaluate('global.get_pointer()')).slice(0, 2)) === `${x},${y}`,
      );
    },
    async drag(from, to) {
      await gnome.moveTo(...from);
      await gnome.evaluate('mouse.notify_button(now(), 1, 1)');
      await gnome.moveTo(from[0] + 1, from[1] + 1);
      await gnome.moveTo(...to);
      await gnome.evaluate('mouse.notify_button(now(), 1, 0)');
    },
  });
  await gnome.logIn();
  return gnome;
}
