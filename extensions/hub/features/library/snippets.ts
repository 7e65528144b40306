import type { TextContent } from '#core/clips/clip.ts';
import { unknownSource } from '#core/clips/source.ts';
import { HubError } from '#core/errors.ts';
import { oneLine } from '#core/text/excerpt.ts';
import { formatBytes } from '#core/text/measures.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import { type Archive, describeClip } from '../../store/archive/archive.ts';
import { deleteEntry, inheritedFrom, insertEntry, requireEntry } from '../../store/archive/entries.ts';
import { refuseIfHeld } from '../../store/archive/held-entries.ts';
import { hitOf } from '../../store/archive/rows.ts';
import { findSnippet, snippetFields } from '../../store/archive/snippets.ts';
import { clipOf } from '../../store/archive/stored-content.ts';
import { classified } from '../capture/classify.ts';

const maxSnippetBytes = 1024 * 1024;

export function snippetHandlers({ paths, archive }: { paths: Paths; archive: Archive }): Handlers<'snippet'> {
  const { database } = archive;

  async function contentOfEntry(id: string): Promise<TextContent> {
    const row = requireEntry(database, id);
    const { content } = await clipOf(archive, row, row.type === 'picture' || row.type === 'files');
    return content as TextContent;
  }

  return {
    async 'snippet.set'({ name, text, from, replace, replaces }) {
      if ((text === undefined) === (from === undefined))
        throw new HubError(
          'bad_request',
          'Give either the text of the snippet, or the entry to make it from.',
        );
      const content: TextContent = from ? await contentOfEntry(from) : { type: 'text', text: text ?? '' };
      if (!oneLine(name) || content.text.trim() === '')
        throw new HubError('invalid_input', 'A snippet needs a name and some text.');
      if (Buffer.byteLength(content.text) > maxSnippetBytes)
        throw new HubError(
          'too_large',
          `A snippet holds at most ${formatBytes(maxSnippetBytes)}. Pin the entry instead.`,
        );
      await archive.backup.historyRestored();
      const namesake = findSnippet(database, name);
      const earlier = replaces ? requireEntry(database, replaces) : replace ? namesake : undefined;
      if (earlier?.name === null) throw new HubError('invalid_input', 'That entry is not a snippet.');
      if (namesake && namesake.id !== earlier?.id)
        throw new HubError(
          'invalid_input',
          'A snippet has that name already. Choose another, or replace it.',
        );
      if (earlier) refuseIfHeld(paths, database, [earlier]);
      const described = describeClip(classified({ content, source: unknownSource, at: Date.now() }));
      const { row } = database.transaction('durable', () => {
        if (earlier) deleteEntry(database, earlier);
        return insertEntry(database, { ...described, ...inheritedFrom(earlier), ...snippetFields(name) });
      });
      archive.changed.emit();
      return hitOf(row, '');
    },
    'snippet.find'({ name }) {
      const row = findSnippet(database, name);
      if (!row)
        throw new HubError('not_found', 'No snippet has that name. Run "smrthub snippet list" to see them.');
      return hitOf(row, '');
    },
  };
}
