import type { Connection } from './connection.ts';
import type { Keymap } from './keymap.ts';

export interface PendingCopy {
  arrived(): void;
  wait(): Promise<void>;
}

// This is long enough for a busy browser. The full wait happens only when Ctrl+C copied nothing.
const copyDelayMs = 700;

/**
 * A hotkey can reach the hub before the focused app has handled the Ctrl+C pressed just before it. This
 * records the time of the last copy or cut shortcut, and nothing about other keys, so that a save can wait
 * for the copy.
 */
export async function watchPendingCopy(x: Connection, keymap: () => Keymap): Promise<PendingCopy> {
  const controlsDown = new Set<number>();
  const waiting = new Set<() => void>();
  let expectedUntil = 0;

  const input = await x.extension('xinput');
  input?.XISelectEvents(x.root, { deviceId: input.AllMasterDevices, mask: ['RawKeyPress', 'RawKeyRelease'] });
  x.onEvent(({ name, detail: keycode }) => {
    if (name === 'XIRawKeyRelease') controlsDown.delete(keycode);
    if (name !== 'XIRawKeyPress') return;
    if (keymap().controlKeycodes.includes(keycode)) controlsDown.add(keycode);
    else if (
      controlsDown.size > 0 &&
      ['C', 'X', 'Insert'].some((key) => keymap().keycodeOf(key) === keycode)
    ) {
      expectedUntil = performance.now() + copyDelayMs;
    }
  });

  return {
    arrived() {
      expectedUntil = 0;
      for (const resume of waiting) resume();
    },
    async wait() {
      await x.roundTrip();
      const remaining = expectedUntil - performance.now();
      if (remaining <= 0) return;
      const { promise, resolve } = Promise.withResolvers<void>();
      const timer = setTimeout(resolve, remaining);
      waiting.add(resolve);
      await promise;
      waiting.delete(resolve);
      clearTimeout(timer);
    },
  };
}
