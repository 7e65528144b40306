import { HubError } from '#core/errors.ts';
import type { PasteQueue } from '#core/protocol/methods/archive.ts';
import type { HubState } from '#core/protocol/state.ts';
import { createQueue } from '../../base/async/queue.ts';
import type { StateChanged } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { findEntry, requireEntry } from '../../store/archive/entries.ts';
import type { PastingHandlers } from './pasting.ts';

/** Entries to paste one after another. The queue holds only their ids, and ends with the hub. */
export function createPasteQueue(
  { archive, stateChanged }: { archive: Archive; stateChanged: StateChanged },
  pasting: PastingHandlers,
): { handlers: Handlers<'queue'>; state(): HubState['pasteQueue'] } {
  const { database } = archive;
  // Two quick presses of the key must not paste one entry twice.
  const pastes = createQueue();
  let queued: string[] = [];

  function set(ids: string[]): PasteQueue {
    queued = ids;
    stateChanged();
    return list();
  }

  /** An entry that has been forgotten since is left out. */
  function list(): PasteQueue {
    const rows = queued.flatMap((id) => findEntry(database, id) ?? []);
    return { entries: rows.map(({ id, title }) => ({ id, title })) };
  }

  archive.changed.on(() => queued.length > 0 && stateChanged('clip'));

  return {
    state() {
      const { entries } = list();
      return entries[0] ? { next: entries[0].title, length: entries.length } : null;
    },
    handlers: {
      'queue.list': list,
      'queue.set': ({ ids }) => set(ids.map((id) => requireEntry(database, id).id)),
      'queue.next': ({ paste }, context) =>
        pastes.run(async () => {
          const [id, ...rest] = list().entries.map((entry) => entry.id);
          if (!id)
            throw new HubError('not_found', 'Nothing is queued. Select several entries, and queue them.');
          await pasting[paste ? 'entry.paste' : 'entry.copy']({ id, plain: false }, context);
          return { id, ...set(rest) };
        }),
    },
  };
}
