import { statSync } from 'node:fs';
import type { SavedFile } from '#core/entries.ts';
import type { Queries } from './queries.ts';

// Identifies a forgotten save's file, which stays in the space, so that reindexing does not add it again. The
// fingerprint survives a move or rename. It holds the size, the time and too little of the hash to confirm a
// guess at the content.

export function fileFingerprint({ path, bytes, sha256 = '' }: SavedFile): string | undefined {
  try {
    return [bytes, Math.floor(statSync(path).mtimeMs), sha256.slice(0, 2)].join();
  } catch {
    return undefined;
  }
}

export function markForgotten(database: Queries, files: SavedFile[]): void {
  for (const mark of files.map(fileFingerprint))
    if (mark) database.run('INSERT INTO forgottenFiles (mark) VALUES (?)', mark);
}

export function forgottenFingerprints(database: Queries): Set<string | undefined> {
  return new Set(database.all<{ mark: string }>('SELECT mark FROM forgottenFiles').map(({ mark }) => mark));
}
