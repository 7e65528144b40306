import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import * as assert from 'uvu/assert';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { createOwner } from '../../../support/owner.ts';
import { defer, eventually, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('hotkeys');
const desktop = await startDesktop({ bus: true });

// Physical keys by keycode, because xdotool would remap a spare key to type a letter that the layout lacks.
const [control, shift, qwertyS, dvorakS] = ['37', '50', '39', '47'];
const chord = (key) =>
  desktop.run('xdotool', [
    'keydown',
    control,
    'keydown',
    shift,
    'key',
    key,
    'keyup',
    shift,
    'keyup',
    control,
  ]);

async function setUp() {
  const instance = createInstance(desktop.env);
  const hub = await instance.serve();
  await desktop.copy('a note');

  /** Each save gives one notice. They queue behind each other, so one more by message flushes those of the keys. */
  async function savesCausedBy(press) {
    // On Dvorak the key of S is O, which has a hotkey and a notice of its own.
    const saves = () => hub.notices().filter(({ title }) => /save/i.test(title)).length;
    const before = saves();
    await press();
    await hub.source();
    await hub.call('save.clipboard', {});
    return saves() - before - 1;
  }
  return { instance, hub, savesCausedBy };
}

test('the save hotkey writes a file, and a notification confirms it', async () => {
  const daemon = desktop.start('dunst', ['-print']);
  await eventually(async () => (await desktop.run('dunstctl', ['is-paused'])).status === 0);
  const { instance } = await setUp();
  await desktop.press('ctrl+shift+s');
  await eventually(() => instance.savedFiles().length === 1);
  assert.is(readFileSync(instance.savedFiles()[0], 'utf8'), 'a note');
  await eventually(() => /Saved to SmrtSpace.*a note\.txt/s.test(daemon.output));
});

test('it fires once under NumLock and CapsLock, and once when held', async () => {
  const { savesCausedBy } = await setUp();
  for (const lock of ['Num_Lock', 'Caps_Lock', 'Num_Lock', 'Caps_Lock']) {
    await desktop.press(lock);
    assert.is(await savesCausedBy(() => chord(qwertyS)), 1, lock);
  }
  const hold = [
    'keydown',
    control,
    'keydown',
    shift,
    'keydown',
    qwertyS,
    'sleep',
    '1.2',
    'keyup',
    qwertyS,
    'keyup',
    shift,
    'keyup',
    control,
  ];
  assert.is(await savesCausedBy(() => desktop.run('xdotool', hold)), 1);
});

test('it follows the layout while running', async () => {
  const { savesCausedBy, hub } = await setUp();
  defer(() => desktop.run('setxkbmap', ['-layout', 'us', '-variant', '', '-option', '']));
  async function assertSavesOn(key, otherKey, label) {
    for (let trip = 0; trip < 3; trip++) await hub.source();
    assert.equal(
      [await savesCausedBy(() => chord(key)), await savesCausedBy(() => chord(otherKey))],
      [1, 0],
      label,
    );
  }
  await desktop.run('setxkbmap', ['-layout', 'ru']);
  await assertSavesOn(qwertyS, dvorakS, 'Russian');
  await desktop.run('setxkbmap', ['-layout', 'us', '-variant', 'dvorak']);
  await assertSavesOn(dvorakS, qwertyS, 'Dvorak');
  await desktop.run('setxkbmap', ['-layout', 'us,us', '-variant', ',dvorak']);
  await assertSavesOn(qwertyS, dvorakS, 'first of two');
});

test('a save waits for the copy that Ctrl+C has just asked for', async () => {
  const { instance } = await setUp();
  const slowApp = await createOwner(desktop);
  await desktop.run('xdotool', ['key', '--delay', '1', 'ctrl+c', 'ctrl+shift+s']);
  await sleep(30);
  await slowApp.offer({ UTF8_STRING: 'the new clip' });
  await eventually(() => instance.savedFiles().length === 1);
  assert.is(readFileSync(instance.savedFiles()[0], 'utf8'), 'the new clip');
});

test('editing the file rebinds without a restart, and a bad edit keeps a working key', async () => {
  const { instance, hub, savesCausedBy } = await setUp();
  const file = instance.paths.config('trigger-manager', 'hotkeys-settings.json');
  assert.is(JSON.parse(readFileSync(file)).HOTKEY_EXTRACT_TEXT, 'Ctrl+Shift+O');
  writeFileSync(`${file}.new`, '{"HOTKEY_SMRTSAVE": "win+alt+F7"}');
  renameSync(`${file}.new`, file);
  await eventually(() =>
    hub.state().hotkeys.some(({ binding, status }) => binding === 'Super+Alt+F7' && status === 'registered'),
  );
  assert.equal(
    [await savesCausedBy(() => desktop.press('super+alt+F7')), await savesCausedBy(() => chord(qwertyS))],
    [1, 0],
  );
  writeFileSync(file, '{"HOTKEY_SMRTSAVE": "Ctrl+Nope"}');
  await eventually(() => hub.state().problems.join().includes('HOTKEY_SMRTSAVE in hotkeys-settings.json'));
  await eventually(async () => (await savesCausedBy(() => chord(qwertyS))) === 1);
});

test('a hotkey that another program holds is named, and the others work', async () => {
  const rival = await createOwner(desktop);
  const [controlShift, keyH] = [5, 43];
  await rival.grabKey(controlShift, keyH);
  const { instance, hub, savesCausedBy } = await setUp();
  assert.match(hub.state().problems[0], 'Another program holds Ctrl+Shift+H (HUBWINDOW_TOGGLE)');
  assert.is((await instance.cli(['doctor'])).status, 1);
  assert.is(await savesCausedBy(() => chord(qwertyS)), 1);
});

test('with no usable space the user is told, and the clip stays in history', async () => {
  const { instance, hub } = await setUp();
  renameSync(instance.space, `${instance.space}-unplugged`);
  await desktop.press('ctrl+shift+s');
  assert.match((await eventually(() => hub.notices()[0])).message, 'Mount its disk');
  assert.equal(
    (await hub.search('note')).map(({ kind }) => kind),
    ['history'],
  );
});

test.run();
