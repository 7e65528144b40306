import type { Binding, Modifier, namedKeys } from '#core/settings/binding.ts';
import { type Connection, request } from './connection.ts';

export interface Keymap {
  keycodeOf(key: string): number | undefined;
  maskOf(modifiers: Binding['modifiers']): number;
  /** The masks of CapsLock, NumLock and ScrollLock, which hotkeys must ignore. */
  lockMasks: number[];
  controlKeycodes: number[];
  shiftKeycodes: number[];
}

const keysyms: Record<(typeof namedKeys)[number], number> = {
  Space: 0x20,
  Enter: 0xff0d,
  Tab: 0xff09,
  Escape: 0xff1b,
  Backspace: 0xff08,
  Insert: 0xff63,
  Delete: 0xffff,
  Home: 0xff50,
  End: 0xff57,
  PageUp: 0xff55,
  PageDown: 0xff56,
  Left: 0xff51,
  Right: 0xff53,
  Up: 0xff52,
  Down: 0xff54,
  PrintScreen: 0xff61,
  Pause: 0xff13,
};
const [numLock, scrollLock, leftAlt, leftSuper, firstFunctionKey] = [0xff7f, 0xff14, 0xffe9, 0xffeb, 0xffbe];

// Each row of a US keyboard with the evdev keycode of its first key.
const usRows: [number, string][] = [
  [10, '1234567890-='],
  [24, 'QWERTYUIOP[]'],
  [38, "ASDFGHJKL;'`"],
  [51, '\\ZXCVBNM,./'],
];

/** A snapshot of the layout that is active now. */
export async function readKeymap(x: Connection): Promise<Keymap> {
  const { min_keycode: first, max_keycode: last } = x.display;
  const xkb = await x.extension('xkb');
  const [rows, modifierRows, state] = await Promise.all([
    request<number[][]>((done) => x.client.GetKeyboardMapping(first, last - first + 1, done)),
    request<number[][]>((done) => x.client.GetModifierMapping(done)),
    xkb && request<{ group: number }>((done) => xkb.GetState(xkb.UseCoreKbd, done)),
  ]);

  function maskHolding(keysym: number): number {
    const bit = modifierRows.findIndex((keycodes) =>
      keycodes.some((keycode) => rows[keycode - first]?.includes(keysym)),
    );
    return bit < 0 ? 0 : 1 << bit;
  }

  const masks: Record<Modifier, number> = {
    Shift: 1,
    Ctrl: 4,
    Alt: maskHolding(leftAlt) || 8,
    Super: maskHolding(leftSuper) || 64,
  };
  // The core map has two columns for each of the first two layouts. The active layout is tried first.
  const columns = state?.group === 1 ? [2, 3, 0, 1] : [0, 1, 2, 3];

  return {
    lockMasks: [2, maskHolding(numLock), maskHolding(scrollLock)].filter(Boolean),
    controlKeycodes: modifierRows[2] ?? [],
    shiftKeycodes: modifierRows[0] ?? [],
    maskOf: (modifiers) => modifiers.reduce((mask, modifier) => mask | masks[modifier], 0),
    keycodeOf(key) {
      const keysym = keysymOf(key);
      for (const column of columns) {
        const index = rows.findIndex((row) => row[column] === keysym);
        if (index >= 0) return first + index;
      }
      // The layout has no Latin letters, so use the key's position on a US keyboard.
      const row = key.length === 1 ? usRows.find(([, keys]) => keys.includes(key)) : undefined;
      return row && row[0] + row[1].indexOf(key);
    },
  };
}

function keysymOf(key: string): number {
  if (key.length === 1) return key.toLowerCase().charCodeAt(0);
  return keysyms[key as keyof typeof keysyms] ?? firstFunctionKey + Number(key.slice(1)) - 1;
}

const [newKeyboardEvents, mapEvents, stateEvents] = [1, 2, 4];
const symbolsAndModifiers = 0b111;
const groupState = 0x10;

/** Calls back when the layout is replaced or the user switches between loaded ones. */
export async function watchKeymap(x: Connection, changed: () => void): Promise<void> {
  const xkb = await x.extension('xkb');
  const which = newKeyboardEvents | mapEvents | stateEvents;
  const details = { stateNotify: [groupState, groupState] };
  xkb?.SelectEvents(
    xkb.UseCoreKbd,
    which,
    0,
    newKeyboardEvents,
    symbolsAndModifiers,
    symbolsAndModifiers,
    details,
  );
  x.onEvent((event) => (event.name === 'MappingNotify' || event.xkbType !== undefined) && changed());
}
