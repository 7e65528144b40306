import type { Feature } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import { settingsHandlers } from './settings.ts';
import { spaceHandlers } from './spaces.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  desktop: Desktop;
  /** Fails if a value of `localOcr.languages` names an unknown language. */
  checkLanguages(value: string): Promise<void>;
  resident: boolean;
}

/** Reads and changes the settings and the list of spaces. A resident hub also follows edits to the settings files. */
export async function startConfiguration({
  paths,
  settings,
  spaces,
  archive,
  desktop,
  checkLanguages,
  resident,
}: Dependencies): Promise<Feature<Handlers<'config' | 'history' | 'space' | 'folder'>>> {
  return {
    handlers: {
      ...settingsHandlers(settings, archive, checkLanguages),
      ...spaceHandlers(spaces, desktop, paths),
    },
    stop: resident ? await settings.watch() : undefined,
  };
}
