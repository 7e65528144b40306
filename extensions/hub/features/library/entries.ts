import { HubError } from '#core/errors.ts';
import { fold } from '#core/search/fold.ts';
import { snippetOf } from '#core/search/snippet.ts';
import { maxTagLength, maxTags, normaliseTags } from '#core/tags.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import {
  contentOf,
  entriesWithIdentity,
  requireEntry,
  setExpiry,
  setTags,
} from '../../store/archive/entries.ts';
import { refuseIfHeld } from '../../store/archive/held-entries.ts';
import { type EntryRow, hitOf, presentFilesOf, tagsOf } from '../../store/archive/rows.ts';
import { search } from '../../store/archive/search.ts';
import { logEncounter } from '../../store/ledger/encounter-log.ts';
import type { Capture } from '../capture/capture.ts';

interface Dependencies {
  paths: Paths;
  archive: Archive;
  capture: Capture;
}

type EntryMethod = `entry.${'search' | 'show' | 'pin' | 'tag' | 'twins' | 'forget'}`;

/** Finding, pinning, tagging and forgetting entries. */
export function entryHandlers({ paths, archive, capture }: Dependencies): Pick<Handlers, EntryMethod> {
  const { database } = archive;
  const twinsOf = ({ id, identity }: EntryRow): EntryRow[] =>
    entriesWithIdentity(database, identity).filter((other) => other.id !== id && other.kind === 'saved');
  return {
    'entry.search': ({ query, limit, olderThan, sort, skip }, { signal }) => {
      const find = (): ReturnType<typeof search> =>
        search(database, query, limit, {
          sort,
          skip,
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
      if (row.name !== null && !pinned)
        throw new HubError(
          'invalid_input',
          'That entry is a snippet, and snippets never expire. Forget it instead.',
        );
      database.transaction('durable', () =>
        setExpiry(database, row, pinned ? null : archive.clock.expiryStart()),
      );
      archive.changed.emit();
      return hitOf(requireEntry(database, id), '');
    },
    'entry.tag'({ id, add, remove }) {
      const row = requireEntry(database, id);
      const removed = normaliseTags(remove).map(fold);
      const tags = normaliseTags([...tagsOf(row).filter((tag) => !removed.includes(fold(tag))), ...add]);
      if (tags.length > maxTags || tags.some((tag) => tag.length > maxTagLength))
        throw new HubError(
          'too_large',
          `An entry has at most ${maxTags} tags of ${maxTagLength} characters each.`,
        );
      const tagged = database.transaction('durable', () => setTags(database, row, tags));
      archive.changed.emit();
      return hitOf(tagged, '');
    },
    'entry.twins': ({ id }) => twinsOf(requireEntry(database, id)).map((twin) => hitOf(twin, '')),
    async 'entry.forget'({ id, twins }, context) {
      await archive.backup.historyRestored();
      const row = requireEntry(database, id);
      const erased = entriesWithIdentity(database, row.identity).filter(
        (other) => twins || other.id === id || other.kind === 'history',
      );
      refuseIfHeld(paths, database, erased);
      const tombstones = archive.erase(erased);
      capture.drop(row.identity);
      for (const tombstone of tombstones) await logEncounter({ archive, paths }, tombstone, context);
      await archive.scrub();
      context.log.info('entry.forgotten', { kind: row.kind });
      return {
        id,
        forgotten: true,
        keptFiles: erased.flatMap(presentFilesOf).map(({ path }) => path),
        keptTwins: twinsOf(row).map((twin) => hitOf(twin, '')),
      };
    },
  };
}
