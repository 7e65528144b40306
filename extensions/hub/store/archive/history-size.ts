import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { AppFormatStore } from './app-formats.ts';
import type { HistoryPictures } from './history-pictures.ts';
import type { Queries } from './queries.ts';
import type { EntryRow } from './rows.ts';

// The size of history is that of its copies as they were made: text, markup, pictures and apps' own formats.
// Measuring it reads every entry, so a note keeps an upper bound, which additions raise and each measurement resets.

export interface HistoryFiles {
  pictures: HistoryPictures;
  appFormats: AppFormatStore;
}

const batchRows = 1000;
const bytesInDatabase = 'coalesce(longBytes, octet_length(text) + coalesce(octet_length(html), 0))';

export function noteGrowth(database: Queries, bytes: number): void {
  database.run("UPDATE notes SET value = value + ? WHERE name = 'historyBytes'", bytes);
}

export function sizeOfEntry(
  database: Queries,
  { pictures, appFormats }: HistoryFiles,
  row: EntryRow,
): number {
  const sql = `SELECT ${bytesInDatabase} AS bytes FROM entries JOIN contents USING (seq) WHERE seq = ?`;
  return (
    (database.one<{ bytes: number }>(sql, row.seq)?.bytes ?? 0) +
    pictures.sizeOf(row) +
    appFormats.sizeOf(row.id)
  );
}

export async function measureHistory(
  database: Queries,
  { pictures, appFormats }: HistoryFiles,
): Promise<number> {
  const isHistory = (id: string): unknown =>
    database.one("SELECT 1 FROM entries WHERE id = ? AND kind = 'history'", id);
  let total = appFormats.ids().reduce((sum, id) => sum + (isHistory(id) ? appFormats.sizeOf(id) : 0), 0);
  for (let after = 0; ; await yieldToEventLoop()) {
    const rows = database.all<Pick<EntryRow, 'seq' | 'identity' | 'pictureType'> & { bytes: number }>(
      `SELECT seq, identity, pictureType, ${bytesInDatabase} AS bytes FROM entries JOIN contents USING (seq)
       WHERE seq > ? AND kind = 'history' ORDER BY seq LIMIT ${batchRows}`,
      after,
    );
    for (const row of rows) total += row.bytes + pictures.sizeOf(row);
    if (rows.length < batchRows) return total;
    after = rows.at(-1)?.seq ?? 0;
  }
}
