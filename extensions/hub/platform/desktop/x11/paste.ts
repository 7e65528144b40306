import type { Desktop } from '../desktop.ts';
import { notPasted, noWindowToPasteInto } from '../failures.ts';
import { isOwnTab, isTerminal, waitForPasteStep } from '../pasting.ts';
import { type Connection, propertyChangeMask, request, wordsOf } from './connection.ts';
import type { Keymap } from './keymap.ts';
import { activate, classOf, isOwnWindow, listWindows } from './own-window.ts';

const remembered = 8;

/** Tracks the focus, to paste into the program that had it before SmrtHub. */
export async function createPaster(
  x: Connection,
  keymap: () => Keymap,
): Promise<Pick<Desktop, 'previousWindow' | 'pasteIntoPrevious'>> {
  const activeAtom = await x.atom('_NET_ACTIVE_WINDOW');
  const active = async (): Promise<number> =>
    wordsOf((await x.property(x.root, '_NET_ACTIVE_WINDOW'))?.data)[0] ?? 0;
  let recent: number[] = [];

  async function note(): Promise<void> {
    const window = await active();
    if (window) recent = [window, ...recent.filter((other) => other !== window)].slice(0, remembered);
  }
  x.client.ChangeWindowAttributes(x.root, { eventMask: propertyChangeMask });
  x.onEvent(({ name, wid, atom }) => {
    if (name === 'PropertyNotify' && wid === x.root && atom === activeAtom) void note();
  });
  await note();

  async function previousWindow(): Promise<string | undefined> {
    const open = await listWindows(x);
    for (const window of recent.filter((other) => open.includes(other))) {
      const title = (await x.property(window, '_NET_WM_NAME'))?.data.toString() ?? '';
      if (!(await isOwnWindow(x, window)) && !isOwnTab(title)) return String(window);
    }
    return undefined;
  }

  async function modifiersAreUp(): Promise<boolean> {
    const { keyMask } = await request<{ keyMask: number }>((done) => x.client.QueryPointer(x.root, done));
    return (keyMask & keymap().maskOf(['Ctrl', 'Shift', 'Alt', 'Super'])) === 0;
  }

  async function pasteIntoPrevious(wanted?: string): Promise<void> {
    const test = await x.extension('xtest');
    if (!test) throw notPasted('This X server cannot press keys.');
    const window = Number(wanted ?? (await previousWindow()));
    if (!(await listWindows(x)).includes(window)) throw noWindowToPasteInto(wanted);
    // Keys still held from the paste hotkey would combine with ours, or repeat in the other program.
    await waitForPasteStep(modifiersAreUp, 'A modifier key is still held down.');
    // While the last key of a hotkey is down, its grab would take our keys too.
    x.client.UngrabKeyboard(0);
    await activate(x, window);
    await waitForPasteStep(
      async () => (await active()) === window,
      'The other window did not take the focus.',
    );
    const { controlKeycodes, shiftKeycodes, keycodeOf } = keymap();
    const shift = isTerminal(await classOf(x, window)) ? shiftKeycodes[0] : undefined;
    const keys = [controlKeycodes[0], shift, keycodeOf('V')].flatMap((key) => key ?? []);
    for (const key of keys) test.FakeInput(test.KeyPress, key, 0, x.root, 0, 0);
    for (const key of keys.toReversed()) test.FakeInput(test.KeyRelease, key, 0, x.root, 0, 0);
    await x.roundTrip();
  }

  return { previousWindow, pasteIntoPrevious };
}
