export interface CopyGrace {
  /** The moment begins once the focused app is `responsive`, where the system can tell. */
  hotkeyPressed(responsive?: () => Promise<void>): void;
  copyArrived(): void;
  wait(): Promise<void>;
}

const graceMs = 200;
// A copy this fresh is the one that the hotkey was pressed for.
const freshMs = 400;

/**
 * A hotkey can reach the hub before the focused app has acted on the Ctrl+C just ahead of it. Only X11 shows that
 * Ctrl+C without a key logger's rights, so elsewhere each hotkey gives a copy a moment to arrive.
 */
export function createCopyGrace(): CopyGrace {
  let arrivedAt = Number.NEGATIVE_INFINITY;
  let waiting = Promise.resolve();
  let end = (): void => {};
  return {
    hotkeyPressed(responsive = async () => {}) {
      if (performance.now() - arrivedAt < freshMs) return;
      end();
      waiting = new Promise((resolve) => {
        end = resolve;
        void responsive().then(() => setTimeout(resolve, graceMs));
      });
    },
    copyArrived() {
      arrivedAt = performance.now();
      end();
    },
    wait: () => waiting,
  };
}
