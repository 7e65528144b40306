import type { Job } from '#core/protocol/extraction.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Services } from '../../services.ts';
import type { EntryRow } from '../../store/archive/rows.ts';
import type { Capture } from '../capture/capture.ts';
import type { Saver } from '../saving/saver.ts';
import { readEntry } from './background.ts';
import { createReader } from './client.ts';
import { createDrops } from './drops.ts';
import { extractHandlers } from './handlers.ts';
import { createJobs } from './jobs.ts';
import { modelsFor } from './languages/installed.ts';
import { createStore } from './structured/store.ts';
import { viewingHandlers } from './viewing.ts';
import type { Workshop } from './workshop.ts';

export interface LoadedExtraction {
  handlers: Handlers<'extract' | 'view'>;
  jobs(): Job[];
  warm(): void;
  readEntry(row: EntryRow, signal: AbortSignal): Promise<void>;
  stop(): Promise<unknown>;
}

export function loadExtraction(services: Services, capture: Capture, saver: Saver): LoadedExtraction {
  const { paths, settings } = services;
  const idleSeconds = (): number => settings.values()['localOcr.idleSeconds'];
  const workshop: Workshop = {
    ...services,
    capture,
    quickReader: createReader('normal', idleSeconds),
    bulkReader: createReader('low', idleSeconds),
    jobs: createJobs(services.stateChanged),
    store: createStore(services, saver),
  };
  const viewingReader = createReader('normal', idleSeconds);
  const drops = createDrops(services);
  return {
    handlers: {
      ...extractHandlers(workshop),
      ...viewingHandlers(workshop, viewingReader),
      'extract.receive': drops.receive,
    },
    jobs: workshop.jobs.list,
    warm: () => workshop.quickReader.warm(modelsFor(paths, settings.values()['localOcr.languages'])),
    readEntry: (row, signal) => readEntry(workshop, row, signal),
    stop() {
      workshop.jobs.cancel();
      workshop.quickReader.close();
      workshop.bulkReader.close();
      viewingReader.close();
      return workshop.jobs.settled().then(drops.clear);
    },
  };
}
