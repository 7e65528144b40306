import type { HubEvent } from '#core/protocol/state.ts';

// Each of these events replaces the previous one of its kind, so only the latest needs delivering.
const superseding: HubEvent['event'][] = ['state', 'entries-changed'];
const allowedAtOnce = 4;
const gapMs = 100;
const longestHoldMs = 1000;

export interface EventThrottle {
  send(event: HubEvent): void;
  stop(): void;
}

/**
 * Delivers events at once, but coalesces them when they come faster than a person can cause them. Repainting
 * for each copy in a burst would take the CPU time that the hub needs to read the next copy.
 */
export function throttleEvents(deliver: (event: HubEvent) => void): EventThrottle {
  const held = new Map<HubEvent['event'], HubEvent>();
  let timer: NodeJS.Timeout | undefined;
  let [lastAt, flushedAt] = [Number.NEGATIVE_INFINITY, 0];
  let inQuickSuccession = 0;

  function flush(): void {
    clearTimeout(timer);
    flushedAt = performance.now();
    for (const event of held.values()) deliver(event);
    held.clear();
  }

  return {
    send(event) {
      if (!superseding.includes(event.event)) {
        flush();
        return deliver(event);
      }
      const now = performance.now();
      inQuickSuccession = now - lastAt < gapMs ? inQuickSuccession + 1 : 1;
      lastAt = now;
      held.set(event.event, event);
      if (inQuickSuccession <= allowedAtOnce || now - flushedAt > longestHoldMs) return flush();
      clearTimeout(timer);
      timer = setTimeout(flush, gapMs);
    },
    stop: () => clearTimeout(timer),
  };
}
