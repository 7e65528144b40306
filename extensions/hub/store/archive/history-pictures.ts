import type { Picture } from '#core/clips/clip.ts';
import { hasCode } from '#core/errors.ts';
import type { ContentFolder } from '../../base/encryption/content-folder.ts';
import type { EntryRow } from './rows.ts';

/** Stores each picture in history as a file named by the entry's identity. The database holds no pixels. */
export interface HistoryPictures {
  write(identity: string, picture: Picture): void;
  read(row: EntryRow): Picture | undefined;
  sizeOf(row: Pick<EntryRow, 'identity' | 'pictureType'>): number;
  remove(identity: string): void;
  identities(): string[];
}

export function historyPictures(files: ContentFolder, onWritten: (bytes: number) => void): HistoryPictures {
  return {
    write(identity, { bytes }) {
      // The file is already complete, and a crash while rewriting it would corrupt it.
      if (files.sizeOf(identity) === bytes.length) return;
      files.write(identity, bytes);
      onWritten(bytes.length);
    },
    sizeOf: ({ identity, pictureType }) => (pictureType && files.sizeOf(identity)) ?? 0,
    read({ identity, pictureType }) {
      if (!pictureType) return undefined;
      try {
        const bytes = files.read(identity);
        return bytes && { mediaType: pictureType, bytes };
      } catch (error) {
        if (hasCode(error, 'damaged')) return undefined;
        throw error;
      }
    },
    remove: files.remove,
    identities: files.names,
  };
}
