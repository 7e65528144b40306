import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Hit } from '#core/entries.ts';
import { labelToken } from '#core/search/ngrams.ts';
import { asPhrases, parseQuery, type Query } from '#core/search/query.ts';
import type { SqlValue } from '../../base/sqlite.ts';
import { candidates, periodOf } from './candidates.ts';
import type { Database } from './database.ts';
import { snippetFor } from './excerpts.ts';
import { type EntryRow, hitOf } from './rows.ts';

// A search yields to the event loop after running for this long.
const sliceMs = 15;

export async function search(
  database: Database,
  input: string,
  limit: number,
  { below, signal }: { below?: number; signal?: AbortSignal } = {},
): Promise<{ hits: Hit[]; terms: string[] }> {
  const now = Date.now();
  const last = database.one<{ seq: number | null }>('SELECT max(seq) AS seq FROM entries')?.seq ?? 0;

  /** Reads the candidates from the newest and stops at the limit, so common words cost no more than rare ones. */
  async function find(query: Query): Promise<{ hits: Hit[]; terms: string[] }> {
    const hits: Hit[] = [];
    let pauseAt = performance.now() + sliceMs;
    for (const batch of candidates(database, query, below ?? last + 1, limit)) {
      for (const row of matchingRows(database, query, batch, limit - hits.length))
        hits.push(hitOf(row, snippetFor(database, row, query.terms)));
      if (hits.length === limit) break;
      if (performance.now() < pauseAt) continue;
      await yieldToEventLoop(undefined, { signal });
      pauseAt = performance.now() + sliceMs;
    }
    return { hits, terms: query.terms };
  }

  const literal = await find(parseQuery(input, now));
  const phrased = literal.hits.length === 0 ? asPhrases(input, now) : undefined;
  return phrased ? find(phrased) : literal;
}

function matchingRows(database: Database, query: Query, among: number[], limit: number): EntryRow[] {
  const conditions: string[] = [];
  const values: SqlValue[] = [];
  const where = (condition: string, ...bound: SqlValue[]): void => {
    conditions.push(condition);
    values.push(...bound);
  };
  const containsAny = (column: string, wanted: string[]): void => {
    if (wanted.length > 0) where(`(${wanted.map(() => `instr(${column}, ?)`).join(' OR ')})`, ...wanted);
  };
  const hasLabel = (kind: 'type' | 'space'): void =>
    containsAny(
      "labels || ' '",
      query[kind].map((value) => `${labelToken(kind, value)} `),
    );

  const period = periodOf(query);
  if (period) where('+at >= ? AND +at < ?', ...period);
  if (query.pinned) where("kind = 'history' AND +expiresFrom IS NULL");
  containsAny('app', query.app);
  containsAny('site', query.site);
  hasLabel('type');
  hasLabel('space');
  // The join reads the second table only for rows that pass the first table's conditions.
  const [first, second] = conditions.length > 0 ? ['entries', 'contents'] : ['contents', 'entries'];
  for (const term of query.terms) where('instr(folded, ?)', term);
  where(`${first}.seq IN (SELECT value FROM json_each(?))`, JSON.stringify(among));
  return database.all<EntryRow>(
    `SELECT entries.* FROM ${first} CROSS JOIN ${second} USING (seq)
     WHERE ${conditions.join(' AND ')} ORDER BY ${first}.seq DESC LIMIT ?`,
    ...values,
    limit,
  );
}
