import { dayMs, hourMs } from '#core/text/time.ts';
import type { Database } from './database.ts';

// History expires by date, so one wrong system clock could erase all of it. This module distrusts sudden
// jumps.

/** How long the hub must run after a jump of the clock before it trusts the new time. */
const doubtMs = 3 * hourMs;
const longestAbsenceMs = 730 * dayMs;

export interface Clock {
  /** The current time, or undefined while the clock is not trusted. */
  believed(): number | undefined;
  /** The time from which a copy's age is counted. If the clock was set back, this is the last trusted time. */
  notBehind(at: number): number;
}

export function watchClock(database: Database): Clock {
  let last: { wall: number; steady: number } | undefined;
  let doubtedSince: number | undefined;

  return {
    believed() {
      const now = { wall: Date.now(), steady: performance.now() };
      const noted = database.note('clock');
      const jump = last ? now.wall - last.wall - (now.steady - last.steady) : now.wall - (noted ?? now.wall);
      if (jump < -dayMs || jump > (last ? dayMs : longestAbsenceMs)) {
        doubtedSince ??= now.steady;
        if (now.steady - doubtedSince < doubtMs) return undefined;
      }
      [last, doubtedSince] = [now, undefined];
      if (Math.abs(now.wall - (noted ?? 0)) > hourMs) database.setNote('clock', now.wall);
      return now.wall;
    },
    notBehind(at) {
      const noted = database.note('clock') ?? 0;
      return Date.now() < noted - dayMs ? noted : at;
    },
  };
}
