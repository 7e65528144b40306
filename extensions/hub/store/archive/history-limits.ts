import { type HistoryLimit, historySettings } from '#core/settings/history.ts';
import { weekMs } from '#core/text/time.ts';
import { createSignal, type Signal } from '../../base/async/signal.ts';
import type { Clock } from './clock.ts';
import type { Database } from './database.ts';

// Lowering a limit of history erases entries. Unless the user has confirmed that, the earlier limit stays in
// force for a week, so that a slip in a file or a command, or a setting that went missing, can be put right.

export interface HistoryLimits {
  /** While the value of a setting has to wait: the limit that applies instead, and until when by the system's clock. */
  waiting(key: HistoryLimit, wanted: number): { value: number; until: number } | undefined;
  /** Records the value of a setting, which starts or ends its wait. Returns the limit that applies now. */
  follow(key: HistoryLimit, wanted: number): number;
  /** Puts a value in force with no wait. */
  confirm(key: HistoryLimit, value: number): void;
  confirmed: Signal<void>;
}

type Lowered = Partial<Record<HistoryLimit, { value: number; since: number }>>;

const notes = { 'history.days': 'historyDays', 'history.maxBytes': 'historyMaxBytes' } as const;

export function historyLimits(database: Database, clock: Clock): HistoryLimits {
  const confirmed = createSignal();
  const lowered = (): Lowered => JSON.parse(database.note('lowerLimits') ?? '{}');

  function setLowered(key: HistoryLimit, change: Lowered[HistoryLimit]): void {
    if (lowered()[key]?.value !== change?.value)
      database.setNote('lowerLimits', JSON.stringify({ ...lowered(), [key]: change }));
  }

  function apply(key: HistoryLimit, value: number): void {
    if (database.note(notes[key]) !== value) database.setNote(notes[key], value);
    setLowered(key, undefined);
  }

  const waiting: HistoryLimits['waiting'] = (key, wanted) => {
    const value = database.note(notes[key]) || historySettings[key].initial;
    if (wanted >= value || !database.one('SELECT 1 FROM entries WHERE expiresFrom IS NOT NULL'))
      return undefined;
    const known = lowered()[key];
    const left = known?.value === wanted ? known.since + weekMs - clock.now() : weekMs;
    return left > 0 ? { value, until: Date.now() + left } : undefined;
  };

  return {
    waiting,
    confirmed,
    follow(key, wanted) {
      const wait = waiting(key, wanted);
      if (wait) setLowered(key, { value: wanted, since: clock.now() });
      else apply(key, wanted);
      return wait?.value ?? wanted;
    },
    confirm(key, value) {
      apply(key, value);
      confirmed.emit();
    },
  };
}
