export interface CopyGrace {
  /**
   * Starts the grace period. Where the system can tell, it first waits until the focused app is `responsive`.
   */
  hotkeyPressed(responsive?: () => Promise<void>): void;
  copyArrived(): void;
  wait(): Promise<void>;
}

const graceMs = 200;
// A copy that arrived this recently is taken to be the one that the hotkey was pressed for.
const freshMs = 400;

/**
 * A hotkey can reach the hub before the focused app has handled the Ctrl+C pressed just before it. Only X11
 * lets us see that Ctrl+C without a key logger's rights, so elsewhere each hotkey waits briefly for a copy.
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
