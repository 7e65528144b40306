import { dirname, isAbsolute } from 'node:path';
import { HubError } from '#core/errors.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { requireEntry } from '../../store/archive/entries.ts';
import { excerptFor } from '../../store/archive/excerpts.ts';
import { hitOf, presentFilesOf } from '../../store/archive/rows.ts';
import { clipOf, plainText } from '../../store/archive/stored-content.ts';
import type { Capture } from '../capture/capture.ts';
import { planClip } from '../saving/planner.ts';
import type { SaveClip } from '../saving/save-clip.ts';
import { openSafely } from './opening.ts';

interface Dependencies {
  archive: Archive;
  desktop: Desktop;
  capture: Capture;
  saveClip: SaveClip;
}

const previewCharacters = 12_000;

/** Previewing, saving and opening an entry. */
export function actionHandlers({
  archive,
  desktop,
  capture,
  saveClip,
}: Dependencies): Pick<Handlers, `entry.${'preview' | 'save' | 'open'}` | 'source.open'> {
  const { database } = archive;

  return {
    'entry.preview': ({ id, terms }) =>
      excerptFor(database, requireEntry(database, id), terms, previewCharacters),
    async 'entry.save'({ id }, context) {
      const clip = await clipOf(archive, requireEntry(database, id));
      const { saved, announce } = await saveClip(clip, {}, context, (inputs) => planClip(clip, inputs));
      announce();
      return saved;
    },
    async 'entry.open'({ id, what }) {
      const row = requireEntry(database, id);
      if (what === 'source') return openSafely(desktop, hitOf(row, '').source.path);
      const copied = row.type === 'files' ? plainText(archive, row).text.split('\n')[0] : undefined;
      const path = presentFilesOf(row)[0]?.path ?? copied;
      if (!path || !isAbsolute(path))
        throw new HubError('not_found', 'That entry has no file. Save it first.');
      return openSafely(desktop, what === 'folder' ? dirname(path) : path);
    },
    'source.open': () => openSafely(desktop, capture.view().sourcePath),
  };
}
