import type { Binding } from '#core/settings/binding.ts';
import { hotkeyCodes } from '../formats/keys.ts';
import { user32 } from './libraries.ts';

const [shift, control, alt, down] = [0x10, 0x11, 0x12, 0x80];
const [keyToScanCode, keepKeyboardState, maxLayouts] = [0, 4, 64];

const listLayouts = user32.func('int GetKeyboardLayoutList(int room, void *layouts)');
const scanCodeOf = user32.func('uint32 MapVirtualKeyExW(uint32 code, uint32 kind, uintptr_t layout)');
const translate = user32.func(
  'int ToUnicodeEx(uint32 key, uint32 scan, const void *state, void *text, int room, uint32 flags, uintptr_t layout)',
);

/** Windows reports AltGr as Ctrl+Alt, so such a hotkey would swallow a letter like Ó in every app. */
export function typesCharacter(binding: Binding): boolean {
  const held = new Set(binding.modifiers);
  if (!held.has('Ctrl') || !held.has('Alt') || held.has('Super')) return false;
  const [, key] = hotkeyCodes(binding);
  const state = new Uint8Array(256);
  for (const modifier of held.has('Shift') ? [control, alt, shift] : [control, alt]) state[modifier] = down;
  const layouts = new BigUint64Array(maxLayouts);
  return layouts.subarray(0, listLayouts(maxLayouts, layouts)).some((layout) => {
    const text = new Uint16Array(8);
    const scanCode = scanCodeOf(key, keyToScanCode, layout);
    const count: number = translate(key, scanCode, state, text, text.length, keepKeyboardState, layout);
    // A negative count is a dead key.
    return count < 0 || (count > 0 && (text[0] ?? 0) >= 0x20);
  });
}
