const modifiers = ['Ctrl', 'Super', 'Shift', 'Alt'] as const;

export type Modifier = (typeof modifiers)[number];

export interface Binding {
  modifiers: Modifier[];
  /** An upper-case letter, a digit, a punctuation mark, `F1` to `F24`, or one of `namedKeys`. */
  key: string;
}

export const namedKeys = [
  'Space',
  'Enter',
  'Tab',
  'Escape',
  'Backspace',
  'Insert',
  'Delete',
  'Home',
  'End',
  'PageUp',
  'PageDown',
  'Left',
  'Right',
  'Up',
  'Down',
  'PrintScreen',
  'Pause',
] as const;

const spellings = new Map<string, string>([
  ...[...modifiers, ...namedKeys].map((name): [string, string] => [name.toLowerCase(), name]),
  ...Object.entries({
    control: 'Ctrl',
    win: 'Super',
    windows: 'Super',
    meta: 'Super',
    cmd: 'Super',
    command: 'Super',
    option: 'Alt',
    esc: 'Escape',
    return: 'Enter',
    del: 'Delete',
    ins: 'Insert',
    print: 'PrintScreen',
    pgup: 'PageUp',
    pgdn: 'PageDown',
  }),
]);

/** Parses a key combination. Returns a string with the reason if it is invalid. */
export function parseBinding(text: string): Binding | string {
  const parts = text
    .split('+')
    .map((part) => spellings.get(part.trim().toLowerCase()) ?? part.trim().toUpperCase());
  const key = parts.pop() ?? '';
  if (parts.some((part) => !modifiers.includes(part as Modifier))) {
    return 'may have only Ctrl, Shift, Alt and Super before its key';
  }
  const standsAlone = /^(?:F(?:[1-9]|1\d|2[0-4])|PrintScreen|Pause)$/.test(key);
  if (!standsAlone && !/^[A-Z\d`\-=[\]\\;',./]$/.test(key) && !namedKeys.some((name) => name === key)) {
    return 'must end with one key, as in Ctrl+Shift+S';
  }
  if (!standsAlone && parts.every((part) => part === 'Shift')) {
    return 'needs Ctrl, Alt or Super, or it would take over ordinary typing';
  }
  return { modifiers: modifiers.filter((modifier) => parts.includes(modifier)), key };
}

const editingKeys: Record<string, string> = {
  C: 'copying',
  X: 'cutting',
  V: 'pasting',
  Z: 'undoing',
  A: 'selecting',
};

/** What every program on this platform uses a binding for, if a global hotkey would take that away. */
export function everydayUseOf({ modifiers: held, key }: Binding, platform: string): string | undefined {
  if (held.join() === 'Ctrl' && (key === 'C' || key === 'Insert')) return editingKeys.C;
  return held.join() === (platform === 'darwin' ? 'Super' : 'Ctrl') ? editingKeys[key] : undefined;
}

export function formatBinding(binding: Binding): string {
  return [...binding.modifiers, binding.key].join('+');
}
