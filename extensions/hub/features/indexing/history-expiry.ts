import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { historyLimitKeys } from '#core/settings/history.ts';
import { mebibyte } from '#core/settings/setting.ts';
import { plural } from '#core/text/measures.ts';
import { dayMs, localDate, weekMs } from '#core/text/time.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';

const gibibyte = 1024 * mebibyte;

interface Dependencies {
  settings: SettingsStore;
  archive: Archive;
  notifyUser: NotifyUser;
}

/**
 * Returns a function that applies the limits of history and resolves to the number of entries removed. While
 * history is only spared for the time being, it says so, once in each run of the hub.
 */
export function createHistoryExpiry({ settings, archive, notifyUser }: Dependencies): () => Promise<number> {
  const warned = new Map<string, unknown>();

  function warnOnce(topic: string, about: unknown, title: string, message: string): void {
    if (warned.get(topic) !== about) notifyUser({ level: 'warning', title, message });
    warned.set(topic, about);
  }

  /** History from before it had a size limit gets one that it fits into, with room to grow. */
  async function makeRoomForExisting(): Promise<void> {
    const { values, origins } = settings.resolved();
    const needed = Math.ceil(((await archive.historyBytes()) * 1.25) / gibibyte) * gibibyte;
    if (origins['history.maxBytes'] === 'default' && needed > values['history.maxBytes'])
      await settings.set('history.maxBytes', needed);
  }

  return async () => {
    // A confirmation follows its change of a setting within the same turn, and must be seen with it.
    await yieldToEventLoop();
    const { values, problems } = settings.resolved();
    if (problems.some(({ key }) => key === '*' || key.startsWith('history'))) return 0;
    if (archive.database.note('historyMaxBytes') === undefined) await makeRoomForExisting();
    let removed = 0;
    for (const key of historyLimitKeys) {
      const wanted = settings.values()[key];
      removed += await archive.expire({ key, value: archive.limits.follow(key, wanted) });
      const until = archive.limits.waiting(key, wanted)?.until;
      const spared =
        until && warned.get(key) !== wanted && (await archive.countExpiring({ key, value: wanted }));
      if (spared)
        warnOnce(
          key,
          wanted,
          'History will be erased',
          `${key} is lower than it was, which erases ${plural(spared, 'entry', 'entries')}. Nothing goes until ${localDate(until)}. Raise it to keep them.`,
        );
    }
    const lead = archive.clock.lead();
    const days = Math.round(lead / dayMs);
    if (
      lead > weekMs &&
      (await archive.countExpiring({ key: 'history.days', value: values['history.days'] - days })) > 0
    )
      warnOnce(
        'clock',
        true,
        `The date is ${plural(days, 'day')} later than it was`,
        'If the clock is wrong, put it right. Older history is kept for another week of use.',
      );
    return removed;
  };
}
