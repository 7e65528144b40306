import { setTimeout as sleep } from 'node:timers/promises';
import * as assert from 'uvu/assert';
import { resolvePaths } from '../../extensions/hub/system/paths.ts';
import { findRuntime } from '../../extensions/hub/window/runtime.ts';
import { startDesktop } from '../support/desktop.ts';
import { createInstance } from '../support/instance.ts';
import { eventually, isAlive, scopedSuite } from '../support/scope.ts';

const suite = scopedSuite('the Neutralino window');
const runtime = findRuntime(resolvePaths()).path;
const test = runtime ? suite : suite.skip;
const desktop = runtime && (await startDesktop({ bus: true }));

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

async function setUp(args = []) {
  const instance = createInstance({ ...desktop.env, NEUTRALINO_BIN: runtime });
  return { instance, hub: await instance.serve(args) };
}

test('the page talks to the hub by extension messages, again after a crash', async () => {
  const { instance, hub } = await setUp();
  await usable(hub, 'before');
  process.kill(hub.pid, 'SIGKILL');
  await eventually(() => !isAlive(hub.pid));
  await usable(await instance.connect(), 'after');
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
  await desktop.press('ctrl+shift+h');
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

test('a launch gives a headless hub a window', async () => {
  const { instance, hub } = await setUp(['serve']);
  await instance.json([]);
  await usable(hub, 'adopted');
  await instance.json(['--action', 'exit-smrthub']);
  await eventually(async () => !(await isShown()));
});

suite.run();
