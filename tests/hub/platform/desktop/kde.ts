import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findProgram } from '../../../../extensions/hub/base/process/programs.ts';
import { connectCompositor } from '../../../../extensions/hub/platform/desktop/wayland/protocol/connection.ts';
import { encodeMessage } from '../../../../extensions/hub/platform/desktop/wayland/protocol/wire.ts';
import { need } from '../../../support/needs.ts';
import { defer, eventually } from '../../../support/scope.ts';
import { createSession, keyCodes } from './session.ts';

const [authenticate, button, moveTo, key, leftButton] = [0, 2, 9, 10, 0x110];

/** KWin on a virtual screen. Its keyboard and pointer work once `plugInput` has KWin's permission. */
export async function startKde() {
  need('kde', 'x11', 'xdg', 'fonts');
  const session = await createSession('KDE');
  const { env, folder } = session;
  // Left to choose, KWin would delete the socket of another test's Xvfb, which holds no lock file.
  const display = 5000 + (process.pid % 4000);
  const socket = `/tmp/.X11-unix/X${display}`;
  mkdirSync('/tmp/.X11-unix', { recursive: true });
  const listener = createServer().listen(`${socket}.new`);
  await once(listener, 'listening');
  renameSync(`${socket}.new`, socket);
  defer(() => rmSync(socket, { force: true }));
  // The installed file asks for a capability that a container may lack. A copy asks for none.
  copyFileSync(findProgram('kwin_wayland'), join(folder, 'kwin_wayland'));
  const server = session.start(
    join(folder, 'kwin_wayland'),
    `--virtual --width 1280 --height 800 --no-lockscreen --socket kwin --xwayland --xwayland-fd 3 --xwayland-display :${display}`.split(
      ' ',
    ),
    { stdio: ['ignore', 'pipe', 'pipe', listener._handle.fd] },
  );
  listener.close();
  Object.assign(env, {
    WAYLAND_DISPLAY: 'kwin',
    DISPLAY: `:${display}`,
    QT_QPA_PLATFORM: 'wayland',
    KDE_SESSION_VERSION: findProgram('kbuildsycoca6') ? '6' : '5',
  });
  const call = async (destination, path, method, ...args) =>
    (await session.run('gdbus', ['call', '--session', '-d', destination, '-o', path, '-m', method, ...args]))
      .stdout;
  await eventually(
    async () =>
      existsSync(join(folder, 'kwin')) && call('org.kde.KWin', '/KWin', 'org.kde.KWin.currentDesktop'),
    120_000,
  );

  let act = async () => {};
  const kde = Object.assign(session, {
    server,
    call,
    async plugInput() {
      const connection = await connectCompositor(() => {}, join(folder, 'kwin'));
      defer(connection.close);
      const input = connection.bind('org_kde_kwin_fake_input', 4);
      act = (...message) => connection.send([encodeMessage(input, ...message)]) ?? connection.roundTrip();
      await act(authenticate, 'Tests', 'Acting as the user');
    },
    async press(...names) {
      for (const name of names) await act(key, keyCodes[name], 1);
      for (const name of names.toReversed()) await act(key, keyCodes[name], 0);
    },
    tap: () => kde.press('f7'),
    /** Goes through the runner that KRunner uses to switch windows. */
    async focus(title) {
      const runner = ['org.kde.KWin', '/WindowsRunner'];
      const [, id] = /'(0_[^']+)'/.exec(await call(...runner, 'org.kde.krunner1.Match', title)) ?? [];
      if (id) await call(...runner, 'org.kde.krunner1.Run', `'${id}'`, "''");
    },
    moveTo: (x, y) => act(moveTo, x * 256, y * 256),
    async drag(from, to) {
      for (const step of [
        () => kde.moveTo(...from),
        () => act(button, leftButton, 1),
        () => kde.moveTo(...to),
        () => act(button, leftButton, 0),
      ]) {
        await step();
        await sleep(50);
      }
    },
  });
  return kde;
}
