import type { EntryKind } from '#core/entries.ts';
import type { Database } from './database.ts';
import type { Queries } from './queries.ts';
import type { EntryRow } from './rows.ts';

// The persistent queue of entries whose pictures or documents still need their text extracted for search.

const maxAttempts = 3;

export function queueForExtraction(database: Queries, { seq }: EntryRow): void {
  database.run('INSERT INTO unread VALUES (?, 0)', seq);
}

/** Queues the saves with files of the extensions that no earlier version read. Each extension is queued once. */
export function queueNewFormats(database: Database, extensions: string[]): void {
  const done = database.note('readFormats')?.split(' ') ?? [];
  const added = extensions.filter((extension) => !done.includes(extension));
  if (added.length === 0) return;
  database.transaction('quick', () => {
    database.run(
      `INSERT OR IGNORE INTO unread SELECT seq, 0 FROM entries WHERE id IN (
         SELECT entryId FROM diskFiles WHERE ${added.map(() => 'path LIKE ?').join(' OR ')})`,
      ...added.map((extension) => `%.${extension}`),
    );
    database.setNote('readFormats', [...done, ...added].join(' '));
  });
}

export function removeFromExtractionQueue(database: Database, { seq }: EntryRow): void {
  database.run('DELETE FROM unread WHERE seq = ?', seq);
}

export function countAttempt(database: Database, id: string, change: 1 | -1): void {
  database.transaction('quick', () =>
    database.run(
      'UPDATE unread SET attempts = attempts + ? WHERE seq = (SELECT seq FROM entries WHERE id = ?)',
      change,
      id,
    ),
  );
}

/** The newest entry comes first, because the user is most likely to search for it. */
export function nextToExtract(
  database: Database,
  kinds: Record<EntryKind, boolean>,
  exceptIds: string[],
): EntryRow | undefined {
  return database.one<EntryRow>(
    `SELECT entries.* FROM unread CROSS JOIN entries USING (seq)
     WHERE attempts < ? AND iif(kind = 'saved', ?, ?) AND id NOT IN (SELECT value FROM json_each(?))
     ORDER BY unread.seq DESC LIMIT 1`,
    maxAttempts,
    Number(kinds.saved),
    Number(kinds.history),
    JSON.stringify(exceptIds),
  );
}
