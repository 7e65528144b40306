import type { ReindexReport } from '#core/protocol/methods/archive.ts';
import { createPacer } from '../../base/async/pacer.ts';
import type { Feature, NotifyUser, StateChanged } from '../../base/feature.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import { errorFields, type LoggerFactory } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { acceptNewChain, verifyChain } from '../../store/archive/chain.ts';
import { completeIndex } from '../../store/archive/gram-index.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { FollowContext } from './context.ts';
import { createFollower } from './follower.ts';
import { inStep, type ServedHandlers } from './in-step.ts';
import { startMaintenance } from './maintenance.ts';
import { createPresence } from './presence.ts';
import { createSpaceRecords } from './records/sync.ts';
import type { ReindexOptions } from './reindex.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
  stateChanged: StateChanged;
  resident: boolean;
}

export type IndexingMethod = 'archive.verify' | 'archive.reindex';

export type Reindex = (options: ReindexOptions, context: CallContext) => Promise<ReindexReport>;

export interface Indexing extends Feature<Pick<Handlers, IndexingMethod>> {
  reindex: Reindex;
  /** Makes the methods that depend on the spaces' files or records wait for them. */
  inStep(handlers: ServedHandlers): ServedHandlers;
  /** Resolves when no background work is running. */
  settled(): Promise<unknown>;
  /** Writes the records that are due and ends the background work. Call it after the last save. */
  close(): Promise<void>;
}

// A resident hub starts its first scan once it has had time to answer.
const firstScanMs = 300;

/** Keeps the archive in line with the spaces and the settings, in the background and on request. */
export function startIndexing(dependencies: Dependencies): Indexing {
  const { paths, spaces, archive, logger, notifyUser, stateChanged, resident } = dependencies;
  const { database } = archive;
  const log = logger('hub');
  const closing = new AbortController();
  const presence = createPresence(dependencies);
  const context: FollowContext = {
    ...dependencies,
    presence,
    log,
    pace: createPacer(closing.signal, archive.journal.isSaving),
  };
  const report = (error: unknown): void => {
    if (!closing.signal.aborted) log.error('spaces.follow.failed', errorFields(error));
  };
  const records = createSpaceRecords(context, notifyUser);
  const follower = createFollower(context, records, report);
  const maintenance = startMaintenance({ ...dependencies, follower });

  const catchUp = (): Promise<unknown> => follower.catchUp('absences').catch(report);
  const publish = (): Promise<void> => records.publish().catch(report);
  const reindex: Reindex = async (options, call) =>
    (await import('./reindex.ts')).reindex(context, follower, options, call);

  function startFollowing(): () => void {
    let isPublishing = false;
    let catchingUp: NodeJS.Timeout | undefined;
    function catchUpSoon(afterMs = 0): void {
      clearTimeout(catchingUp);
      catchingUp = setTimeout(catchUp, afterMs).unref();
    }
    async function publishIfDue(): Promise<void> {
      if (isPublishing || !records.hasUnpublished()) return;
      isPublishing = true;
      await records.publish().finally(() => {
        isPublishing = false;
      });
      await publishIfDue();
    }
    const stops = [
      follower.watch(),
      spaces.onChange(() => presence.refresh().catch(report)),
      database.onReplaced(catchUpSoon),
      // The change is emitted in the middle of a save, which must not wait for this.
      archive.changed.on(() => setImmediate(() => publishIfDue().catch(report))),
      // A hold that has ended may have been keeping an entry whose file is gone.
      archive.holdsChanged.on(() => catchUpSoon(firstScanMs)),
      presence.changed.on(() => {
        stateChanged();
        archive.changed.emit();
        if (!follower.isCatchingUp()) catchUpSoon();
      }),
      () => clearTimeout(catchingUp),
    ];
    catchUpSoon(firstScanMs);
    if (database.hasFlag('announce-records')) {
      notifyUser({
        level: 'info',
        title: 'Spaces now carry their sources',
        message:
          "Each space's folder gets hidden records of its saves' titles and addresses, for your other machines. Whoever shares the folder can read them. You can turn this off in Settings, under Spaces.",
      });
      database.setFlag('announce-records', false);
    }
    return () => {
      for (const stop of stops) stop();
    };
  }

  const stopFollowing = resident ? startFollowing() : undefined;
  return {
    reindex,
    inStep: (handlers) =>
      inStep(handlers, {
        resident,
        spaces,
        catchUp,
        publish,
        unpublishedBecause: records.failure,
        readRecords: () => follower.readRecords().catch(report),
      }),
    settled: maintenance.settled,
    checks: () => [records.check()],
    stop() {
      stopFollowing?.();
      maintenance.stop();
    },
    async close() {
      if (!resident) await maintenance.settled();
      if (!resident && records.hasUnpublished()) await publish();
      closing.abort();
      await Promise.all([follower.settled(), records.settled()]);
    },
    handlers: {
      'archive.verify': () => verifyChain(database),
      async 'archive.reindex'(_, call) {
        const { acceptLedgers } = await import('../../store/ledger/audit.ts');
        await archive.repair({ parsesRows: true });
        acceptNewChain(database);
        const lines = await acceptLedgers(paths, database);
        // This goes to the retention log, because compliance reports include that log.
        if (lines > 0) logger('retention-verifier').warn('ledger.changes.accepted', { lines });
        await completeIndex(database, call.signal);
        return reindex({ acceptsChanges: true }, call);
      },
    },
  };
}
