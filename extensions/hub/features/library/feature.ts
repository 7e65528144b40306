import type { HubState } from '#core/protocol/state.ts';
import type { Feature, StateChanged } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Capture } from '../capture/capture.ts';
import type { SaveClip } from '../saving/save-clip.ts';
import { actionHandlers } from './actions.ts';
import { entryHandlers } from './entries.ts';
import { createPasteQueue } from './paste-queue.ts';
import { pastingHandlers } from './pasting.ts';
import { snippetHandlers } from './snippets.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  desktop: Desktop;
  capture: Capture;
  saveClip: SaveClip;
  stateChanged: StateChanged;
}

export interface Library extends Feature<Handlers<'entry' | 'source' | 'snippet' | 'queue'>> {
  queue(): HubState['pasteQueue'];
}

/** What a user does with history and saves once they are in the archive. */
export function startLibrary(dependencies: Dependencies): Library {
  const pasting = pastingHandlers(dependencies);
  const queue = createPasteQueue(dependencies, pasting);
  return {
    queue: queue.state,
    handlers: {
      ...entryHandlers(dependencies),
      ...actionHandlers(dependencies),
      ...snippetHandlers(dependencies),
      ...pasting,
      ...queue.handlers,
    },
  };
}
