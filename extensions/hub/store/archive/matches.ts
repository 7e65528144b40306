import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { labelToken } from '#core/search/ngrams.ts';
import type { Query } from '#core/search/query.ts';
import type { SqlValue } from '../../base/sqlite.ts';
import { candidates, periodOf } from './candidates.ts';
import type { Queries } from './queries.ts';
import type { EntryRow } from './rows.ts';

export interface SearchScope {
  /** Only entries with a lower `seq` are searched. */
  below: number;
  signal?: AbortSignal;
}

// A search yields to the event loop after running for this long.
const sliceMs = 15;

/** Reads the candidates from the newest and stops at the limit, so common words cost no more than rare ones. */
export async function newestMatches(
  database: Queries,
  query: Query,
  limit: number,
  { below, signal }: SearchScope,
): Promise<EntryRow[]> {
  const rows: EntryRow[] = [];
  let pauseAt = performance.now() + sliceMs;
  for (const batch of candidates(database, query, below, limit)) {
    rows.push(...matchesAmong(database, query, batch, limit - rows.length));
    if (rows.length === limit) break;
    if (performance.now() < pauseAt) continue;
    await yieldToEventLoop(undefined, { signal });
    pauseAt = performance.now() + sliceMs;
  }
  return rows;
}

export function matchesAmong(database: Queries, query: Query, among: number[], limit: number): EntryRow[] {
  const conditions: string[] = [];
  const values: SqlValue[] = [];
  const where = (condition: string, ...bound: SqlValue[]): void => {
    conditions.push(condition);
    values.push(...bound);
  };
  const containsAny = (column: string, wanted: string[]): void => {
    if (wanted.length > 0) where(`(${wanted.map(() => `instr(${column}, ?)`).join(' OR ')})`, ...wanted);
  };
  const hasLabel = (kind: 'type' | 'space' | 'tag'): void =>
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
  for (const type of query.is) where("instr(labels || ' ', ?)", `${labelToken('type', type)} `);
  hasLabel('tag');
  // The join reads the second table only for rows that pass the first table's conditions.
  const [first, second] = conditions.length > 0 ? ['entries', 'contents'] : ['contents', 'entries'];
  for (const term of query.terms) containsAny('folded', query.standIns?.get(term) ?? [term]);
  where(`${first}.seq IN (SELECT value FROM json_each(?))`, JSON.stringify(among));
  return database.all<EntryRow>(
    `SELECT entries.* FROM ${first} CROSS JOIN ${second} USING (seq)
     WHERE ${conditions.join(' AND ')} ORDER BY ${first}.seq DESC LIMIT ?`,
    ...values,
    limit,
  );
}
