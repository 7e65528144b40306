import type { Feature } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { Capture } from '../capture/capture.ts';
import type { SaveClip } from '../saving/save-clip.ts';
import { actionHandlers } from './actions.ts';
import { entryHandlers } from './entries.ts';

interface Dependencies {
  paths: Paths;
  archive: Archive;
  desktop: Desktop;
  capture: Capture;
  saveClip: SaveClip;
}

/** What a user does with history and saves once they are in the archive. */
export function startLibrary(dependencies: Dependencies): Feature<Handlers<'entry' | 'source'>> {
  return { handlers: { ...entryHandlers(dependencies), ...actionHandlers(dependencies) } };
}
