import { sum } from '#core/collections.ts';
import { dayMs, hourMs, weekMs } from '#core/text/time.ts';
import type { Database } from './database.ts';

// History expires by date, so one wrong system clock could erase all of it. A wrong clock cannot be told from
// a long absence, so expiry counts neither until SmrtHub has been used with the new date for a while.

/** A change of the date by more than a day between two looks at the clock. It is negative if the date went back. */
interface Jump {
  size: number;
  /** How long SmrtHub has been in use since. */
  waited: number;
}

export interface Clock {
  /** The time for expiry: the system's, less the jumps that are not believed yet. */
  now(): number;
  /** How far the system's clock is ahead of `now`. */
  lead(): number;
  /** The time from which to count the age of something made at `at`. A clock that is set back does not age it. */
  expiryStart(at?: number): number;
}

export function watchClock(database: Database): Clock {
  function lastSeen(): number | undefined {
    const latest = 'SELECT max(expiresFrom) AS at FROM entries WHERE expiresFrom IS NOT NULL';
    return database.note('clock') ?? database.one<{ at: number | null }>(latest)?.at ?? undefined;
  }

  // A time and its lead must come from one reading of the clock, which could jump between two.
  function leadAt(wall: number): number {
    const seen = lastSeen();
    let jumps: Jump[] = JSON.parse(database.note('clockJumps') ?? '[]');
    if (seen === undefined || Math.abs(wall - seen) > hourMs) {
      jumps = afterStep(jumps, wall - (seen ?? wall));
      database.transaction('quick', () => {
        database.setNote('clock', wall);
        database.setNote('clockJumps', JSON.stringify(jumps));
      });
    }
    return sum(jumps, ({ size }) => size);
  }

  return {
    lead: () => leadAt(Date.now()),
    now() {
      const wall = Date.now();
      return wall - leadAt(wall);
    },
    expiryStart(at) {
      const wall = Date.now();
      return (at ?? wall) - Math.min(0, leadAt(wall));
    },
  };
}

function afterStep(earlier: Jump[], step: number): Jump[] {
  // However long the step was, it is no proof of more than a day's use.
  const used = Math.max(0, Math.min(step, dayMs));
  const jumps = earlier.map(({ size, waited }) => ({ size, waited: waited + used }));
  let rest = Math.abs(step) > dayMs ? step : 0;
  // A jump the other way is the clock being put right, and undoes the latest jumps.
  for (const jump of jumps.toReversed().filter(({ size }) => size * rest < 0)) {
    const undone = Math.sign(rest) * Math.min(Math.abs(rest), Math.abs(jump.size));
    jump.size += undone;
    rest -= undone;
  }
  if (Math.abs(rest) > dayMs) jumps.push({ size: rest, waited: 0 });
  // A jump back is never believed, because history would then seem old once the clock is put right.
  return jumps.filter(({ size, waited }) => size < 0 || waited < Math.min(size, weekMs));
}
