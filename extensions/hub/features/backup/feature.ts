import type { Feature } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { IndexingMethod } from '../indexing/feature.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
}

/** Backup and restore, and export and import as JSON Lines. Their code is loaded on first use. */
export function startBackup(dependencies: Dependencies): Feature<Omit<Handlers<'archive'>, IndexingMethod>> {
  const { settings, archive } = dependencies;
  return {
    handlers: {
      async 'archive.export'({ after }) {
        await archive.backup.historyRestored();
        return (await import('./export.ts')).exportPage(archive, after);
      },
      'archive.import': async ({ path }, context) =>
        (await import('./import.ts')).importFile(
          archive,
          path,
          settings.values()['clipboard.maxBytes'],
          context,
        ),
      'archive.backup': async ({ folder }, context) =>
        (await import('./manual.ts')).writeBackup(dependencies, folder, context),
      'archive.restore': async ({ path }, context) =>
        (await import('./restore.ts')).restoreBackup(dependencies, path, context),
    },
  };
}
