import { dirname, isAbsolute } from 'node:path';
import type { Clip } from '#core/clips/clip.ts';
import { findFileType } from '#core/detection/types.ts';
import { HubError } from '#core/errors.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { requireEntry } from '../../store/archive/entries.ts';
import { excerptFor } from '../../store/archive/excerpts.ts';
import { filesOf, hitOf } from '../../store/archive/rows.ts';
import type { Capture } from '../capture/capture.ts';
import { planClip } from '../saving/planner.ts';
import type { SaveClip } from '../saving/save-clip.ts';
import { plainText, storedContent } from './content.ts';
import type { EntryMethod } from './entries.ts';
import { openSafely } from './opening.ts';

interface Dependencies {
  archive: Archive;
  desktop: Desktop;
  capture: Capture;
  saveClip: SaveClip;
}

const previewCharacters = 12_000;

/** Copying, pasting, saving and opening an entry. */
export function actionHandlers({
  archive,
  desktop,
  capture,
  saveClip,
}: Dependencies): Omit<Handlers<'entry' | 'source'>, EntryMethod> {
  const { database } = archive;

  async function clipOf(id: string, plain = false): Promise<Clip> {
    const row = requireEntry(database, id);
    const content = plain ? plainText(archive, row) : await storedContent(archive, row);
    const type = findFileType(row.fileType ?? '');
    const detection = type && {
      typeId: type.typeId,
      group: type.group,
      extension: type.extension,
      confidence: 1,
    };
    return { content, source: JSON.parse(row.source), at: Date.now(), detection };
  }

  return {
    async 'entry.copy'({ id, plain }) {
      await capture.put(await clipOf(id, plain));
      return { id };
    },
    async 'entry.paste'({ id, plain }) {
      await capture.put(await clipOf(id, plain));
      await desktop.pasteIntoPrevious();
      return { id };
    },
    'entry.preview': ({ id, terms }) =>
      excerptFor(database, requireEntry(database, id), terms, previewCharacters),
    async 'entry.save'({ id }, context) {
      const clip = await clipOf(id);
      const { saved, announce } = await saveClip(clip, {}, context, (inputs) => planClip(clip, inputs));
      announce();
      return saved;
    },
    async 'entry.open'({ id, what }) {
      const row = requireEntry(database, id);
      if (what === 'source') return openSafely(desktop, hitOf(row, '').source.path);
      const copied = row.type === 'files' ? plainText(archive, row).text.split('\n')[0] : undefined;
      const path = filesOf(row)[0]?.path ?? copied;
      if (!path || !isAbsolute(path))
        throw new HubError('not_found', 'That entry has no file. Save it first.');
      return openSafely(desktop, what === 'folder' ? dirname(path) : path);
    },
    'source.open': () => openSafely(desktop, capture.view().sourcePath),
  };
}
