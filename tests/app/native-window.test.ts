import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as assert from 'uvu/assert';
import { startDesktop } from '../support/desktop.ts';
import { createInstance } from '../support/instance.ts';
import { need, runtime } from '../support/needs.ts';
import { eventually, isAlive, scopedSuite, temporaryFolder } from '../support/scope.ts';

const test = scopedSuite('the Neutralino window');
need('runtime');
const desktop = await startDesktop({ bus: true });

const isShown = async () => (await desktop.windowTitles()).includes('SmrtHub');

/** The page is connected once Enter in its search box copies the newest entry. */
async function usable(hub, text) {
  await desktop.copy(text);
  await hub.source();
  await desktop.focus('SmrtHub');
  await eventually(async () => {
    await desktop.press('Return');
    return (
      String(await desktop.paste('TARGETS')).includes('MULTIPLE') && String(await desktop.paste()) === text
    );
  });
}

async function setUp(args = [], env = {}) {
  const instance = createInstance({ ...desktop.env, NEUTRALINO_BIN: runtime, ...env });
  return { instance, hub: await instance.serve(args) };
}

test('the page talks to the hub by extension messages, again after a crash', async () => {
  const { instance, hub } = await setUp();
  await usable(hub, 'before');
  process.kill(hub.pid, 'SIGKILL');
  await eventually(() => !isAlive(hub.pid));
  await usable(await instance.connect(), 'after');
});

test("O'Brien's window works, and comes back when it is lost, until Quit", async () => {
  const { instance, hub } = await setUp([], { SMRTHUB_HOME: join(temporaryFolder(), "O'Brien") });
  const windowPid = async () =>
    Number(
      (await desktop.run('xdotool', ['search', '--onlyvisible', '--name', '^SmrtHub$', 'getwindowpid']))
        .stdout,
    );
  await usable(hub, 'before');
  const lost = await windowPid();
  process.kill(lost, 'SIGKILL');
  await desktop.copy('while it was away');
  await eventually(async () => ![0, lost].includes(await windowPid()), 60_000);
  assert.is((await hub.search('while it was away')).length, 1);
  await usable(hub, 'after');

  // The next hub finds the second window, not the one that started its supervisor.
  const second = await windowPid();
  process.kill(hub.pid, 'SIGKILL');
  await eventually(() => !isAlive(hub.pid));
  await usable(await instance.connect(), 'after a crash');
  assert.is(await windowPid(), second);
  assert.is(hub.supervisor.exitCode, null);
  await instance.json(['--action', 'exit-smrthub']);
  await hub.supervisor.exited;
  await eventually(() => !isAlive(second));
});

test('with no tray, closing the window ends everything', async () => {
  const { hub } = await setUp();
  await usable(hub, 'x');
  await desktop.run('wmctrl', ['-c', 'SmrtHub']);
  assert.equal(await hub.supervisor.exited, [0, null]);
  await eventually(() => !isAlive(hub.pid));
});

test('with a tray, closing hides; a second launch, the hotkey and the tray menu all work', async () => {
  desktop.start('trayer', ['--edge', 'top', '--align', 'left', '--widthtype', 'pixel', '--width', '60']);
  const { instance, hub } = await setUp();
  await usable(hub, 'from the tray');
  await desktop.run('wmctrl', ['-c', 'SmrtHub']);
  await eventually(async () => !(await isShown()));
  await instance.json([]);
  await desktop.focus('SmrtHub');
  await sleep(300);
  await desktop.press('ctrl+shift+h', 'ctrl+shift+h');
  await eventually(async () => !(await isShown()));

  await desktop.run('xdotool', [
    'mousemove',
    '12',
    '12',
    'click',
    '3',
    'sleep',
    '1',
    'key',
    'Down',
    'Down',
    'Return',
  ]);
  await eventually(() => instance.savedFiles().length === 1);
  await desktop.run('xdotool', ['mousemove', '12', '12', 'click', '3', 'sleep', '1', 'key', 'Up', 'Return']);
  assert.equal(await hub.supervisor.exited, [0, null]);
});

test('it collapses, hides, widens for its rail, stays on top, and comes back as it was left', async () => {
  const { instance, hub } = await setUp();
  await usable(hub, 'x');
  const id = async () => /^(\S+) .* SmrtHub$/m.exec((await desktop.run('wmctrl', ['-l'])).stdout)?.[1];
  const bounds = async () => {
    const { stdout } = await desktop.run('xdotool', ['getwindowgeometry', (await id()) ?? '0']);
    return /(\d+),(\d+).*?(\d+)x(\d+)/s.exec(stdout)?.slice(1).map(Number) ?? [];
  };
  const becomes = (wanted) => eventually(async () => assert.equal(await bounds(), wanted) ?? true);
  const click = async (x, y) =>
    desktop.run('xdotool', ['mousemove', '--window', await id(), `${x}`, `${y}`, 'click', '1']);
  await eventually(async () =>
    (await desktop.run('xprop', ['-id', await id(), 'WM_NORMAL_HINTS'])).stdout.includes('maximum size'),
  );
  await desktop.run('wmctrl', ['-i', '-r', await id(), '-e', '0,150,60,560,500']);
  await eventually(async () => (await bounds())[2] === 560);
  const [x, y] = await bounds();

  await click(24, 72);
  await becomes([x, y, 560 + 132, 500]);
  await desktop.press('ctrl+shift+h');
  await becomes([x, y, 692, 96]);
  await desktop.press('ctrl+shift+h');
  await eventually(async () => !(await isShown()));
  await desktop.press('ctrl+shift+h');
  await becomes([x, y, 692, 500]);
  await click(692 - 58, 24);
  const isOnTop = async () =>
    (await desktop.run('xprop', ['-id', await id(), '_NET_WM_STATE'])).stdout.includes('ABOVE');
  await eventually(isOnTop);

  await sleep(500);
  await instance.json(['--action', 'exit-smrthub']);
  await hub.supervisor.exited;
  await instance.serve([]);
  await becomes([x, y, 692, 500]);
  await eventually(isOnTop);
  await desktop.run('wmctrl', ['-i', '-r', await id(), '-e', '0,-1,-1,5000,500']);
  const screenWidth = Number.parseInt((await desktop.run('xdotool', ['getdisplaygeometry'])).stdout, 10);
  await eventually(async () => (await bounds())[2] === Math.round(screenWidth * 0.6));
});

test('a launch gives a headless hub a window', async () => {
  const { instance, hub } = await setUp(['serve']);
  await instance.json([]);
  await usable(hub, 'adopted');
  await instance.json(['--action', 'exit-smrthub']);
  await eventually(async () => !(await isShown()));
});

test.run();
