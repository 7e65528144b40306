// The cases of slips.test.ts that depend on the web view, in a window that the hub opens itself. No page can be
// inspected there, so it is driven with the real mouse and keyboard, and read with SmrtHub's own OCR.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { startDesktop } from '../support/desktop.ts';
import { seedHistory } from '../support/history.ts';
import { createInstance } from '../support/instance.ts';
import { need, runtime } from '../support/needs.ts';
import { writePdf } from '../support/pdf.ts';
import { defer, eventually, run, scopedSuite } from '../support/scope.ts';
import { windowCamera } from '../support/screen.ts';

const test = scopedSuite('slips in the real window');
const desktop = await startDesktop({ bus: true });
const xdotool = (...args) => desktop.run('xdotool', args.map(String));
const patienceMs = 90_000;

async function setUp(env, prepare = () => {}) {
  const instance = createInstance({ ...desktop.env, ...env });
  await prepare(instance);
  const hub = await instance.serve([]);
  await eventually(async () => (await desktop.windowTitles()).includes('SmrtHub'), patienceMs);
  await desktop.focus('SmrtHub');
  const id = (await xdotool('getactivewindow')).stdout.trim();
  const photograph = await windowCamera(desktop, id);
  const reader = createInstance();
  const shot = join(reader.work, 'window.png');
  const copy = (content) => hub.call('clipboard.add', { fragments: [{ type: 'text', content }] });

  /** Waits until a line of the window matches, and returns a function that acts with the pointer at its height. */
  async function see(pattern) {
    const { bbox } = await eventually(async () => {
      await photograph(shot);
      const [{ pages }] = await reader.json(['extract', shot]);
      return pages[0].blocks.flatMap(({ lines }) => lines).find(({ text }) => pattern.test(text));
    }, patienceMs);
    return (x, ...actions) =>
      xdotool('mousemove', '--window', id, x, Math.round(bbox.y + bbox.height / 2), ...actions);
  }
  return { instance, hub, see, copy };
}

function setUpNative(prepare) {
  need('runtime');
  return setUp({ NEUTRALINO_BIN: runtime }, prepare);
}

const doubleClick = ['click', '--repeat', 2, '--delay', 120, 1];

test('Esc and the wheel change no setting, an erasing one asks, and a lost tick goes back', async () => {
  const { instance, hub, see } = await setUpNative(async (prepared) => {
    await prepared.json(['config', 'set', 'history.days', '150']);
    seedHistory(prepared, { 'aged 100': 100, 'aged 0': 0 });
  });
  await hub.call('window.settings', { page: 'privacy' });
  const atDays = await see(/Days to keep/);
  await atDays(640, 'click', 1, 'key', 'ctrl+a', '3', 'Escape', 'click', 4, 'key', 'Return');
  await see(/edit was cancelled/);
  await desktop.press('ctrl+a', '3', 'Return');
  await see(/Erase 1 entry/);
  await desktop.press('Escape');
  assert.equal(
    [(await hub.call('config.get', { key: 'history.days' })).value, (await hub.search('aged')).length],
    [150, 2],
  );

  const atPause = await see(/Nothing that you copy/);
  process.kill(hub.pid, 'SIGSTOP');
  await atPause(300, 'click', 1, 'key', 'Tab', 'space');
  process.kill(hub.pid, 'SIGKILL');
  await see(/The hub (stopped|is not connected)/);
  const again = await instance.connect();
  assert.is((await again.call('config.get', { key: 'privacy.paused' })).value, false);
});

test('a double click confirms nothing and takes out one copy, and "exit" finds the entry', async () => {
  const { hub, see, copy } = await setUpNative();
  await hub.call('collection.start', {});
  for (const text of ['Exit interview questions', 'Second copy', 'Third copy']) await copy(text);
  await see(/3 copies collected/);
  await (await see(/Second copy/))(669, ...doubleClick);
  await see(/2 copies collected/);
  await desktop.press('ctrl+f', 'e', 'x', 'i', 't', 'Return');
  await eventually(async () => String(await desktop.paste()) === 'Exit interview questions');
  assert.is((await hub.call('collection.list', {})).items.length, 2);

  await hub.call('retention.placeHold', { name: 'Case' });
  await hub.call('window.settings', { page: 'retention' });
  await (await see(/\bRelease\b/))(640, ...doubleClick);
  await see(/Release it/);
  assert.is((await hub.call('retention.status', {})).holds[0].releasedUtc, undefined);
});

test('a job names its failures on any screen, and asks for a password', async () => {
  const { instance, hub, see } = await setUpNative();
  await hub.call('window.settings', { page: 'web' });
  const locked = instance.file(
    'locked.pdf',
    writePdf([{ content: 'BT /Plain 12 Tf 72 700 Td (Behind the lock) Tj ET' }], 'tide'),
  );
  await hub.call('extract.documents', { path: locked }).catch(() => {});
  await (await see(/^Password/))(300, 'click', 1, 'key', 't', 'i', 'd', 'e', 'Return');
  await eventually(async () => (await hub.search('behind the lock')).length === 1, patienceMs);
});

/** Uses Save as twice, forgets both copies, and looks for them once the window has written its files and gone. */
async function assertSaveAsLeavesNoTrace({ instance, hub, see, copy }) {
  await copy('Quokkas are the first words');
  await hub.call('save.prompt', {});
  await see(/Browse/);
  await desktop.press('End', 'x', 'Escape');
  await copy('Numbats are saved');
  await hub.call('save.prompt', {});
  await see(/Browse/);
  await copy('another copy');
  await desktop.press('End', 'period', 't', 'x', 't', 'Return');
  const file = join(instance.space, 'Clipboard/Numbats are saved.txt');
  await eventually(() => existsSync(file));
  assert.is(readFileSync(file, 'utf8'), 'Numbats are saved');
  for (const { id } of await hub.search()) await hub.call('entry.forget', { id, confirm: true });
  await instance.json(['--action', 'exit-smrthub']);
  await hub.supervisor.exited;
  await eventually(async () => !(await desktop.windowTitles()).includes('SmrtHub'));
  await eventually(async () => (await run('pgrep', ['-f', instance.home])).status === 1);
  assert.equal([...instance.traces('Quokkas'), ...instance.traces('Numbats')], []);
}

test("Save as leaves no word of a copy in the web view's files", async () => {
  await assertSaveAsLeavesNoTrace(await setUpNative());
});

test("nor in the browser's profile", async () => {
  need('chromium');
  const opened = await setUp({ SMRTHUB_WINDOW_MODE: 'browser' });
  defer(() => desktop.run('wmctrl', ['-c', 'SmrtHub']));
  await assertSaveAsLeavesNoTrace(opened);
});

test.run();
