import type { Job } from '#core/protocol/extraction.ts';
import { methods } from '#core/protocol/methods.ts';
import { createQueue } from '../../base/async/queue.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import { errorFields } from '../../base/logs/logger.ts';
import type { Services } from '../../services.ts';
import { nextUnread } from '../../store/archive/unread.ts';
import type { Capture } from '../capture/capture.ts';
import type { Saver } from '../saving/saver.ts';
import type { LoadedExtraction } from './loaded.ts';

export interface Extraction {
  handlers: Handlers<'extract' | 'view'>;
  jobs(): Job[];
  stop(): Promise<void>;
}

type Name = keyof Handlers<'extract' | 'view'>;

// A burst of saves is over before reading begins.
const settleMs = 300;

/** All of extraction that an idle hub holds. The rest loads when it is first needed. */
export function startExtraction(
  services: Services,
  capture: Capture,
  saver: Saver,
  resident: boolean,
): Extraction {
  const { archive, settings } = services;
  const stopping = new AbortController();
  const background = createQueue();
  // What is still unread after its turn waits for the next start.
  const postponed = new Set<string>();
  let feature: LoadedExtraction | undefined;

  async function load(): Promise<LoadedExtraction> {
    const module = feature ? undefined : await import('./loaded.ts');
    stopping.signal.throwIfAborted();
    feature ??= module?.loadExtraction(services, capture, saver);
    return feature as LoadedExtraction;
  }

  function report(error: unknown): void {
    if (!stopping.signal.aborted)
      services.logger('hub').warn('extract.background.failed', errorFields(error));
  }

  async function readUnread(): Promise<void> {
    const next = (): ReturnType<typeof nextUnread> => {
      const { 'localOcr.indexSaved': saved, 'localOcr.indexHistory': history } = settings.values();
      return stopping.signal.aborted
        ? undefined
        : nextUnread(archive.database, { saved, history }, [...postponed]);
    };
    for (let row = next(); row; row = next()) {
      await (await load()).readEntry(row, stopping.signal);
      if (next()?.id === row.id) postponed.add(row.id);
    }
  }

  const timer = resident
    ? setTimeout(() => background.run(readUnread).catch(report), settleMs).unref()
    : undefined;
  const stops = [
    archive.changed.on(() => timer?.refresh()),
    settings.onChange(() => timer?.refresh()),
    capture.copied.on(({ content }) => {
      if (resident && content.type === 'picture' && settings.values()['localOcr.warmOnCopy'])
        load()
          .then(({ warm }) => warm())
          .catch(report);
    }),
  ];

  const names = Object.keys(methods).filter((name) => /^(?:extract|view)\./.test(name)) as Name[];
  const forward = (name: Name) => async (params: never, context: CallContext) =>
    (await load()).handlers[name](params, {
      ...context,
      signal: AbortSignal.any([context.signal, stopping.signal]),
    });

  return {
    handlers: Object.fromEntries(names.map((name) => [name, forward(name)])) as Handlers<'extract' | 'view'>,
    jobs: () => feature?.jobs() ?? [],
    async stop() {
      stopping.abort();
      clearTimeout(timer);
      for (const stop of stops) stop();
      await Promise.all([feature?.stop(), background.drained()]);
    },
  };
}
