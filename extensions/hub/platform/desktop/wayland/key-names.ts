import type { Binding, Modifier } from '#core/settings/binding.ts';

// The keys whose xkbcommon names differ from ours.
const keysyms: Record<string, string> = {
  Space: 'space',
  Enter: 'Return',
  Backspace: 'BackSpace',
  PageUp: 'Page_Up',
  PageDown: 'Page_Down',
  PrintScreen: 'Print',
  '`': 'grave',
  '-': 'minus',
  '=': 'equal',
  '[': 'bracketleft',
  ']': 'bracketright',
  '\\': 'backslash',
  ';': 'semicolon',
  "'": 'apostrophe',
  ',': 'comma',
  '.': 'period',
  '/': 'slash',
};

export function keysymName(key: string): string {
  return keysyms[key] ?? (key.length === 1 ? key.toLowerCase() : key);
}

/** Formats a binding as the XDG shortcuts specification does, such as `CTRL+SHIFT+s`. */
export function portalTrigger({ modifiers, key }: Binding): string {
  const names: Record<Modifier, string> = { Ctrl: 'CTRL', Shift: 'SHIFT', Alt: 'ALT', Super: 'LOGO' };
  return [...modifiers.map((modifier) => names[modifier]), keysymName(key)].join('+');
}

/** Formats a binding as GNOME does, such as `<Control><Shift>s`. */
export function gnomeAccelerator({ modifiers, key }: Binding): string {
  return `${modifiers.map((modifier) => `<${modifier === 'Ctrl' ? 'Control' : modifier}>`).join('')}${keysymName(key)}`;
}
