import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { plural } from '#core/text/measures.ts';
import { hourMs } from '#core/text/time.ts';
import { createQueue } from '../../base/async/queue.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import { errorFields } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { hasHistoryToRestore } from '../../store/archive/backup/rebuild.ts';
import { holdReserve } from '../../store/archive/forgetting-reserve.ts';
import { compactIndex, completeIndex } from '../../store/archive/gram-index.ts';
import { relocateSavedFiles } from '../../store/archive/relocation.ts';
import { learnHolds } from '../../store/ledger/hold-changes.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Follower } from './follower.ts';
import { createHistoryExpiry } from './history-expiry.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
  follower: Follower;
  resident: boolean;
}

// History is cut to its size once a burst of copies has paused this long.
const afterCopiesMs = 300;
const restPerStep = 4;

/**
 * Expires history, and finishes work interrupted by a crash or by damage. `settled`
 * resolves when none of that is running.
 */
export function startMaintenance(dependencies: Dependencies): { settled(): Promise<unknown>; stop(): void } {
  const { archive, settings, paths, notifyUser } = dependencies;
  const { database } = archive;
  const log = dependencies.logger('hub');
  const queue = createQueue();
  let compactionsDue = 0;
  const report = (error: unknown): void => {
    if (database.isOpen()) log.error('archive.upkeep.failed', errorFields(error));
  };
  const inBackground = (task: () => unknown) => (): void => void queue.run(task).catch(report);

  const expireHistory = createHistoryExpiry(dependencies);
  const expire = inBackground(async () => {
    const removed = await expireHistory();
    if (removed > 0) log.info('history.expired', { removed });
  });

  const finishRebuild = inBackground(async () => {
    const wasRebuilt = database.hasFlag('reindex');
    if (hasHistoryToRestore(database)) {
      notifyUser({
        level: 'error',
        title: 'The archive is being rebuilt',
        message: 'Saves and recent history are back. Search will miss older history until the rest is.',
      });
      await archive.backup.historyRestored();
      archive.changed.emit();
    }
    if (!wasRebuilt) return;
    const entries = database.one<{ count: number }>('SELECT count(*) AS count FROM entries')?.count;
    const { added } = await dependencies.follower.catchUp('absences');
    database.setFlag('reindex', false);
    log.warn('archive.rebuilt', { entries, added });
    notifyUser({
      level: 'error',
      title: 'The archive was damaged',
      message: entries
        ? `It was rebuilt with ${plural(entries, 'entry', 'entries')} from the automatic backup, and ${added} more from your spaces.`
        : `It was rebuilt with ${plural(added, 'entry', 'entries')} from your spaces. If you have a backup, "smrthub restore" brings back the rest.`,
    });
  });

  /** Merging a large index takes minutes, in which searches and further erasures must not wait for it. */
  async function makeWay(stepMs: number): Promise<void> {
    await sleep(stepMs * restPerStep);
    await archive.betweenScrubs(async () => {});
  }

  const compact = inBackground(async () => {
    // If another compaction is queued, it does the work for both.
    if (--compactionsDue > 0 || !database.hasFlag('compact')) return;
    await compactIndex(database, dependencies.resident ? makeWay : undefined);
    await database.wipe();
    if (compactionsDue === 0 && !database.hasFlag('scrub')) database.setFlag('compact', false);
  });

  const finishScrub = inBackground(
    () => (database.hasFlag('scrub') || database.hasFlag('compact')) && archive.scrub(),
  );
  // The files of an older version are read whole once. This spares the first erasure the wait.
  const wipeOldFiles = inBackground(
    () => database.note('isWiped') || archive.betweenScrubs(() => archive.backup.scrub().then(database.wipe)),
  );
  const cleanUpJournal = inBackground(archive.journal.cleanUp);
  const recordHolds = inBackground(() => learnHolds(dependencies, { correlationId: randomUUID(), log }));

  function catchUp(): void {
    recordHolds();
    finishRebuild();
    // Search is correct without the backup and the full index, so a command does not wait for them.
    void archive.backup
      .update()
      .then(() => completeIndex(database))
      .catch(report);
  }

  try {
    relocateSavedFiles(database, paths);
  } catch (error) {
    report(error);
  }
  holdReserve(paths.archive);
  cleanUpJournal();
  catchUp();
  expire();
  finishScrub();
  if (dependencies.resident) wipeOldFiles();

  const timer = setInterval(() => {
    expire();
    finishScrub();
  }, hourMs).unref();
  const whenOverSize = setTimeout(expire, afterCopiesMs).unref();
  const stops = [
    database.onReplaced(catchUp),
    archive.journal.onCleanupDue(cleanUpJournal),
    settings.onChange(expire),
    archive.changed.on(() => {
      if (
        (database.note('historyBytes') ?? 0) > (database.note('historyMaxBytes') ?? Number.POSITIVE_INFINITY)
      )
        whenOverSize.refresh();
    }),
    () => clearTimeout(whenOverSize),
    archive.limits.confirmed.on(expire),
    archive.scrubbed.on(() => {
      compactionsDue++;
      compact();
    }),
    () => clearInterval(timer),
  ];
  archive.backup.failed.on((error) => log.error('archive.backup.failed', errorFields(error)));
  return {
    settled: queue.drained,
    stop() {
      for (const stop of stops) stop();
    },
  };
}
