import { HubError } from '#core/errors.ts';
import { plural } from '#core/text/measures.ts';
import { type Extracted, type ExtractOptions, extract } from './extracted.ts';

export interface BatchFile {
  /** As the user gave it. */
  file: string;
  path: string;
  /** A failure that is known before reading, such as a folder that cannot be listed. */
  error?: unknown;
}

export interface BatchItem extends BatchFile {
  /** Fails with the reason why this file was not read. The result is closed when the next item is asked for. */
  result: Promise<Extracted>;
}

export interface BatchOptions extends Omit<ExtractOptions, 'onPage'> {
  onPage?(index: number, number: number, total: number): void;
}

// The reader takes two files at a time. Queueing more keeps it busy while a long file delays the results after it.
const lookAhead = 24;

/** Reads files concurrently and yields them in order. */
export async function* readBatch(
  files: BatchFile[],
  extractOptions: BatchOptions,
): AsyncGenerator<BatchItem> {
  const limit = extractOptions.settings.values()['localOcr.maxFilesPerRun'];
  const finished = new AbortController();
  const signal = AbortSignal.any([extractOptions.signal, finished.signal]);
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
      { ...extractOptions, signal, onPage: (number, total) => extractOptions.onPage?.(index, number, total) },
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
    finished.abort();
    for (const result of started) discard(result);
  }
}

function ignore(): void {}
