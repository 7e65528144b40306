import type { Job } from '#core/protocol/extraction.ts';
import { createQueue } from '../../base/async/queue.ts';
import type { Feature } from '../../base/feature.ts';
import { clearTemporaryFiles } from '../../base/fs/temporary.ts';
import type { Handlers } from '../../base/handlers.ts';
import { lazyHandlers } from '../../base/lazy-handlers.ts';
import { errorFields } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import { findEntry } from '../../store/archive/entries.ts';
import { nextToExtract, queueNewFormats } from '../../store/archive/extraction-queue.ts';
import type { EntryRow } from '../../store/archive/rows.ts';
import type { ExtractionDependencies, LoadedExtraction } from './loaded.ts';

export interface Extraction extends Feature<Handlers<'extract' | 'view'>> {
  jobs(): Job[];
}

// Background reading waits until a burst of saves is over.
const debounceMs = 300;
// Saves in these formats may be older than their readers.
const laterFormats = 'xlsx xlsm pptx docm odt ods odp rtf epub eml heic heif avif'.split(' ');

/** Reads text from pictures and documents. An idle hub holds only this file; the rest loads on first use. */
export function startExtraction(dependencies: ExtractionDependencies & { resident: boolean }): Extraction {
  const { archive, settings, capture, logger, resident } = dependencies;
  const stopping = new AbortController();
  const background = createQueue();
  // Entries that could not be read. They are tried again at the next start.
  const postponed = new Map<string, string>();
  let feature: LoadedExtraction | undefined;

  // This is done at the start too, for what a crash left.
  const clearDropped = (): void => clearTemporaryFiles(dependencies.paths);
  clearDropped();

  async function load(): Promise<LoadedExtraction> {
    const module = feature ? undefined : await import('./loaded.ts');
    stopping.signal.throwIfAborted();
    feature ??= module?.loadExtraction(dependencies);
    return feature as LoadedExtraction;
  }

  function logFailure(error: unknown): void {
    if (!stopping.signal.aborted) logger('hub').warn('extract.background.failed', errorFields(error));
  }

  async function readUnread(): Promise<void> {
    if (!stopping.signal.aborted) queueNewFormats(archive.database, laterFormats);
    // An entry whose files have moved or changed is worth another try.
    for (const [id, places] of postponed)
      if (placesOf(findEntry(archive.database, id)) !== places) postponed.delete(id);
    const next = (): ReturnType<typeof nextToExtract> => {
      const { 'localOcr.indexSaved': saved, 'localOcr.indexHistory': history } = settings.values();
      return stopping.signal.aborted
        ? undefined
        : nextToExtract(archive.database, { saved, history }, [...postponed.keys()]);
    };
    for (let row = next(); row; row = next()) {
      await (await load()).readEntry(row, stopping.signal);
      if (next()?.id === row.id) postponed.set(row.id, placesOf(row));
    }
  }

  const timer = resident
    ? setTimeout(() => background.run(readUnread).catch(logFailure), debounceMs).unref()
    : undefined;
  const stops = [
    archive.changed.on(() => timer?.refresh()),
    settings.onChange(() => timer?.refresh()),
    capture.copied.on(({ content }) => {
      if (resident && content.type === 'picture' && settings.values()['localOcr.warmOnCopy'])
        load()
          .then(({ warm }) => warm())
          .catch(logFailure);
    }),
  ];

  const calls = lazyHandlers(['extract', 'view'], async () => (await load()).handlers);

  return {
    handlers: calls.handlers,
    jobs: () => feature?.jobs() ?? [],
    async stop() {
      stopping.abort();
      clearTimeout(timer);
      for (const stop of stops) stop();
      await Promise.all([calls.stop(), feature?.stop(), background.drained()]);
      clearDropped();
    },
  };
}

function placesOf(row: EntryRow | undefined): string {
  return `${row?.files}${row?.disk}`;
}

/** Refuses a value of `localOcr.languages` that names no language at all. One that can still be added passes. */
export async function checkLanguageSetting(paths: Paths, value: string): Promise<void> {
  (await import('./languages/installed.ts')).refuseUnknownLanguages(paths, value.split('+'));
}
