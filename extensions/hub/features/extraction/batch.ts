import { HubError } from '#core/errors.ts';
import { plural } from '#core/text/measures.ts';
import { type Extracted, extract, type Reading } from './extracted.ts';

export interface BatchFile {
  /** As the user gave it. */
  file: string;
  path: string;
  /** Why it cannot even be tried. */
  error?: unknown;
}

export interface BatchItem extends BatchFile {
  /** Fails with the reason why this file was not read. The result is closed when the next item is asked for. */
  result: Promise<Extracted>;
}

export interface BatchReading extends Omit<Reading, 'onPage'> {
  onPage?(index: number, number: number, total: number): void;
}

// The reader takes two at a time. The others keep it busy while a long file holds up their reports.
const lookAhead = 6;

/** Reads files side by side and gives them in order. */
export async function* readBatch(files: BatchFile[], reading: BatchReading): AsyncGenerator<BatchItem> {
  const limit = reading.settings.values()['localOcr.maxFilesPerRun'];
  const leaving = new AbortController();
  const signal = AbortSignal.any([reading.signal, leaving.signal]);
  const started: Promise<Extracted>[] = [];
  const discard = (result?: Promise<Extracted>): void => void result?.then(({ close }) => close(), ignore);

  async function read({ path, error }: BatchFile, index: number): Promise<Extracted> {
    if (error) throw error;
    if (index >= limit) {
      throw new HubError(
        'too_large',
        `Skipped: a run reads at most ${plural(limit, 'file')}. Raise localOcr.maxFilesPerRun (SMRTHUB_LOCAL_OCR_MAX_FILES_PER_RUN) to read more.`,
      );
    }
    return extract(
      { path },
      { ...reading, signal, onPage: (number, total) => reading.onPage?.(index, number, total) },
    );
  }

  try {
    for (const [index, file] of files.entries()) {
      for (let next = index + started.length; next < Math.min(files.length, index + lookAhead); next++) {
        started.push(read(files[next] as BatchFile, next));
        started.at(-1)?.catch(ignore);
      }
      const result = started[0] as Promise<Extracted>;
      await result.catch(ignore);
      signal.throwIfAborted();
      yield { ...file, result };
      discard(started.shift());
    }
  } finally {
    leaving.abort();
    for (const result of started) discard(result);
  }
}

function ignore(): void {}
