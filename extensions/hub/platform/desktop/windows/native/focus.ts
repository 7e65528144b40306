import koffi from 'koffi';
import type { Position } from '#core/protocol/window.ts';
import { noWindowToPasteInto } from '../../failures.ts';
import type { Pointer } from '../../native/memory.ts';
import { isOwnTab, waitForPasteStep } from '../../pasting.ts';
import { user32 } from './libraries.ts';
import { foregroundWindow, programOf, titleOf } from './programs.ts';

const keys = {
  shift: 0x10,
  control: 0x11,
  alt: 0x12,
  leftWindows: 0x5b,
  rightWindows: 0x5c,
  v: 0x56,
  unassigned: 0xe8,
};
const [keyUp, nextWindow, extendedStyle, cloaked, restore] = [2, 2, -20, 14, 9];
const [topMostStyle, toolWindowStyle] = [0x8, 0x80];
const [topMost, notTopMost, keepBoundsAndFocus] = [-1, -2, 0x13];

const topWindow = user32.func('void *GetTopWindow(void *parent)');
const relatedWindow = user32.func('void *GetWindow(void *window, uint32 relation)');
const isVisible = user32.func('int IsWindowVisible(void *window)');
const isMinimised = user32.func('int IsIconic(void *window)');
const styleOf = user32.func('int32 GetWindowLongW(void *window, int index)');
const showWindow = user32.func('int ShowWindowAsync(void *window, int command)');
const setForeground = user32.func('int SetForegroundWindow(void *window)');
const setPosition = user32.func(
  'int SetWindowPos(void *window, intptr_t after, int x, int y, int width, int height, uint32 flags)',
);
const cursorPosition = user32.func('int GetCursorPos(int32 *point)');
const keyState = user32.func('int16 GetAsyncKeyState(int key)');
const scanCodeOf = user32.func('uint32 MapVirtualKeyW(uint32 code, uint32 kind)');
const keyEvent = user32.func('void keybd_event(uint8 key, uint8 scan, uint32 flags, uintptr_t extra)');
const attribute = koffi
  .load('dwmapi.dll')
  .func('int32 DwmGetWindowAttribute(void *window, uint32 attribute, uint32 *value, uint32 bytes)');

/** The windows that Alt+Tab would show, from front to back. */
function appWindows(): Pointer[] {
  const all = new Set<Pointer>();
  // The z-order can change during the loop, which could make it revisit a window forever.
  for (
    let window: Pointer = topWindow(null);
    window && !all.has(window);
    window = relatedWindow(window, nextWindow)
  )
    all.add(window);
  return [...all].filter(
    (window) =>
      isVisible(window) &&
      !(styleOf(window, extendedStyle) & toolWindowStyle) &&
      !isCloaked(window) &&
      titleOf(window),
  );
}

/** A cloaked window is on another virtual desktop, or belongs to a suspended Store app. */
function isCloaked(window: Pointer): boolean {
  const value = new Uint32Array(1);
  attribute(window, cloaked, value, 4);
  return value[0] !== 0;
}

/** The title is not enough, because Explorer uses it for a folder named SmrtHub. */
function isOwnWindow(window: Pointer): boolean {
  return titleOf(window) === 'SmrtHub' && !/^explorer$/i.test(programOf(window));
}

export function ownWindow(): Pointer {
  return appWindows().find(isOwnWindow) ?? null;
}

function press(...chord: number[]): void {
  for (const key of chord) keyEvent(key, scanCodeOf(key, 0), 0, 0);
  for (const key of chord.toReversed()) keyEvent(key, scanCodeOf(key, 0), keyUp, 0);
}

export function activate(window: Pointer): void {
  if (!window) return;
  if (isMinimised(window)) showWindow(window, restore);
  if (setForeground(window)) return;
  // Windows lets only the source of the last input move the focus, so we press an unassigned key first.
  press(keys.unassigned);
  setForeground(window);
}

export function keepOwnWindowOnTop(onTop: boolean): void {
  const window = ownWindow();
  if (window) setPosition(window, onTop ? topMost : notTopMost, 0, 0, 0, 0, keepBoundsAndFocus);
}

export async function pointerPosition(): Promise<Position | undefined> {
  const point = new Int32Array(2);
  return cursorPosition(point) ? { x: point[0] ?? 0, y: point[1] ?? 0 } : undefined;
}

export async function previousWindow(): Promise<string | undefined> {
  const others = appWindows().filter((window) => !isOwnWindow(window) && !isOwnTab(titleOf(window)));
  // An always-on-top window is in front even when it was not in use, so it counts only if it has the focus.
  const previous =
    others.find((window) => window === foregroundWindow()) ??
    others.find((window) => !(styleOf(window, extendedStyle) & topMostStyle));
  return previous?.toString();
}

export async function pasteIntoPrevious(wanted?: string): Promise<void> {
  const id = wanted ?? (await previousWindow());
  const previous = appWindows().find((window) => window?.toString() === id);
  if (!previous) throw noWindowToPasteInto(wanted);
  const modifiers = [keys.shift, keys.control, keys.alt, keys.leftWindows, keys.rightWindows];
  await waitForPasteStep(
    () => modifiers.every((key) => keyState(key) >= 0),
    'A modifier key is still held down.',
  );
  activate(previous);
  await waitForPasteStep(() => foregroundWindow() === previous, 'The other window did not take the focus.');
  press(keys.control, keys.v);
}
