import type { Binding, Modifier } from '#core/settings/binding.ts';

const modifierFlags: Record<Modifier, number> = { Alt: 1, Ctrl: 2, Shift: 4, Super: 8 };
const noRepeat = 0x4000;
const firstFunctionKey = 0x70;
const virtualKeys: Record<string, number> = {
  Backspace: 0x08,
  Tab: 0x09,
  Enter: 0x0d,
  Pause: 0x13,
  Escape: 0x1b,
  Space: 0x20,
  PageUp: 0x21,
  PageDown: 0x22,
  End: 0x23,
  Home: 0x24,
  Left: 0x25,
  Up: 0x26,
  Right: 0x27,
  Down: 0x28,
  PrintScreen: 0x2c,
  Insert: 0x2d,
  Delete: 0x2e,
  ';': 0xba,
  '=': 0xbb,
  ',': 0xbc,
  '-': 0xbd,
  '.': 0xbe,
  '/': 0xbf,
  '`': 0xc0,
  '[': 0xdb,
  '\\': 0xdc,
  ']': 0xdd,
  "'": 0xde,
};

/** The last two arguments of RegisterHotKey. A letter's virtual key stays the same under a Russian layout. */
export function hotkeyCodes({ modifiers, key }: Binding): [modifiers: number, key: number] {
  const flags = modifiers.reduce((all, modifier) => all | modifierFlags[modifier], noRepeat);
  return [
    flags,
    virtualKeys[key] ?? (key.length > 1 ? firstFunctionKey + Number(key.slice(1)) - 1 : key.charCodeAt(0)),
  ];
}
