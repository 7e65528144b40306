import { HubError } from '#core/errors.ts';
import { snippetOf } from '#core/search/snippet.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { contentOf, entriesWithIdentity, requireEntry, setExpiry } from '../../store/archive/entries.ts';
import { refuseIfHeld } from '../../store/archive/held-entries.ts';
import { filesOf, hitOf } from '../../store/archive/rows.ts';
import { search } from '../../store/archive/search.ts';
import { logEncounter } from '../../store/ledger/encounter-log.ts';
import type { Capture } from '../capture/capture.ts';

interface Dependencies {
  paths: Paths;
  archive: Archive;
  capture: Capture;
}

export type EntryMethod = `entry.${'search' | 'show' | 'pin' | 'forget'}`;

/** Finding, pinning and forgetting entries. */
export function entryHandlers({ paths, archive, capture }: Dependencies): Pick<Handlers, EntryMethod> {
  const { database } = archive;
  return {
    'entry.search': ({ query, limit, olderThan }, { signal }) => {
      const find = (): ReturnType<typeof search> =>
        search(database, query, limit, {
          below: olderThan ? requireEntry(database, olderThan).seq : undefined,
          signal,
        });
      return find().catch((error: unknown) => {
        // SQLite does not detect corruption within a row, so it shows up here as invalid JSON.
        if (!(error instanceof SyntaxError)) throw error;
        database.replace();
        return find();
      });
    },
    'entry.show'({ id }) {
      const row = requireEntry(database, id);
      const content = contentOf(database, row);
      const text = [content.text, content.recognisedText].filter(Boolean).join('\n\n');
      return { ...hitOf(row, snippetOf(text.slice(0, 1000), [])), text };
    },
    'entry.pin'({ id, pinned }) {
      const row = requireEntry(database, id);
      if (row.kind === 'saved')
        throw new HubError('invalid_input', 'That entry is a save, and saves never expire.');
      database.transaction('durable', () => setExpiry(database, row, pinned ? null : Date.now()));
      archive.changed.emit();
      return hitOf(requireEntry(database, id), '');
    },
    async 'entry.forget'({ id }, context) {
      await archive.backup.historyRestored();
      const row = requireEntry(database, id);
      const withDuplicates = entriesWithIdentity(database, row.identity).filter(
        (other) => other.id === id || other.kind === 'history',
      );
      refuseIfHeld(paths, withDuplicates);
      capture.drop(row.identity);
      for (const tombstone of archive.erase(withDuplicates))
        await logEncounter({ archive, paths }, tombstone, context);
      await archive.scrub();
      context.log.info('entry.forgotten', { kind: row.kind });
      return { id, forgotten: true, keptFiles: filesOf(row).map(({ path }) => path) };
    },
  };
}
