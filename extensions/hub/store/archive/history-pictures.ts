import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Picture } from '#core/clips/clip.ts';
import { makePrivateFolder } from '../../base/paths.ts';
import type { EntryRow } from './rows.ts';

/** Stores each picture in history as a file named by the entry's identity. The database holds no pixels. */
export interface HistoryPictures {
  write(identity: string, picture: Picture): void;
  read(row: EntryRow): Picture | undefined;
  sizeOf(row: Pick<EntryRow, 'identity' | 'pictureType'>): number;
  remove(identity: string): void;
  identities(): string[];
}

export function historyPictures(folder: string, onWritten: (bytes: number) => void): HistoryPictures {
  return {
    write(identity, { bytes }) {
      // The file is already complete, and a crash while rewriting it would corrupt it.
      if (statSync(join(folder, identity), { throwIfNoEntry: false })?.size === bytes.length) return;
      makePrivateFolder(folder);
      try {
        writeFileSync(join(folder, identity), bytes, { mode: 0o600 });
        onWritten(bytes.length);
      } catch (error) {
        rmSync(join(folder, identity), { force: true });
        throw error;
      }
    },
    sizeOf: ({ identity, pictureType }) =>
      (pictureType && statSync(join(folder, identity), { throwIfNoEntry: false })?.size) ?? 0,
    read({ identity, pictureType }) {
      const path = join(folder, identity);
      return pictureType && existsSync(path)
        ? { mediaType: pictureType, bytes: readFileSync(path) }
        : undefined;
    },
    remove: (identity) => rmSync(join(folder, identity), { force: true }),
    identities: () => (existsSync(folder) ? readdirSync(folder) : []),
  };
}
