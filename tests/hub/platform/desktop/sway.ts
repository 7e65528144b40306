import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectCompositor } from '../../../../extensions/hub/platform/desktop/wayland/protocol/connection.ts';
import { openDataControl } from '../../../../extensions/hub/platform/desktop/wayland/protocol/data-control.ts';
import { encodeMessage } from '../../../../extensions/hub/platform/desktop/wayland/protocol/wire.ts';
import { startBus } from '../../../support/bus.ts';
import { cleanEnv } from '../../../support/instance.ts';
import { need } from '../../../support/needs.ts';
import { defer, eventually, run, start, temporaryFolder } from '../../../support/scope.ts';

const [width, height] = [1280, 720];

/** Headless Sway with a session bus, a keyboard and a pointer. */
export async function startSway({ xwayland = false } = {}) {
  need('sway', 'x11', 'xdg', 'fonts');
  const folder = temporaryFolder();

  writeFileSync(
    join(folder, 'config'),
    `xwayland ${xwayland ? 'force' : 'disable'}\ndefault_border none\nfocus_follows_mouse no\nexec env > ${folder}/env\n`,
  );
  const env = {
    XDG_RUNTIME_DIR: folder,
    WAYLAND_DISPLAY: 'wayland-1',
    DBUS_SESSION_BUS_ADDRESS: await startBus(folder),
  };
  // Sway refuses to run as root, so root passes for a user.
  const [program, ...args] = [
    ...(process.getuid() === 0 ? ['unshare', '--map-user=1000', '--map-group=1000'] : []),
    'sway',
  ];
  const server = start(program, [...args, '--config', join(folder, 'config')], {
    env: {
      PATH: process.env.PATH,
      HOME: folder,
      XDG_RUNTIME_DIR: folder,
      WLR_BACKENDS: 'headless',
      WLR_RENDERER: 'pixman',
      WLR_LIBINPUT_NO_DEVICES: '1',
    },
  });
  await eventually(() => existsSync(join(folder, 'env')));
  env.SWAYSOCK = join(
    folder,
    readdirSync(folder).find((name) => name.startsWith('sway-ipc')),
  );
  if (xwayland)
    env.DISPLAY = await eventually(
      async () => /^DISPLAY=(.+)/m.exec((await run('cat', [join(folder, 'env')])).stdout)[1],
    );
  const options = { env: { ...cleanEnv(), LANG: 'C.UTF-8', HOME: folder, ...env } };

  const connection = await connectCompositor(() => {}, join(folder, env.WAYLAND_DISPLAY));
  defer(connection.close);
  const control = openDataControl(
    connection,
    () => {},
    () => {},
  );

  const sway = {
    env,
    server,
    folder,
    fullEnv: options.env,
    run: (program, args, more = {}) => run(program, args, { ...options, ...more }),
    start: (program, args, more = {}) => start(program, args, { ...options, ...more }),
    paste: async (type = 'text') => (await sway.run('wl-paste', ['--no-newline', '--type', type])).bytes,
    press: (...keys) =>
      sway.run('wtype', ['-s', '100', ...keys.slice(0, -1).flatMap((key) => ['-M', key]), '-k', keys.at(-1)]),
    /** Without a keyboard in use, no window has the focus and slurp and Chromium crash. Each `press` takes its own away. */
    async plugKeyboard(key = 'Shift_L') {
      const inputs = async () => JSON.parse((await sway.run('swaymsg', ['-t', 'get_inputs'])).stdout).length;
      const before = await inputs();
      sway.start('wtype', ['-s', '100', '-k', key, '-s', '100000000']);
      await eventually(async () => (await inputs()) > before);
      await sleep(400);
    },
    focus: (title) =>
      eventually(async () => (await sway.run('swaymsg', [`[title="${title}"] focus`])).status === 0, 60_000),
    /** A terminal that runs a shell command. */
    async terminal(title, command = 'sleep 1000', appId = 'foot') {
      const terminal = sway.start('foot', ['--title', title, '--app-id', appId, 'sh', '-c', command]);
      await sway.focus(title);
      return terminal;
    },
    tap: () => sway.press('F7'),
    /** Copies as a data-control client, which needs no window. */
    offer: (formats) =>
      control.own(new Map(Object.entries(formats).map(([type, bytes]) => [type, () => bytes]))),
    drag: createPointer(connection),
  };
  await sway.plugKeyboard();
  return sway;
}

/** A wlr virtual pointer. Returns the function that drags it. */
function createPointer(connection) {
  const [manager, pointer, leftButton] = [
    connection.bind('zwlr_virtual_pointer_manager_v1'),
    connection.create(),
    0x110,
  ];
  connection.send([encodeMessage(manager, 0, 0, pointer)]);
  const act = (...message) => {
    connection.send([encodeMessage(pointer, ...message), encodeMessage(pointer, 4)]);
    return sleep(50);
  };
  return async (from, to) => {
    await act(1, 0, ...from, width, height);
    await act(2, 0, leftButton, 1);
    await act(1, 0, ...to, width, height);
    await act(2, 0, leftButton, 0);
  };
}
