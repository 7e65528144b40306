import { dayMs } from '#core/text/time.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';

// A `history.days` that disappears stays in force this long, because the shorter default would delete
// history.

const graceMs = 7 * dayMs;

/** The number of days for which history is kept, or undefined while that setting cannot be read. */
export function keptDays({
  settings,
  archive: { database },
  notifyUser,
}: {
  settings: SettingsStore;
  archive: Archive;
  notifyUser: NotifyUser;
}): number | undefined {
  const { values, origins, problems } = settings.resolved();
  if (problems.some(({ key }) => key === '*' || key.startsWith('history'))) return undefined;
  const days = values['history.days'];
  const [before = 0, lostAt = 0] = [database.note('historyDays'), database.note('historyDaysLostAt')];
  const isSet = origins['history.days'] !== 'default';

  // The setting has vanished: its file was deleted, or it came from a variable that only one shell has.
  if (!isSet && before > days && (!lostAt || Date.now() - lostAt < graceMs)) {
    if (lostAt) return before;
    database.setNote('historyDaysLostAt', Date.now());
    notifyUser({
      level: 'error',
      title: 'history.days is no longer set',
      message: `It was ${before}. Unless you set it again, history older than ${days} days will be deleted in a week.`,
    });
    return before;
  }
  if (before !== (isSet ? days : 0)) database.setNote('historyDays', isSet ? days : 0);
  if (lostAt) database.setNote('historyDaysLostAt', 0);
  return days;
}
