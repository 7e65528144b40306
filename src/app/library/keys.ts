import type { LibraryState } from './library-state.ts';

const steps: Record<string, number> = { Down: 1, Up: -1, PageDown: 8, PageUp: -8 };

const stepOf = (chord: string): number | undefined => steps[chord.replace(/^Shift\+(?=Up|Down)/, '')];

export function isMove(chord: string): boolean {
  return stepOf(chord) !== undefined;
}

/** Moves the selection for an arrow or page key, and with Shift marks the rows that it passes. */
export function moveSelection(library: LibraryState, chord: string): boolean {
  const step = stepOf(chord);
  if (step === undefined) return false;
  if (chord.startsWith('Shift')) library.extendTo(library.selected() + step);
  else library.select(library.selected() + step);
  return true;
}

/** The keys that may run one of the selected row's commands, or open their list. */
export function isCommandKey(chord: string): boolean {
  return /^(?:Ctrl\+[DEGKLMOPRSU]|F2|(?:Ctrl\+)?(?:Shift\+)?Enter)$/.test(chord);
}
