import { HubError } from '#core/errors.ts';
import { plural } from '#core/text/measures.ts';
import { createSemaphore } from '../../base/async/semaphore.ts';
import { outOfMemory } from '../../base/process/memory-cap.ts';
import type { OcrSetup, PageCounts, ReadRequest, RenderedPage } from './messages.ts';
import { type ReaderEnd, type ReaderProcess, startReaderProcess } from './reader-process.ts';

export interface Timeout {
  seconds: number;
  /** With `page`, every page that arrives starts the clock again. */
  per: 'page' | 'document';
}

export interface ReadOptions {
  signal: AbortSignal;
  timeout: Timeout;
  /** Called once for each page, in order. */
  onPage(page: RenderedPage, number: number, total: number): void;
}

export interface Reader {
  read(request: Omit<ReadRequest, 'firstPage'>, options: ReadOptions): Promise<PageCounts>;
  /** Starts the process and loads the models ahead of a read that is likely to come. */
  warm(ocr: OcrSetup): void;
  close(): void;
}

/** `timed-out-shared`: it timed out while sharing the process with another read, which may be the one at fault. */
type Interruption = ReaderEnd | 'timed-out' | 'timed-out-shared';

const readsInFlight = 2;

/** Keeps a reader process for as long as there is work for it. */
export function createReader(priority: 'normal' | 'low', idleSeconds: () => number): Reader {
  const gate = createSemaphore(readsInFlight);
  const closing = new AbortController();
  let current: ReaderProcess | undefined;
  let idleTimer: NodeJS.Timeout | undefined;
  let lastId = 0;

  function running(): ReaderProcess {
    clearTimeout(idleTimer);
    if (!current?.isAlive()) current = startReaderProcess(priority);
    return current;
  }

  function endWhenIdle(): void {
    clearTimeout(idleTimer);
    if (current?.listeners.size === 0) idleTimer = setTimeout(current.kill, idleSeconds() * 1000).unref();
  }

  async function attempt(
    request: ReadRequest,
    { signal, timeout, onPage }: ReadOptions,
  ): Promise<PageCounts | Interruption> {
    signal.throwIfAborted();
    const { promise, resolve, reject } = Promise.withResolvers<PageCounts | Interruption>();
    const reader = running();
    const id = ++lastId;
    const startedAlone = reader.listeners.size === 0;
    const abandon = (error: unknown): void => {
      reject(error);
      reader.kill();
    };
    const cancel = (): void => abandon(signal.reason);
    const timer = setTimeout(() => {
      resolve(startedAlone && lastId === id ? 'timed-out' : 'timed-out-shared');
      reader.kill();
    }, timeout.seconds * 1000);

    signal.addEventListener('abort', cancel);
    reader.listeners.set(id, {
      ended: resolve,
      replied(reply) {
        if (reply.type === 'done') return resolve(reply.counts);
        if (reply.type === 'failed')
          return reject(new HubError(reply.failure.code, reply.failure.message, { cause: reply.cause }));
        if (timeout.per === 'page') timer.refresh();
        try {
          onPage(reply.page, request.firstPage++, reply.total);
        } catch (error) {
          abandon(error);
        }
      },
    });
    reader.send({ type: 'read', id, ...request });
    return promise.finally(() => {
      clearTimeout(timer);
      signal.removeEventListener('abort', cancel);
      reader.listeners.delete(id);
      endWhenIdle();
    });
  }

  return {
    async read(given, options) {
      const request: ReadRequest = { ...given, firstPage: 1 };
      const signal = AbortSignal.any([options.signal, closing.signal]);
      for (let alone = false; ; ) {
        const { firstPage, isFrugal } = request;
        const outcome: PageCounts | Interruption = await gate.run(alone ? readsInFlight : 1, signal, () => {
          if (isFrugal) current?.kill();
          return attempt(request, { ...options, signal });
        });
        if (typeof outcome === 'object') return outcome;
        if (outcome === 'timed-out') throw timedOut(options.timeout);
        if (outcome === 'crashed' && alone) throw crashed();
        // A page is too large only if it fills a new process by itself.
        if (outcome === 'out-of-memory' && isFrugal && request.firstPage === firstPage)
          throw new HubError(outOfMemory.code, outOfMemory.message);
        request.isFrugal ||= outcome === 'out-of-memory';
        alone ||= outcome !== 'killed';
      }
    },
    warm(ocr) {
      if (closing.signal.aborted) return;
      running().send({ type: 'warm', ocr });
      endWhenIdle();
    },
    close() {
      closing.abort();
      clearTimeout(idleTimer);
      current?.kill();
    },
  };
}

function timedOut({ seconds, per }: Timeout): HubError {
  return new HubError(
    'timed_out',
    `Reading timed out: a ${per} took more than ${plural(seconds, 'second')}. Raise localOcr.timeoutSeconds (SMRTHUB_LOCAL_OCR_TIMEOUT_SECONDS) to wait longer.`,
  );
}

function crashed(): HubError {
  return new HubError(
    'damaged',
    'The reader crashed twice on this file. It is damaged, or needs more memory than is free.',
  );
}
