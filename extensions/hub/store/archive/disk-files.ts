import { join, sep } from 'node:path';
import type { SavedFile } from '#core/entries.ts';
import type { Queries } from './queries.ts';

// Where each file of each save is now. This follows the disk, and the hash chain does not cover it.

export interface DiskFile {
  entryId: string;
  /** Its index in the entry's `files`. */
  part: number;
  path: string;
  /** Null for a folder. */
  bytes: number | null;
  /** Null for a folder, and for a file that has not been read. */
  sha256: string | null;
  /** A `lost` file is no longer at `path`. An `away` one is on a disk that cannot be reached. */
  state: 'present' | 'lost' | 'away';
  /** The size and times last seen at `path`. While they stay the same, the file is not read again. */
  stamp: string;
  /** The inode and its birth time, which survive a move and an edit in place. */
  fileId: string;
}

/** Lists an entry's files where they are recorded, as not yet seen. */
export function listFiles(database: Queries, entryId: string, files: SavedFile[]): void {
  unlistFiles(database, entryId);
  for (const [part, { path, bytes, sha256 }] of files.entries())
    database.run(
      'INSERT INTO diskFiles (entryId, part, path, bytes, sha256) VALUES (?, ?, ?, CAST(? AS INTEGER), ?)',
      entryId,
      part,
      path,
      bytes ?? null,
      sha256 ?? null,
    );
}

export function unlistFiles(database: Queries, entryId: string): void {
  database.run('DELETE FROM diskFiles WHERE entryId = ?', entryId);
}

export function updateDiskFile(
  database: Queries,
  { entryId, part }: Pick<DiskFile, 'entryId' | 'part'>,
  change: Partial<DiskFile>,
): void {
  const columns = Object.keys(change).map((column) => `${column} = ?`);
  const sql = `UPDATE diskFiles SET ${columns} WHERE entryId = ? AND part = ?`;
  database.run(sql, ...Object.values(change), entryId, part);
}

/** The newest save comes first. */
export function diskFilesAt(database: Queries, path: string): DiskFile[] {
  return database.all('SELECT * FROM diskFiles WHERE path = ? ORDER BY rowid DESC', path);
}

export function diskFilesOf(database: Queries, entryId: string): DiskFile[] {
  return database.all('SELECT * FROM diskFiles WHERE entryId = ? ORDER BY part', entryId);
}

/** The bounds, both exclusive, of the paths inside a folder. */
export function rangeInside(folder: string): [string, string] {
  const prefix = join(folder, sep);
  return [prefix, prefix.slice(0, -1) + String.fromCharCode(sep.charCodeAt(0) + 1)];
}

export function isInside(path: string, folder: string): boolean {
  return path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}
