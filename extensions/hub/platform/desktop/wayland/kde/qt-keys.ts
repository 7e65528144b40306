// Key combinations as Qt numbers them, in its Qt::Key and Qt::KeyboardModifier.
import { type Binding, formatBinding, type Modifier, type namedKeys } from '#core/settings/binding.ts';

const modifierBits: Record<Modifier, number> = {
  Ctrl: 0x400_0000,
  Super: 0x1000_0000,
  Shift: 0x200_0000,
  Alt: 0x800_0000,
};
const [special, firstFunctionKey, keyMask] = [0x100_0000, 0x100_0030, 0x1ff_ffff];
const namedCodes: Record<(typeof namedKeys)[number], number> = {
  Space: 0x20,
  Escape: special,
  Tab: special + 1,
  Backspace: special + 3,
  Enter: special + 4,
  Insert: special + 6,
  Delete: special + 7,
  Pause: special + 8,
  PrintScreen: special + 9,
  Home: special + 0x10,
  End: special + 0x11,
  Left: special + 0x12,
  Up: special + 0x13,
  Right: special + 0x14,
  Down: special + 0x15,
  PageUp: special + 0x16,
  PageDown: special + 0x17,
};
const [unshifted, shifted] = ["`1234567890-=[]\\;',./", '~!@#$%^&*()_+{}|:"<>?'];

/** KWin reports Shift+1 as the character that it types, so that form, as on a US keyboard, is bound too. */
export function qtKeysOf({ modifiers, key }: Binding): number[] {
  const held = modifiers.reduce((bits, modifier) => bits | modifierBits[modifier], 0);
  if (key.length > 1)
    return [
      held | (namedCodes[key as keyof typeof namedCodes] ?? firstFunctionKey + Number(key.slice(1)) - 1),
    ];
  const typed = modifiers.includes('Shift') && shifted[unshifted.indexOf(key)];
  return [held | key.charCodeAt(0), ...(typed ? [(held & ~modifierBits.Shift) | typed.charCodeAt(0)] : [])];
}

export function describeQtKey(combination: number): string {
  const code = combination & keyMask;
  const modifiers = (Object.keys(modifierBits) as Modifier[]).filter(
    (name) => combination & modifierBits[name],
  );
  const named = Object.entries(namedCodes).find(([, known]) => known === code)?.[0];
  const isFunctionKey = code >= firstFunctionKey && code < firstFunctionKey + 35;
  const other = isFunctionKey ? `F${code - firstFunctionKey + 1}` : 'a special key';
  return formatBinding({ modifiers, key: named ?? (code < special ? String.fromCodePoint(code) : other) });
}
