import { setTimeout as sleep } from 'node:timers/promises';
import { outputOf } from '../../../base/process/programs.ts';
import { notPasted } from '../failures.ts';
import { isOwnTab, isTerminal, waitForPasteStep } from '../pasting.ts';
import type { AppWindow, Compositor } from './compositors.ts';

// Wayland does not reveal whether the paste hotkey is still held, so we allow this long for its release.
const releaseMs = 150;

export function isOwnWindow({ app, title }: AppWindow): boolean {
  // Chromium names an app window after its address.
  return /^smrthub$/i.test(app) || (title === 'SmrtHub' && app.includes('127.0.0.1')) || isOwnTab(title);
}

export async function pasteIntoPrevious(compositor: Compositor | undefined): Promise<void> {
  if (!compositor?.windows) throw notPasted('This desktop lets no program switch windows or press keys.');
  const previous = (await compositor.windows.list()).find((window) => !isOwnWindow(window));
  if (!previous) throw notPasted('No other window has been in use.');
  await sleep(releaseMs);
  await compositor.windows.focus(previous);
  await waitForPasteStep(
    async () => (await compositor.focused())?.id === previous.id,
    'The other window did not take the focus.',
  );
  const held = isTerminal(previous.app) ? ['ctrl', 'shift'] : ['ctrl'];
  // The pause gives the app time to notice the virtual keyboard that wtype has just added.
  const keys = [
    '-s',
    '50',
    ...held.flatMap((key) => ['-M', key]),
    '-k',
    'v',
    ...held.flatMap((key) => ['-m', key]),
  ];
  await outputOf('wtype', keys).catch(() => {
    throw notPasted('Pressing keys needs the wtype package.');
  });
}
