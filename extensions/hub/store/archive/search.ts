import type { Hit } from '#core/entries.ts';
import { asPhrases, parseQuery, type Query, type SortOrder } from '#core/search/query.ts';
import type { Found } from './best-first.ts';
import type { Database } from './database.ts';
import { snippetFor } from './excerpts.ts';
import { newestMatches } from './matches.ts';
import { hitOf } from './rows.ts';

interface SearchOptions {
  sort?: SortOrder;
  /** How many hits to pass over. */
  skip?: number;
  /** Only entries with a lower `seq` are searched. */
  below?: number;
  signal?: AbortSignal;
}

/** `terms` are the folded words to mark in the hits, with any that stood in for a word of the query. */
export async function search(
  database: Database,
  input: string,
  limit: number,
  { sort = 'newest', skip = 0, below, signal }: SearchOptions = {},
): Promise<{ hits: Hit[]; terms: string[] }> {
  const now = Date.now();
  const last = database.one<{ seq: number | null }>('SELECT max(seq) AS seq FROM entries')?.seq ?? 0;
  const scope = { below: below ?? last + 1, signal };

  async function find(query: Query): Promise<Found[]> {
    if (sort === 'best' && query.terms.length > 0)
      return (await import('./best-first.ts')).bestMatches(database, query, input, skip + limit, scope);
    const rows = await newestMatches(database, query, skip + limit, scope);
    return rows.map((row) => ({ row, words: query.terms }));
  }

  const literal = parseQuery(input, now);
  const found = await find(literal);
  const query = (found.length === 0 && asPhrases(input, now)) || literal;
  const page = (query === literal ? found : await find(query)).slice(skip);
  return {
    hits: page.map(({ row, words }) => {
      const corrections = query.terms
        .map((typed, index) => ({ typed, found: words[index] ?? typed }))
        .filter(({ typed, found: word }) => typed !== word);
      return {
        ...hitOf(row, snippetFor(database, row, words)),
        ...(corrections.length > 0 && { corrections }),
      };
    }),
    terms: [...new Set([...query.terms, ...page.flatMap(({ words }) => words)])],
  };
}
