import { HubError } from '#core/errors.ts';
import { snippetOf } from '#core/search/snippet.ts';
import type { Capture } from '../capture/capture.ts';
import { logEncounter } from '../saving/encounter-log.ts';
import type { Services } from '../services.ts';
import type { Handlers } from '../transport/handlers.ts';
import { verifyChain } from './chain.ts';
import { contentOf, requireEntry } from './entries.ts';
import { exportPage } from './export.ts';
import { importFile } from './import.ts';
import { filesOf, hitOf } from './rows.ts';
import { search } from './search.ts';

export function archiveHandlers(
  { archive, settings, paths }: Services,
  capture: Capture,
): Handlers<'archive'> & Pick<Handlers, `entry.${'search' | 'show' | 'pin' | 'forget'}`> {
  const { database } = archive;
  return {
    'entry.search': ({ query, limit, olderThan }) =>
      search(database, query, limit, olderThan ? requireEntry(database, olderThan).seq : undefined),
    'entry.show'({ id }) {
      const row = requireEntry(database, id);
      const content = contentOf(database, row);
      const text = [content.text, content.recognisedText].filter(Boolean).join('\n\n');
      return { ...hitOf(row, snippetOf(text.slice(0, 1000), [])), text };
    },
    'entry.pin'({ id, pinned }) {
      if (requireEntry(database, id).kind === 'saved')
        throw new HubError('invalid_input', 'That entry is a save, and saves never expire.');
      database.transaction('durable', () =>
        database.run('UPDATE entries SET expiresFrom = ? WHERE id = ?', pinned ? null : Date.now(), id),
      );
      archive.changed.emit();
      return hitOf(requireEntry(database, id), '');
    },
    async 'entry.forget'({ id }, context) {
      const row = requireEntry(database, id);
      capture.drop(row.identity);
      const tombstone = archive.forget(row);
      if (tombstone) await logEncounter(paths, tombstone, context);
      context.log.info('entry.forgotten', { kind: row.kind });
      return { id, forgotten: true, keptFiles: filesOf(row).map(({ path }) => path) };
    },
    'archive.export': ({ after }) => exportPage(archive, after),
    'archive.import': ({ path }, context) =>
      importFile(archive, path, settings.values()['clipboard.maxBytes'], context),
    'archive.verify': () => verifyChain(database),
  };
}
