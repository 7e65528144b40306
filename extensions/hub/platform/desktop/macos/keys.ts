import type { Binding, Modifier } from '#core/settings/binding.ts';

const modifierFlags: Record<Modifier, number> = { Super: 0x100, Shift: 0x200, Alt: 0x800, Ctrl: 0x1000 };
// A character's index here is its key code on an ANSI keyboard, as in Events.h. Spaces mark keys that we do
// not use.
const typedKeys = "ASDFHGZXCV BQWERYT123465=97-80]OU[IP LJ'K;\\,/NM.  `";
const functionKeys = [
  0x7a, 0x78, 0x63, 0x76, 0x60, 0x61, 0x62, 0x64, 0x65, 0x6d, 0x67, 0x6f, 0x69, 0x6b, 0x71, 0x6a, 0x40, 0x4f,
  0x50, 0x5a,
];
const namedKeys: Record<string, number> = {
  Enter: 0x24,
  Tab: 0x30,
  Space: 0x31,
  Backspace: 0x33,
  Escape: 0x35,
  Insert: 0x72,
  Home: 0x73,
  PageUp: 0x74,
  Delete: 0x75,
  End: 0x77,
  PageDown: 0x79,
  Left: 0x7b,
  Right: 0x7c,
  Down: 0x7d,
  Up: 0x7e,
  ...Object.fromEntries(functionKeys.map((code, index) => [`F${index + 1}`, code])),
};

/** The key that pastes, given what each key types with Command held. Without a V, it is the US keyboard's. */
export function pasteKeyCode(typed: string[]): number {
  const index = typed.findIndex((character) => character.toLowerCase() === 'v');
  return index < 0 ? typedKeys.indexOf('V') : index;
}

function keyCode(key: string): number | undefined {
  return key.length === 1 ? typedKeys.indexOf(key) : namedKeys[key];
}

/** The first two arguments of RegisterEventHotKey; null for a key that a Mac lacks. */
export function hotkeyCodes({ modifiers, key }: Binding): [key: number, modifiers: number] | null {
  const code = keyCode(key);
  return code === undefined
    ? null
    : [code, modifiers.reduce((all, modifier) => all | modifierFlags[modifier], 0)];
}
