import { setTimeout as sleep } from 'node:timers/promises';
import { notPasted } from './failures.ts';

const timeoutMs = 2000;
// xterm and rxvt are not listed, because they have no key that pastes the clipboard.
const terminals =
  /terminal|konsole|alacritty|kitty|tilix|terminator|wezterm|ghostty|guake|yakuake|\bkgx\b|^st\b|^foot/i;

/** A Linux terminal pastes with Ctrl+Shift+V, because Ctrl+V is a control character there. */
export function isTerminal(app: string): boolean {
  return terminals.test(app);
}

/** SmrtHub's window may be a tab of the user's own browser. */
export function isOwnTab(title: string): boolean {
  return /^SmrtHub [-–—] /.test(title);
}

/** Polls until `condition` is true. On a timeout, the paste fails with `problem` as its cause. */
export async function waitForPasteStep(
  condition: () => boolean | Promise<boolean>,
  problem: string,
): Promise<void> {
  const deadline = performance.now() + timeoutMs;
  while (!(await condition())) {
    if (performance.now() > deadline) throw notPasted(problem);
    await sleep(10);
  }
}
