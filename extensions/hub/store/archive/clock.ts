import { dayMs, hourMs } from '#core/text/time.ts';
import type { Database } from './database.ts';

// History expires by the calendar, so one wrong date could erase all of it.

/** How long the hub has to run with a surprising date before it believes it. */
const doubtMs = 3 * hourMs;
const longestAbsenceMs = 730 * dayMs;

export interface Clock {
  /** The time, or undefined while it is in doubt. */
  believed(): number | undefined;
  /** A copy's time for the purpose of expiry. A clock that has fallen back must not make it old. */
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
