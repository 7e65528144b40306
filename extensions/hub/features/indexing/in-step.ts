import type { Hit } from '#core/entries.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import { isInside } from '../../store/archive/disk-files.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';

interface Steps {
  resident: boolean;
  spaces: Catalogue;
  /** Scans the spaces. */
  catchUp(): Promise<unknown>;
  readRecords(): Promise<unknown>;
  publish(): Promise<unknown>;
  /** Why some space's records could not be written, if they could not. */
  unpublishedBecause(): string | undefined;
}

export type ServedHandlers = Omit<Handlers, 'action.run'>;

type Handler = (params: never, context: CallContext) => unknown;

/** A hub that is opened for one command watches nothing, so it scans before these. */
const readsFiles =
  /^(?:entry\.|view\.|chat\.(?:ask|attach|preview)|archive\.export|retention\.(?:preview|run|placeHold)|hub\.doctor)/;
/** A record that has just arrived must count for these. */
const readsRecords = /^retention\.(?:status|preview|run|releaseHold)$/;
/** When these return, the spaces' records must say so. */
const writesRecords = /^(?:entry\.forget|retention\.(?:releaseHold|run)|space\.(?:create|setSharing))$/;

/** Wraps the handlers that depend on the spaces' files or records, whichever feature they belong to. */
export function inStep(
  handlers: ServedHandlers,
  { resident, spaces, catchUp, readRecords, publish, unpublishedBecause }: Steps,
): ServedHandlers {
  let caughtUp: Promise<unknown> | undefined;

  function markOffline<Entry extends Hit>(hit: Entry): Entry {
    const isOffline = hit.files.some((path) => [...spaces.offlineRoots].some((root) => isInside(path, root)));
    return isOffline ? { ...hit, fileState: 'offline' } : hit;
  }

  function wrap(name: string, handler: Handler): Handler {
    const scans = !resident && readsFiles.test(name);
    if (!scans && !readsRecords.test(name) && !writesRecords.test(name)) return handler;
    return async (params, context) => {
      if (scans) caughtUp ??= catchUp();
      await (scans ? caughtUp : readsRecords.test(name) && readRecords());
      const result = await handler(params, context);
      if (writesRecords.test(name)) await publish();
      return result;
    };
  }

  const extended: ServedHandlers = {
    ...handlers,
    async 'entry.search'(params, context) {
      const found = await handlers['entry.search'](params, context);
      return { ...found, hits: found.hits.map(markOffline) };
    },
    async 'retention.placeHold'(params, context) {
      const placed = await handlers['retention.placeHold'](params, context);
      await publish();
      return {
        ...placed,
        warning: [placed.warning, unpublishedBecause()].filter(Boolean).join(' ') || undefined,
      };
    },
    'entry.show': async (params, context) => markOffline(await handlers['entry.show'](params, context)),
  };
  return Object.fromEntries(
    Object.entries<Handler>(extended).map(([name, handler]) => [name, wrap(name, handler)]),
  ) as ServedHandlers;
}
