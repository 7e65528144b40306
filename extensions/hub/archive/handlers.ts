import { readFile } from 'node:fs/promises';
import type { Content } from '#core/clips/clip.ts';
import { sniffPicture } from '#core/clips/picture.ts';
import { HubError } from '#core/errors.ts';
import { snippetOf } from '#core/search/snippet.ts';
import type { Capture } from '../capture/capture.ts';
import { logEncounter } from '../saving/encounter-log.ts';
import type { Services } from '../services.ts';
import type { Handlers } from '../transport/handlers.ts';
import type { Archive } from './archive.ts';
import { verifyChain } from './chain.ts';
import { contentOf, requireEntry } from './entries.ts';
import { exportPage } from './export.ts';
import { importFile } from './import.ts';
import { type EntryRow, filesOf, hitOf } from './rows.ts';
import { search } from './search.ts';

export function archiveHandlers(
  { archive, settings, paths }: Services,
  capture: Capture,
): Handlers<'entry' | 'archive'> {
  const { database } = archive;
  return {
    'entry.search': ({ query, limit }) => search(database, query, limit),
    'entry.show'({ id }) {
      const row = requireEntry(database, id);
      const content = contentOf(database, row);
      const text = [content.text, content.recognisedText].filter(Boolean).join('\n\n');
      return { ...hitOf(row, snippetOf(text.slice(0, 1000), [])), text };
    },
    async 'entry.copy'({ id }) {
      const row = requireEntry(database, id);
      await capture.put({
        content: await clipboardContent(archive, row),
        source: JSON.parse(row.source),
        at: Date.now(),
      });
      return { id };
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

async function clipboardContent({ database, pictures }: Archive, row: EntryRow): Promise<Content> {
  const { text, html } = contentOf(database, row);
  const paths = filesOf(row).map(({ path }) => path);
  if (row.type === 'files') return { type: 'files', paths: row.kind === 'saved' ? paths : text.split('\n') };
  if (row.type !== 'picture') return { type: row.type, text, html: html ?? undefined };
  const bytes = paths[0] ? await readFile(paths[0]).catch(() => undefined) : pictures.read(row)?.bytes;
  const mediaType = bytes && (sniffPicture(bytes) ?? row.pictureType);
  if (!mediaType)
    throw new HubError(
      'not_found',
      "The picture's file was moved or deleted, and the archive keeps no pixels.",
    );
  return { type: 'picture', picture: { mediaType, bytes } };
}
