import type { LibraryState } from './library-state.ts';

const steps: Record<string, number> = { Down: 1, Up: -1, PageDown: 8, PageUp: -8 };

export function isStep(chord: string): boolean {
  return Object.hasOwn(steps, chord);
}

/** Moves the selection for an arrow or page key, and with Shift marks the rows that it passes. */
export function moveSelection(library: LibraryState, chord: string): boolean {
  const step = steps[chord.replace(/^Shift\+(?=Up|Down)/, '')];
  if (typeof step !== 'number') return false;
  if (isStep(chord)) library.select(library.selected() + step);
  else library.extendTo(library.selected() + step);
  return true;
}

/** The keys that may run one of the selected row's commands, or open their list. */
export function isCommandKey(chord: string): boolean {
  return /^(?:Ctrl\+[DEGKLMOPRSU]|F2|(?:Ctrl\+)?(?:Shift\+)?Enter)$/.test(chord);
}
