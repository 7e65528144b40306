import { need } from '../../../support/needs.ts';
import { defer, eventually } from '../../../support/scope.ts';

/** The native window on a Wayland desktop. `app` is another program's window, which starts with the focus. */
export async function checkNativeWindow(desktop, instance, hub, app) {
  need('runtime');
  const isShown = async () => (await desktop.run('wmctrl', ['-l'])).stdout.includes('SmrtHub');
  const hasFocus = async () =>
    (await desktop.run('xdotool', ['getactivewindow', 'getwindowname'])).stdout.trim() === 'SmrtHub';
  await hub.call('config.set', { key: 'window.mode', value: 'auto' });
  defer(() => hub.call('config.set', { key: 'window.mode', value: 'address' }));
  await eventually(async () => !(await hub.call('window.show', {})).address);
  const isPlaced = async () => {
    const id = (
      await desktop.run('xdotool', ['search', '--onlyvisible', '--name', '^SmrtHub$'])
    ).stdout.trim();
    return (await desktop.run('xprop', ['-id', id, 'WM_NORMAL_HINTS'])).stdout.includes('maximum size');
  };
  await eventually(isPlaced, 90_000);

  await app.use();
  await eventually(async () => !(await hasFocus()));
  await instance.json([], { env: desktop.env });
  await eventually(hasFocus);

  // The first press collapses the window, and the second hides it.
  const height = async () =>
    Number(
      /x(\d+)/.exec((await desktop.run('xdotool', ['getactivewindow', 'getwindowgeometry'])).stdout)?.[1],
    );
  await desktop.press('ctrl', 'shift', 'h');
  await eventually(async () => (await height()) < 150);
  await desktop.press('ctrl', 'shift', 'h');
  await eventually(async () => !(await isShown()));
  await desktop.press('ctrl', 'shift', 'h');
  await eventually(hasFocus);
  await eventually(async () => (await height()) > 300);

  // Quick paste comes up by the pointer, and Enter pastes into the app that was in use.
  await app.copy({ text: 'pasted quickly' });
  await eventually(async () => (await hub.search('pasted quickly')).length === 1);
  await desktop.moveTo(120, 110);
  await desktop.press('super', 'shift', 'v');
  await eventually(async () => {
    const { stdout } = await desktop.run('xdotool', ['getactivewindow', 'getwindowgeometry']);
    return (await hasFocus()) && Number(/Position: (\d+)/.exec(stdout)[1]) < 130;
  });
  await eventually(async () => {
    if (await hasFocus()) await desktop.press('enter');
    return eventually(async () => (await app.typed()).includes('pasted quickly'), 5000);
  });
}
