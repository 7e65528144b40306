import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { indexTokens, labelToken, sourceTokens } from '#core/search/ngrams.ts';
import { wordsOf } from '#core/search/words.ts';
import type { Database } from './database.ts';
import type { Queries } from './queries.ts';
import type { ContentRow, EntryRow } from './rows.ts';
import { addWords, removeWords } from './vocabulary.ts';

/** The `periods` table holds the earliest and latest time of each block of 1,024 entries. */
export const blockBits = 10;

// A batch is small enough to finish between two quick copies.
const batchEntries = 200;
const batchCharacters = 100_000;
const mergedPages = 100;
// Indexing a huge or a random text would hold up the hub for seconds, and rule out few searches. It gets one
// token in place of its n-grams, and every search reads it.
const maxIndexed = { characters: 4_000_000, grams: 100_000 };
const unindexed = 'unindexed';

/** The first indexed `seq`. After a migration or a rebuild, older entries are searched without the index. */
export function indexedFrom(database: Queries): number {
  return database.note('indexedFrom') ?? 0;
}

export function addToIndex(database: Queries, row: EntryRow, folded: string): void {
  database.run(
    `INSERT INTO periods VALUES (?1, ?2, ?2)
     ON CONFLICT DO UPDATE SET earliest = min(earliest, ?2), latest = max(latest, ?2)`,
    row.seq >> blockBits,
    row.at,
  );
  if (row.seq < indexedFrom(database)) return;
  const words = wordsOf(folded);
  const grams = folded.length <= maxIndexed.characters ? indexTokens(folded) : undefined;
  const kept = grams && grams.length <= maxIndexed.grams ? grams : [unindexed];
  database.run('INSERT INTO grams (rowid, tokens) VALUES (?, ?)', row.seq, tokensOf(row, kept, words));
  addWords(database, words);
}

/** A contentless FTS5 table can delete a row only when it is given the row's tokens again. */
export function removeFromIndex(database: Queries, row: EntryRow): void {
  if (row.seq < indexedFrom(database)) return;
  const folded = storedFolded(database, row);
  const words = wordsOf(folded);
  // A short text cannot have that many n-grams, and asking the index would make it flush its buffer.
  const isUnindexed = folded.length > maxIndexed.grams / 8 && unindexedEntries(database).includes(row.seq);
  database.run(
    "INSERT INTO grams (grams, rowid, tokens) VALUES ('delete', ?, ?)",
    row.seq,
    tokensOf(row, isUnindexed ? [unindexed] : indexTokens(folded), words),
  );
  removeWords(database, words);
}

/** The `seq` of each entry whose n-grams the index leaves out, newest first. */
export function unindexedEntries(database: Queries): number[] {
  return database
    .all<{ seq: number }>('SELECT rowid AS seq FROM grams(?) ORDER BY rowid DESC', unindexed)
    .map(({ seq }) => seq);
}

/** Indexes the entries that are not indexed yet, newest first. */
export async function completeIndex(database: Database, signal?: AbortSignal): Promise<void> {
  while (indexedFrom(database) > 0) {
    database.transaction('quick', () => {
      const batch: [EntryRow, string][] = [];
      let characters = 0;
      for (const row of database.all<EntryRow>(
        'SELECT * FROM entries WHERE seq < ? ORDER BY seq DESC LIMIT ?',
        indexedFrom(database),
        batchEntries,
      )) {
        const folded = storedFolded(database, row);
        // FTS5 buffers rows only while their ids ascend, so the batch is put in that order.
        batch.unshift([row, folded]);
        characters += folded.length;
        if (characters > batchCharacters) break;
      }
      database.setNote('indexedFrom', batch[0]?.[0].seq ?? 0);
      for (const [row, folded] of batch) addToIndex(database, row, folded);
    });
    await yieldToEventLoop(undefined, { signal });
  }
}

/**
 * Merges the index into one segment, which drops the tokens of deleted entries. `rest` comes before each step, and
 * is told how long the last one took.
 */
export async function compactIndex(
  database: Database,
  rest: (stepMs: number) => Promise<unknown> = () => yieldToEventLoop(),
): Promise<void> {
  const changes = (): number =>
    database.one<{ count: number }>('SELECT total_changes() AS count')?.count ?? 0;
  // A negative page count starts a full merge, and a positive one continues it.
  for (let [pages, stepMs] = [-mergedPages, 0]; ; pages = mergedPages) {
    await rest(stepMs);
    const [before, startedAt] = [changes(), performance.now()];
    database.transaction('quick', () =>
      database.run("INSERT INTO grams (grams, rank) VALUES ('merge', ?)", BigInt(pages)),
    );
    if (changes() - before < 2) return;
    // The next erasure would otherwise have a long log to empty.
    database.sync();
    stepMs = performance.now() - startedAt;
  }
}

function storedFolded(database: Queries, { seq }: EntryRow): string {
  return database.one<ContentRow>('SELECT folded FROM contents WHERE seq = ?', seq)?.folded ?? '';
}

function tokensOf({ app, site, labels }: EntryRow, grams: string[], words: string[]): string {
  const wholeWords = words.map((word) => labelToken('word', word));
  return grams.concat(wholeWords, sourceTokens('app', app), sourceTokens('site', site), labels).join(' ');
}
