import type { Connection } from './connection.ts';
import type { Keymap } from './keymap.ts';

export interface PendingCopy {
  arrived(): void;
  wait(): Promise<void>;
}

// Long enough for a busy browser; it is spent in full only when Ctrl+C copied nothing.
const copyDelayMs = 700;

/**
 * A hotkey can reach the hub before the focused app has acted on the Ctrl+C just ahead of it. This notes the
 * time of the last copy or cut shortcut, and nothing about any other key, so that a save can wait for it.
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
