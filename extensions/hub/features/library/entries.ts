import { HubError } from '#core/errors.ts';
import { snippetOf } from '#core/search/snippet.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Services } from '../../services.ts';
import { acceptNewChain, verifyChain } from '../../store/archive/chain.ts';
import { contentOf, entriesWithIdentity, requireEntry, setExpiry } from '../../store/archive/entries.ts';
import { completeIndex } from '../../store/archive/gram-index.ts';
import { refuseIfHeld } from '../../store/archive/held-entries.ts';
import { filesOf, hitOf } from '../../store/archive/rows.ts';
import { search } from '../../store/archive/search.ts';
import { logEncounter } from '../../store/ledger/encounter-log.ts';
import { exportPage } from '../backup/export.ts';
import { importFile } from '../backup/import.ts';
import type { Capture } from '../capture/capture.ts';

export function archiveHandlers(
  services: Services,
  capture: Capture,
): Handlers<'archive'> & Pick<Handlers, `entry.${'search' | 'show' | 'pin' | 'forget'}`> {
  const { archive, settings, paths, spaces } = services;
  const { database } = archive;
  return {
    'entry.search': ({ query, limit, olderThan }, { signal }) => {
      const find = (): ReturnType<typeof search> =>
        search(database, query, limit, {
          below: olderThan ? requireEntry(database, olderThan).seq : undefined,
          signal,
        });
      return find().catch((error: unknown) => {
        // Damage within a row gets past SQLite, and shows as JSON that does not parse.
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
      await archive.backup.givenBack();
      const row = requireEntry(database, id);
      const withTwin = entriesWithIdentity(database, row.identity).filter(
        (other) => other.id === id || other.kind === 'history',
      );
      refuseIfHeld(paths, withTwin);
      capture.drop(row.identity);
      for (const tombstone of archive.erase(withTwin)) await logEncounter(services, tombstone, context);
      await archive.scrub();
      context.log.info('entry.forgotten', { kind: row.kind });
      return { id, forgotten: true, keptFiles: filesOf(row).map(({ path }) => path) };
    },
    'archive.export': ({ after }) => archive.backup.givenBack().then(() => exportPage(archive, after)),
    'archive.import': ({ path }, context) =>
      importFile(archive, path, settings.values()['clipboard.maxBytes'], context),
    'archive.verify': () => verifyChain(database),
    'archive.backup': async ({ folder }, context) =>
      (await import('../backup/manual.ts')).writeBackup(services, folder, context),
    'archive.restore': async ({ path }, context) =>
      (await import('../backup/restore.ts')).restoreBackup(services, path, context),
    async 'archive.reindex'(_, context) {
      const { reindex } = await import('../indexing/reindex.ts');
      await archive.repair({ parsesRows: true });
      acceptNewChain(database);
      const lines = await (await import('../../store/ledger/audit.ts')).acceptLedgers(paths, database);
      // In the log that a compliance report holds.
      if (lines > 0) services.logger('retention-verifier').warn('ledger.changes.accepted', { lines });
      await completeIndex(database, context.signal);
      return reindex(services, { spaces: spaces.list(), acceptsChanges: true }, context);
    },
  };
}
