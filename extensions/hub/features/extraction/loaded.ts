import type { Job } from '#core/protocol/extraction.ts';
import type { NotifyUser, StateChanged } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { EntryRow } from '../../store/archive/rows.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { Capture } from '../capture/capture.ts';
import type { SaveClip } from '../saving/save-clip.ts';
import type { Saver } from '../saving/saver.ts';
import { readEntry } from './background.ts';
import { createReader } from './client.ts';
import { createDroppedFiles } from './dropped-files.ts';
import { extractHandlers } from './handlers.ts';
import { createJobs } from './jobs.ts';
import { languageHandlers } from './languages/handlers.ts';
import { ocrSetupFor } from './languages/setup.ts';
import { createDocumentStore } from './structured/store.ts';
import { viewingHandlers } from './viewing.ts';

export interface ExtractionDependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  desktop: Desktop;
  capture: Capture;
  saver: Saver;
  saveClip: SaveClip;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
  stateChanged: StateChanged;
}

export interface LoadedExtraction {
  handlers: Handlers<'extract' | 'view'>;
  jobs(): Job[];
  warm(): void;
  readEntry(row: EntryRow, signal: AbortSignal): Promise<void>;
  stop(): Promise<unknown>;
}

export function loadExtraction(dependencies: ExtractionDependencies): LoadedExtraction {
  const { settings, spaces, saver, stateChanged } = dependencies;
  const idleSeconds = (): number => settings.values()['localOcr.idleSeconds'];
  // For snips and the clipboard, with someone waiting.
  const quickReader = createReader('normal', idleSeconds);
  // For batches and background reading. It runs at a lower priority, so that hotkeys answer throughout.
  const bulkReader = createReader('low', idleSeconds);
  const viewingReader = createReader('normal', idleSeconds);
  const jobs = createJobs(dependencies.capture, stateChanged);
  const store = createDocumentStore(spaces, saver);
  const droppedFiles = createDroppedFiles(dependencies);
  return {
    handlers: {
      ...extractHandlers({ ...dependencies, quickReader, bulkReader, jobs, store, droppedFiles }),
      ...languageHandlers({ ...dependencies, jobs }),
      ...viewingHandlers(dependencies, viewingReader),
      'extract.receive': droppedFiles.receive,
    },
    jobs: jobs.list,
    warm: () => quickReader.warm(ocrSetupFor(dependencies)),
    readEntry: (row, signal) => readEntry({ ...dependencies, bulkReader }, row, signal),
    stop() {
      jobs.cancel();
      for (const reader of [quickReader, bulkReader, viewingReader]) reader.close();
      return jobs.settled();
    },
  };
}
