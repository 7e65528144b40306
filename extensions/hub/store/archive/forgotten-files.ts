import { statSync } from 'node:fs';
import type { SavedFile } from '#core/entries.ts';
import type { Queries } from './queries.ts';

// A forgotten save's files stay in the space, and indexing the space must not bring it back. What is kept of each
// file is its size and time, with too little of its hash to confirm a guess. That survives a move or a new name.

export function markOf({ path, bytes, sha256 = '' }: SavedFile): string | undefined {
  try {
    return [bytes, Math.floor(statSync(path).mtimeMs), sha256.slice(0, 2)].join();
  } catch {
    return undefined;
  }
}

export function markForgotten(database: Queries, files: SavedFile[]): void {
  for (const mark of files.map(markOf))
    if (mark) database.run('INSERT INTO forgottenFiles (mark) VALUES (?)', mark);
}

export function forgottenMarks(database: Queries): Set<string | undefined> {
  return new Set(database.all<{ mark: string }>('SELECT mark FROM forgottenFiles').map(({ mark }) => mark));
}
