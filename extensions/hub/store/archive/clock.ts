import { dayMs, hourMs } from '#core/text/time.ts';
import type { Database } from './database.ts';

// History expires by date, so one wrong system clock could erase all of it. This module distrusts sudden
// jumps.

/** How long the hub must run after a jump of the clock before it trusts the new time. */
const trustAfterMs = 3 * hourMs;
const longestAbsenceMs = 730 * dayMs;

export interface Clock {
  /** The current time, or undefined while the clock is not trusted. */
  trustedNow(): number | undefined;
  /** The time from which a copy's age is counted. If the clock was set back, this is the last trusted time. */
  expiryStart(at: number): number;
}

export function watchClock(database: Database): Clock {
  let last: { wall: number; monotonic: number } | undefined;
  let untrustedSince: number | undefined;

  return {
    trustedNow() {
      const now = { wall: Date.now(), monotonic: performance.now() };
      const noted = database.note('clock');
      const jump = last
        ? now.wall - last.wall - (now.monotonic - last.monotonic)
        : now.wall - (noted ?? now.wall);
      if (jump < -dayMs || jump > (last ? dayMs : longestAbsenceMs)) {
        untrustedSince ??= now.monotonic;
        if (now.monotonic - untrustedSince < trustAfterMs) return undefined;
      }
      [last, untrustedSince] = [now, undefined];
      if (Math.abs(now.wall - (noted ?? 0)) > hourMs) database.setNote('clock', now.wall);
      return now.wall;
    },
    expiryStart(at) {
      const noted = database.note('clock') ?? 0;
      return Date.now() < noted - dayMs ? noted : at;
    },
  };
}
