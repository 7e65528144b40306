const names: Record<string, string> = {
  ' ': 'Space',
  ArrowLeft: 'Left',
  ArrowRight: 'Right',
  ArrowUp: 'Up',
  ArrowDown: 'Down',
};
const punctuation: Record<string, string> = {
  Backquote: '`',
  Minus: '-',
  Equal: '=',
  BracketLeft: '[',
  BracketRight: ']',
  Backslash: '\\',
  Semicolon: ';',
  Quote: "'",
  Comma: ',',
  Period: '.',
  Slash: '/',
};

/** Formats a key press as a binding, such as `Ctrl+Shift+S`. */
export function chordOf(event: KeyboardEvent, superHeld = false): string {
  const modifiers = [
    event.ctrlKey && 'Ctrl',
    (event.metaKey || superHeld) && 'Super',
    event.shiftKey && 'Shift',
    event.altKey && 'Alt',
  ];
  return [...modifiers, keyOf(event)].filter(Boolean).join('+');
}

function keyOf({ key, code }: KeyboardEvent): string {
  if (names[key] || key.length > 1) return names[key] ?? key;
  if (/[a-z]/i.test(key)) return key.toUpperCase();
  // Shifted punctuation and non-Latin letters are named by the physical key.
  return /^(?:Key|Digit)(.)$/.exec(code)?.[1] ?? punctuation[code] ?? key;
}
