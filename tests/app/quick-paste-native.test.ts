import * as assert from 'uvu/assert';
import { startDesktop } from '../support/desktop.ts';
import { createInstance } from '../support/instance.ts';
import { need, runtime } from '../support/needs.ts';
import { eventually, scopedSuite } from '../support/scope.ts';

const test = scopedSuite('quick paste in the Neutralino window');
need('runtime');
const desktop = await startDesktop({ bus: true });
const hotkey = 'super+shift+v';

const xdotool = (line) => desktop.run('xdotool', line.split(' '));
const windowLine = async () =>
  /^\S+ +(.*?) \S+ +SmrtHub$/m
    .exec((await desktop.run('wmctrl', ['-lG'])).stdout)?.[1]
    .trim()
    .split(/ +/)
    .map(Number);
const becomes = (wanted) => eventually(async () => assert.equal(await windowLine(), wanted) ?? true);

async function setUp(args = []) {
  const instance = createInstance({ ...desktop.env, NEUTRALINO_BIN: runtime });
  const hub = await instance.serve(args);
  for (const content of ['the harbour office', 'second copy', 'third copy'])
    await hub.call('clipboard.add', { fragments: [{ type: 'text', content }] });
  if (args.length === 0)
    await eventually(async () =>
      (await desktop.run('xprop', ['-name', 'SmrtHub', 'WM_NORMAL_HINTS'])).stdout.includes('maximum size'),
    );
  const form = desktop.start('zenity', ['--entry', '--title', 'Form']);
  await desktop.focus('Form');
  return {
    hub,
    /** What the other app has received. */
    async submitted() {
      await eventually(async () => (await desktop.focusedTitle()) === 'Form');
      await xdotool('sleep 0.5 key Return');
      await form.exited;
      return form.output.trim().split('\n').at(-1);
    },
  };
}

const used = (hub, count) =>
  eventually(
    async () =>
      (await hub.call('archive.export', {})).lines.reduce((sum, { uses }) => sum + uses, 0) === count,
  );

test('keys typed straight after the hotkey find and paste, and the window goes back', async () => {
  const { hub, submitted } = await setUp();
  await desktop.run('wmctrl', ['-r', 'SmrtHub', '-e', '0,30,40,600,500']);
  const before = await eventually(async () => (await windowLine())[3] === 600 && windowLine());
  await xdotool(`mousemove 700 100 key --delay 0 ${hotkey} h a r b u o r Return`);
  await used(hub, 1);
  await becomes(before);
  await xdotool(`key --delay 0 ${hotkey} alt+2`);
  await used(hub, 2);
  await becomes(before);

  await xdotool(`key --delay 0 ${hotkey} x`);
  const [, left, top] = await eventually(async () => (await windowLine())[3] === 520 && windowLine());
  assert.ok(Math.abs(left - 700) < 60 && Math.abs(top - 100) < 60, `${left}, ${top}`);
  await desktop.press('Escape');
  await becomes(before);
  assert.is(await submitted(), 'the harbour officesecond copy');
});

test('a hidden window stays hidden, and keeps its size and place', async () => {
  const { hub, submitted } = await setUp();
  const before = await windowLine();
  await hub.call('window.toggle', {});
  await hub.call('window.toggle', {});
  await becomes(undefined);
  await xdotool(`mousemove 1270 790 key --delay 0 ${hotkey} shift+Down`);
  const [, left, top, width, height] = await eventually(windowLine);
  assert.ok(left + width <= 1280 && top + height <= 820, 'it is on the screen');
  await desktop.press('ctrl+u');
  await used(hub, 1);
  await becomes(undefined);
  await desktop.press('super+shift+n');
  await used(hub, 2);
  assert.is(await submitted(), 'third copysecond copy');
  await hub.call('window.show', {});
  await becomes(before);
});

test.run();
