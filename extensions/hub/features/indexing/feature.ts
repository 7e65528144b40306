import type { Feature, NotifyUser } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { acceptNewChain, verifyChain } from '../../store/archive/chain.ts';
import { completeIndex } from '../../store/archive/gram-index.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import { startMaintenance } from './maintenance.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
}

export type IndexingMethod = 'archive.verify' | 'archive.reindex';

export interface Indexing extends Feature<Pick<Handlers, IndexingMethod>> {
  /** Resolves when no background work is running. */
  settled(): Promise<unknown>;
}

/** Keeps the archive in line with the spaces and the settings, in the background and on request. */
export function startIndexing(dependencies: Dependencies): Indexing {
  const { paths, spaces, archive, logger } = dependencies;
  const { database } = archive;
  return {
    ...startMaintenance(dependencies),
    handlers: {
      'archive.verify': () => verifyChain(database),
      async 'archive.reindex'(_, context) {
        const { reindex } = await import('./reindex.ts');
        const { acceptLedgers } = await import('../../store/ledger/audit.ts');
        await archive.repair({ parsesRows: true });
        acceptNewChain(database);
        const lines = await acceptLedgers(paths, database);
        // This goes to the retention log, because compliance reports include that log.
        if (lines > 0) logger('retention-verifier').warn('ledger.changes.accepted', { lines });
        await completeIndex(database, context.signal);
        return reindex(dependencies, { spaces: spaces.list(), acceptsChanges: true }, context);
      },
    },
  };
}
