import { appendFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Clip } from '#core/clips/clip.ts';
import { unknownSource, withFiles } from '#core/clips/source.ts';
import { HubError } from '#core/errors.ts';
import { legalFileName } from '#core/saving/names.ts';
import { formatBytes } from '#core/text/measures.ts';
import { sha256 } from '../../base/digest.ts';
import { readHead } from '../../base/fs/file-info.ts';
import { droppedFolder } from '../../base/fs/temporary.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import { makePrivateFolder, type Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { findEntry, setRecognisedText } from '../../store/archive/entries.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import { planClip } from '../saving/planner.ts';
import type { SaveClip } from '../saving/save-clip.ts';
import { type Extracted, wholeBody } from './extracted.ts';
import { kindOf } from './file-kind.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  saveClip: SaveClip;
}

export interface DroppedFiles {
  receive: Handlers['extract.receive'];
  /** Saves a dropped picture to the space with the text read from it, so that it is found as one. Returns its new path. */
  keepIfPicture(path: string, extracted: Extracted, context: CallContext): Promise<string | undefined>;
  /** If the path is a received copy, deletes it when this entry is forgotten. */
  eraseWith(id: string, path: string): void;
}

/** A browser tells a page a dropped file's content but not its path, so the hub receives a copy of it. */
export function createDroppedFiles({ paths, settings, archive, saveClip }: Dependencies): DroppedFiles {
  const { database } = archive;
  const isReceived = (path: string): boolean => dirname(dirname(path)) === droppedFolder(paths);
  const remove = (path: string): void => rmSync(dirname(path), { recursive: true, force: true });
  const originals = new Map<string, string>();
  archive.scrubbed.on(() => {
    for (const [id, path] of originals) if (!findEntry(database, id) && originals.delete(id)) remove(path);
  });

  return {
    receive({ key, name, base64 }) {
      const { stem, extension } = legalFileName(name);
      const path = join(droppedFolder(paths), sha256(key).slice(0, 16), stem + extension);
      const limit = settings.values()['localOcr.maxFileBytes'];
      makePrivateFolder(dirname(path));
      try {
        appendFileSync(path, Buffer.from(base64, 'base64'), { mode: 0o600 });
        if (statSync(path).size <= limit) return { path };
        throw new HubError(
          'too_large',
          `The file is larger than ${formatBytes(limit)}. Raise localOcr.maxFileBytes to read it.`,
        );
      } catch (error) {
        remove(path);
        throw error;
      }
    },
    async keepIfPicture(path, extracted, context) {
      if (kindOf(await readHead(path)) !== 'picture') return undefined;
      const source = { ...withFiles(unknownSource, [path]), ...(isReceived(path) && { path: '' }) };
      const clip: Clip = { content: { type: 'files', paths: [path] }, source, at: Date.now() };
      const { saved } = await saveClip(clip, {}, context, (inputs) => planClip(clip, inputs));
      const row = findEntry(database, saved.id);
      if (row)
        database.transaction('quick', () => setRecognisedText(database, row, wholeBody(extracted, 'txt')));
      if (isReceived(path)) remove(path);
      return saved.files[0];
    },
    eraseWith(id, path) {
      if (isReceived(path)) originals.set(id, path);
    },
  };
}
