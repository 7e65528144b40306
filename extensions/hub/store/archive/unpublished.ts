import type { Queries } from './queries.ts';

// The saves whose records in the spaces may be out of date.

/** `marks` identify the files of a save that has just been forgotten. */
export function queueForPublishing(database: Queries, id: string, marks?: string[]): void {
  database.run(
    'REPLACE INTO unpublished (id, marks) VALUES (?1, coalesce(?2, (SELECT marks FROM unpublished WHERE id = ?1)))',
    id,
    marks ? JSON.stringify(marks) : null,
  );
}

/** Drops the archive's copies of what the spaces' records say of a save. */
export function dropRecordBodies(database: Queries, id: string): void {
  database.run('UPDATE recordLines SET body = NULL, path = NULL, sha256 = NULL WHERE id = ?', id);
}
