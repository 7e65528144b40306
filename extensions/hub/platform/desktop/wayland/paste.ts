import { setTimeout as sleep } from 'node:timers/promises';
import { notPasted, noWindowToPasteInto } from '../failures.ts';
import { isOwnTab, isTerminal, waitForPasteStep } from '../pasting.ts';
import type { AppWindow, Compositor } from './compositor.ts';

// Where the compositor does not say whether the paste hotkey is still held, we allow this long for its release.
const releaseMs = 150;

export function isOwnWindow({ app, title }: AppWindow): boolean {
  // Chromium names an app window after its address.
  return /^smrthub$/i.test(app) || (title === 'SmrtHub' && app.includes('127.0.0.1')) || isOwnTab(title);
}

export async function previousWindow(compositor: Compositor | undefined): Promise<string | undefined> {
  return (await compositor?.windows())?.find((window) => !isOwnWindow(window))?.id;
}

export async function pasteIntoPrevious(compositor: Compositor | undefined, wanted?: string): Promise<void> {
  if (!compositor) throw notPasted('This desktop lets no program switch windows or press keys.');
  const previous = (await compositor.windows()).find((window) =>
    wanted ? window.id === wanted : !isOwnWindow(window),
  );
  if (!previous) throw noWindowToPasteInto(wanted);
  if (!compositor.modifiersAreUp) await sleep(releaseMs);
  else await waitForPasteStep(compositor.modifiersAreUp, 'A modifier key is still held down.');
  await compositor.focus(previous);
  await waitForPasteStep(
    async () => (await compositor.windows()).some(({ id, isFocused }) => isFocused && id === previous.id),
    'The other window did not take the focus.',
  );
  await compositor.pressPaste(isTerminal(previous.app));
}

/** The evdev codes of the paste keys. `keycodeOfV` is X11's code for the user's layout, which is 8 higher. */
export function pasteKeys(withShift: boolean, keycodeOfV: number | undefined): number[] {
  const [control, shift, usV] = [29, 42, 47];
  return [control, ...(withShift ? [shift] : []), keycodeOfV === undefined ? usV : keycodeOfV - 8];
}
