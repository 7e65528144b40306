import type { Collection } from '#core/protocol/state.ts';
import type { Feature, NotifyUser, OpenWindow, StateChanged } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { Capture } from '../capture/capture.ts';
import { createCollector } from './collector.ts';
import { savingHandlers } from './handlers.ts';
import { createSaveClip, type SaveClip } from './save-clip.ts';
import { createSaver, type Saver } from './saver.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  desktop: Desktop;
  capture: Capture;
  notifyUser: NotifyUser;
  stateChanged: StateChanged;
  openWindow: OpenWindow;
  resident: boolean;
}

export interface Saving extends Feature<Handlers<'save' | 'collection'>> {
  saver: Saver;
  saveClip: SaveClip;
  /** Returns the current collection, or null when not collecting. */
  collection(): Collection | null;
}

/** Turns clips into files in a space, one at a time or as a collection. */
export async function startSaving(dependencies: Dependencies): Promise<Saving> {
  const saver = createSaver(dependencies);
  const saveClip = createSaveClip({ ...dependencies, saver });
  const collector = createCollector({ ...dependencies, saveClip });
  if (dependencies.resident) await collector.resume();
  return {
    saver,
    saveClip,
    collection: collector.summary,
    handlers: { ...savingHandlers({ ...dependencies, saveClip, collector }), ...collector.handlers },
    stop: saver.drained,
  };
}
