/**
 * A copy can be read only until the next one replaces it, while classifying and storing it can wait. So that work
 * is held back while copies come faster than a person makes them.
 */
export interface Bursts {
  /** Notes a new copy. */
  copied(): void;
  /** Resolves at once, unless copies are coming in a burst. */
  ended(): Promise<void>;
  /** Like `ended`, but first leaves time for a burst to show itself. */
  ruledOut(): Promise<void>;
  /** Holds nothing back until the next copy, because someone is waiting for the result. */
  release(): void;
}

const burstGapMs = 50;
const firstGapMs = 15;
const longestHoldMs = 5000;

export function watchBursts(): Bursts {
  let [lastAt, startedAt] = [Number.NEGATIVE_INFINITY, 0];
  let isReleased = false;
  const sleepers = new Set<() => void>();

  function sleep(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(wake, ms);
      function wake(): void {
        clearTimeout(timer);
        sleepers.delete(wake);
        resolve();
      }
      sleepers.add(wake);
    });
  }

  async function quiet(afterSingleCopyMs: number): Promise<void> {
    while (!isReleased && lastAt - startedAt < longestHoldMs) {
      const left = lastAt + (lastAt > startedAt ? burstGapMs : afterSingleCopyMs) - performance.now();
      if (left <= 0) break;
      await sleep(left);
    }
    // What was held back is done a step at a time, so that new copies are read in between.
    if (lastAt > startedAt) await new Promise(setImmediate);
  }

  return {
    copied() {
      const now = performance.now();
      if (now - lastAt > burstGapMs) startedAt = now;
      [lastAt, isReleased] = [now, false];
    },
    ended: () => quiet(0),
    ruledOut: () => quiet(firstGapMs),
    release() {
      isReleased = true;
      for (const wake of sleepers) wake();
    },
  };
}
