import { once } from 'node:events';
import { startBus } from './bus.ts';
import { cleanEnv } from './instance.ts';
import { need } from './needs.ts';
import { eventually, run, start, temporaryFolder } from './scope.ts';
import { clipboardOwnedBy } from './x11.ts';

/** A real X server with a window manager, and on request a session bus. */
export async function startDesktop({
  windowManager = true,
  bus = false,
  size = '1280x800',
  depth = 24,
  display = 0,
} = {}) {
  need('x11', 'xdg', 'fonts');
  const server = start('Xvfb', [
    ...(display ? [`:${display}`] : []),
    '-displayfd',
    '1',
    '-screen',
    '0',
    `${size}x${depth}`,
    '-nolisten',
    'tcp',
    '-noreset',
  ]);
  const [number] = await once(server.stdout, 'data');
  const env = { DISPLAY: `:${String(number).trim()}` };
  const home = temporaryFolder();
  if (bus) env.DBUS_SESSION_BUS_ADDRESS = await startBus(home);
  const options = { env: { ...cleanEnv(), HOME: home, ...env } };

  const desktop = {
    env,
    server,
    fullEnv: options.env,
    run: (program, args, more = {}) => run(program, args, { ...options, ...more }),
    start: (program, args, more = {}) => start(program, args, { ...options, ...more }),
    press: (...keys) => desktop.run('xdotool', ['key', ...keys]),
    paste: async (target = 'UTF8_STRING') =>
      (await desktop.run('xclip', ['-o', '-selection', 'clipboard', '-t', target])).bytes,
    /** Resolves, once xclip owns the clipboard, to its process. */
    async copy(content, target = 'UTF8_STRING') {
      const owner = desktop.start('xclip', ['-quiet', '-selection', 'clipboard', '-t', target], {
        stdio: 'pipe',
      });
      owner.stdin.end(content);
      await clipboardOwnedBy(desktop, owner.pid);
      return owner;
    },
    windowTitles: async () =>
      (await desktop.run('wmctrl', ['-l'])).stdout
        .split('\n')
        .map((line) => line.split(/\s+/).slice(3).join(' ')),
    async focus(title) {
      await eventually(async () => {
        await desktop.run('wmctrl', ['-a', title]);
        return (await desktop.focusedTitle()).includes(title);
      });
    },
    focusedTitle: async () =>
      (await desktop.run('xdotool', ['getactivewindow', 'getwindowname'])).stdout.trim(),
  };
  if (windowManager) {
    desktop.start('openbox', []);
    await eventually(async () => (await desktop.run('wmctrl', ['-m'])).status === 0);
  }
  return desktop;
}
