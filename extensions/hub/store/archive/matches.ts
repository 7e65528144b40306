import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { labelToken } from '#core/search/ngrams.ts';
import type { Query } from '#core/search/query.ts';
import type { SqlValue } from '../../base/sqlite.ts';
import { candidates, periodOf } from './candidates.ts';
import type { Database } from './database.ts';
import { unindexedEntries } from './gram-index.ts';
import type { Queries } from './queries.ts';
import type { EntryRow } from './rows.ts';

export interface SearchScope {
  /** Only entries with a lower `seq` are searched. */
  below: number;
  signal?: AbortSignal;
  /** A further test that a match must pass. */
  accepts?(row: EntryRow): boolean;
}

// A search yields to the event loop after running for this long.
const sliceMs = 15;
const longBatch = 200;

/** Reads the candidates from the newest and stops at the limit, so common words cost no more than rare ones. */
export async function newestMatches(
  database: Database,
  query: Query,
  limit: number,
  scope: SearchScope,
): Promise<EntryRow[]> {
  const { below, signal, accepts } = scope;
  const rows: EntryRow[] = [];
  let pauseAt = performance.now() + sliceMs;
  for (const batch of candidates(database, query, below, limit)) {
    const wanted = limit - rows.length;
    const matches = matchesAmong(database, query, batch, accepts ? batch.length : wanted);
    rows.push(...(accepts ? matches.filter(accepts).slice(0, wanted) : matches));
    if (rows.length === limit) break;
    if (performance.now() < pauseAt) continue;
    await yieldToEventLoop(undefined, { signal });
    pauseAt = performance.now() + sliceMs;
  }
  // Stand-ins are whole words, which only the index knows.
  return query.terms.length === 0 || query.standIns
    ? rows
    : withUnindexedMatches(database, query, rows, limit, scope);
}

/** Adds the matches that the index cannot find: entries whose text it leaves out, and long copies. */
async function withUnindexedMatches(
  database: Database,
  query: Query,
  found: EntryRow[],
  limit: number,
  { below, signal, accepts = () => true }: SearchScope,
): Promise<EntryRow[]> {
  const rows = [...found];
  const oldestWanted = (): number => rows[limit - 1]?.seq ?? 0;
  const add = (row: EntryRow): unknown =>
    accepts(row) && rows.splice(rows.findLastIndex(({ seq }) => seq > row.seq) + 1, 0, row);
  const known = new Set(found.map(({ seq }) => seq));
  const isWanted = (seq: number): boolean => seq < below && seq > oldestWanted() && !known.has(seq);

  for (const seq of unindexedEntries(database)) {
    if (!isWanted(seq)) continue;
    matchesAmong(database, query, [seq], 1).forEach(add);
    await yieldToEventLoop(undefined, { signal });
  }
  const long = database
    .all<{ seq: number }>(
      'SELECT seq FROM entries INDEXED BY longEntries WHERE longBytes IS NOT NULL ORDER BY seq DESC',
    )
    .map(({ seq }) => seq);
  for (let start = 0; start < long.length; start += longBatch) {
    const among = long.slice(start, start + longBatch).filter(isWanted);
    if (among.length === 0) continue;
    const matching = (terms: string[]): EntryRow[] =>
      matchesAmong(database, { ...query, terms }, among, longBatch);
    const inStart = query.terms.map((term) => new Set(matching([term]).map(({ seq }) => seq)));
    for (const row of matching([])) {
      let matches = isWanted(row.seq);
      for (const [index, term] of query.terms.entries())
        matches &&=
          inStart[index]?.has(row.seq) || (await database.longTexts.holds(row.identity, term, signal));
      if (matches) add(row);
    }
    await yieldToEventLoop(undefined, { signal });
  }
  return rows.slice(0, limit);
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
