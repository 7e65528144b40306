import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { HistoryPictures } from './history-pictures.ts';
import type { Queries } from './queries.ts';
import type { EntryRow } from './rows.ts';

// The size of history is that of its copies as they were made: text, markup and pictures. Measuring it reads
// every entry, so a note keeps an upper bound, which additions raise and each measurement resets.

const batchRows = 1000;
const bytesInDatabase = 'coalesce(longBytes, octet_length(text) + coalesce(octet_length(html), 0))';

export function noteGrowth(database: Queries, bytes: number): void {
  database.run("UPDATE notes SET value = value + ? WHERE name = 'historyBytes'", bytes);
}

export function sizeOfEntry(database: Queries, pictures: HistoryPictures, row: EntryRow): number {
  const sql = `SELECT ${bytesInDatabase} AS bytes FROM entries JOIN contents USING (seq) WHERE seq = ?`;
  return (database.one<{ bytes: number }>(sql, row.seq)?.bytes ?? 0) + pictures.sizeOf(row);
}

export async function measureHistory(database: Queries, pictures: HistoryPictures): Promise<number> {
  let total = 0;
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
