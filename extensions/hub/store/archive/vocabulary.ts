import { isSpelled } from '#core/search/words.ts';
import type { Queries } from './queries.ts';

// The `words` table counts the entries that hold each word, so that a search can tell which spellings exist. A
// word leaves it with its last entry.

export interface KnownWord {
  word: string;
  entries: number;
}

const lastCharacter = '\u{10ffff}';

export function addWords(database: Queries, words: string[]): void {
  database.run(
    'INSERT INTO words SELECT value, 1 FROM json_each(?) WHERE true ON CONFLICT DO UPDATE SET entries = entries + 1',
    JSON.stringify(words.filter(isSpelled)),
  );
}

export function removeWords(database: Queries, words: string[]): void {
  const list = JSON.stringify(words.filter(isSpelled));
  const listed = 'word IN (SELECT value FROM json_each(?))';
  database.run(`DELETE FROM words WHERE entries <= 1 AND ${listed}`, list);
  database.run(`UPDATE words SET entries = entries - 1 WHERE ${listed}`, list);
}

/** Those of these spellings that some entry holds. */
export function knownWords(database: Queries, spellings: string[]): KnownWord[] {
  return database.all(
    'SELECT word, entries FROM json_each(?) CROSS JOIN words ON word = value',
    JSON.stringify(spellings),
  );
}

/** The commonest words that start with one of the prefixes. */
export function wordsStarting(
  database: Queries,
  prefixes: string[],
  { maxLength, limit }: { maxLength: number; limit: number },
): KnownWord[] {
  return database.all(
    `SELECT word, entries FROM json_each(?1) CROSS JOIN words ON word >= value AND word < value || ?2
     WHERE length(word) <= ?3 ORDER BY entries DESC LIMIT ?4`,
    JSON.stringify(prefixes),
    lastCharacter,
    maxLength,
    limit,
  );
}

export function startsSomeWord(database: Queries, prefix: string): boolean {
  const sql = 'SELECT 1 FROM words WHERE word >= ? AND word < ? LIMIT 1';
  return database.one(sql, prefix, prefix + lastCharacter) !== undefined;
}
