import { statSync } from 'node:fs';
import type { SavedFile } from '#core/entries.ts';
import type { Queries } from './queries.ts';

// Identifies a forgotten save's file, which stays in the space, so that indexing does not add it again. The
// fingerprint survives a move or rename. It holds the size, the time and too little of the hash to confirm a
// guess at the content.

export function fileFingerprint({ path, bytes, sha256 = '' }: SavedFile): string | undefined {
  try {
    return [bytes, Math.floor(statSync(path).mtimeMs), sha256.slice(0, 2)].join();
  } catch {
    return undefined;
  }
}

export function markForgotten(database: Queries, marks: string[]): void {
  for (const mark of marks)
    database.run(
      'INSERT INTO forgottenFiles (mark) SELECT ?1 WHERE NOT EXISTS (SELECT 1 FROM forgottenFiles WHERE mark = ?1)',
      mark,
    );
}

/** Returns a test for whether a file or folder belongs to a forgotten save. */
export function forgottenTest(database: Queries): (file: SavedFile) => boolean {
  const marksFrom = (prefix: string): { mark: string }[] =>
    database.all('SELECT mark FROM forgottenFiles WHERE mark >= ? AND mark < ?', prefix, `${prefix}~`);
  return (file) => {
    const marks = marksFrom(`${file.bytes ?? ''},`);
    const own = marks.length > 0 && fileFingerprint(file);
    // The hash is missing on either side if the file was too large to read, or only in the cloud.
    return marks.some(({ mark }) => own && (mark.startsWith(own) || own.startsWith(mark)));
  };
}
