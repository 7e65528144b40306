import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { listGlobals } from '../../../../extensions/hub/platform/desktop/wayland/globals.ts';
import { bind, encodeMessage } from '../../../../extensions/hub/platform/desktop/wayland/wire.ts';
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
    offer(formats) {
      const peer = sway.start(process.execPath, [join(import.meta.dirname, 'wayland-peer.ts')], {
        stdio: 'pipe',
      });
      peer.stdin.end(
        JSON.stringify(
          Object.fromEntries(
            Object.entries(formats).map(([type, bytes]) => [type, bytes.toString('base64')]),
          ),
        ),
      );
      return peer;
    },
    drag: await createPointer(join(folder, env.WAYLAND_DISPLAY)),
  };
  await sway.plugKeyboard();
  return sway;
}

/** A wlr virtual pointer. Resolves to the function that drags it. */
async function createPointer(path) {
  const [registry, manager, pointer, leftButton] = [2, 3, 4, 0x110];
  const global = (await listGlobals(path)).find(
    (each) => each.interface === 'zwlr_virtual_pointer_manager_v1',
  );
  const socket = connect(path)
    .resume()
    .on('error', () => {});
  defer(() => socket.destroy());
  socket.write(
    Buffer.concat([
      encodeMessage(1, 1, registry),
      bind(global, manager),
      encodeMessage(manager, 0, 0, pointer),
    ]),
  );
  const act = (...message) => {
    socket.write(Buffer.concat([encodeMessage(pointer, ...message), encodeMessage(pointer, 4)]));
    return sleep(50);
  };
  return async (from, to) => {
    await act(1, 0, ...from, width, height);
    await act(2, 0, leftButton, 1);
    await act(1, 0, ...to, width, height);
    await act(2, 0, leftButton, 0);
  };
}
