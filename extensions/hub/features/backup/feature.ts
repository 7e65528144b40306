import type { Feature, NotifyUser } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Encryption } from '../encryption/feature.ts';
import type { IndexingMethod, Reindex } from '../indexing/feature.ts';
import type { ImportHandlers } from './import-handlers.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  encryption: Encryption;
  reindex: Reindex;
  desktop: Desktop;
  notifyUser: NotifyUser;
}

/** Backup and restore, and export and import. Their code is loaded on first use. */
export function startBackup(dependencies: Dependencies): Feature<Omit<Handlers<'archive'>, IndexingMethod>> {
  const { archive } = dependencies;
  const importing = async (): Promise<ImportHandlers> =>
    (await import('./import-handlers.ts')).importHandlers(dependencies);
  return {
    handlers: {
      async 'archive.export'({ after }) {
        await archive.backup.historyRestored();
        return (await import('./export.ts')).exportPage(archive, after);
      },
      'archive.import': async (params, context) => (await importing())['archive.import'](params, context),
      'archive.importHistory': async (params, context) =>
        (await importing())['archive.importHistory'](params, context),
      'archive.backup': ({ folder }, context) =>
        dependencies.encryption.betweenSwitches(async (record) =>
          (await import('./manual.ts')).writeBackup(dependencies, folder, record, context),
        ),
      'archive.restore': async (params, context) =>
        (await import('./restore.ts')).restoreBackup(dependencies, params, context),
    },
  };
}
