import { fold } from '#core/search/fold.ts';
import type { Query } from '#core/search/query.ts';
import { type Form, rank } from '#core/search/ranking.ts';
import { wordsOf } from '#core/search/words.ts';
import { correctionsOf, mayBeCorrected } from './corrections.ts';
import type { Database } from './database.ts';
import { matchesAmong, newestMatches, type SearchScope } from './matches.ts';
import type { Queries } from './queries.ts';
import type { EntryRow } from './rows.ts';
import { startsSomeWord } from './vocabulary.ts';

export interface Found {
  row: EntryRow;
  /** For each term of the query, the word that matched it. */
  words: string[];
}

// Only so many of the newest matches of each kind are ranked, which keeps a search's time the same at any size.
const ranked = { wholeWords: 200, anywhere: 50, favourites: 150, corrected: 100 };
const passageLength = 20_000;
const maxCorrectedTerms = 8;

/** The entries that hold the terms as typed, best first, and after them those that hold corrections of them. */
export async function bestMatches(
  database: Database,
  query: Query,
  typed: string,
  limit: number,
  scope: SearchScope,
): Promise<Found[]> {
  const exact = await exactMatches(database, query, limit, scope);
  if (exact.length >= limit || query.terms.length > maxCorrectedTerms) return exact.slice(0, limit);
  return [...exact, ...(await correctedMatches(database, query, typed, exact, scope))].slice(0, limit);
}

async function exactMatches(
  database: Database,
  query: Query,
  limit: number,
  scope: SearchScope,
): Promise<Found[]> {
  const newest = await newestMatches(database, query, Math.max(limit, ranked.anywhere), scope);
  const pool = newest.slice(0, ranked.anywhere);
  // With more matches than that, the best may be an older one.
  if (pool.length === ranked.anywhere) {
    const standIns = new Map(
      query.terms.filter((term) => wordsOf(term)[0] === term).map((term) => [term, [term]]),
    );
    if (standIns.size > 0)
      pool.push(...(await newestMatches(database, { ...query, standIns }, ranked.wholeWords, scope)));
    pool.push(...matchesAmong(database, query, favourites(database, scope), ranked.wholeWords));
  }
  const best = inRankOrder(
    database,
    pool,
    query.terms.map((text) => [{ text, likelihood: 1 }]),
  );
  const listed = new Set(best.map(({ row }) => row.seq));
  return [
    ...best,
    ...newest.filter(({ seq }) => !listed.has(seq)).map((row) => ({ row, words: query.terms })),
  ];
}

/** The entries that were used last, and the newest pinned ones. */
function favourites(database: Queries, { below }: SearchScope): number[] {
  const rows = database.all<{ seq: number }>(
    `SELECT seq FROM (SELECT seq FROM entries INDEXED BY usedEntries WHERE usedAt IS NOT NULL ORDER BY usedAt DESC LIMIT ?1)
     UNION SELECT seq FROM (SELECT seq FROM entries INDEXED BY pinnedEntries
                            WHERE kind = 'history' AND expiresFrom IS NULL ORDER BY seq DESC LIMIT ?1)`,
    ranked.favourites,
  );
  return rows.map(({ seq }) => seq).filter((seq) => seq < below);
}

async function correctedMatches(
  database: Database,
  query: Query,
  typed: string,
  exact: Found[],
  scope: SearchScope,
): Promise<Found[]> {
  const corrections = new Map(
    query.terms.map((term) => [term, mayBeCorrected(term, typed) ? correctionsOf(database, term) : []]),
  );
  const formsOf = (term: string): Form[] => [{ text: term, likelihood: 1 }, ...(corrections.get(term) ?? [])];
  const listed = new Set(exact.map(({ row }) => row.seq));

  async function correcting(terms: string[]): Promise<EntryRow[]> {
    const standIns = new Map(terms.map((term) => [term, formsOf(term).map(({ text }) => text)]));
    const rows = await newestMatches(database, { ...query, standIns }, ranked.corrected + listed.size, scope);
    return rows.filter(({ seq }) => !listed.has(seq));
  }

  // As few words as possible are corrected: those that start no known word, or else each in turn, and only then all.
  const correctable = query.terms.filter((term) => corrections.get(term)?.length);
  const unknown = correctable.filter((term) => !startsSomeWord(database, term));
  const attempts = unknown.length > 0 ? [unknown] : correctable.map((term) => [term]);
  const pool: EntryRow[] = [];
  for (const terms of attempts) pool.push(...(await correcting(terms)));
  if (pool.length + exact.length === 0 && correctable.length > (attempts[0]?.length ?? 0))
    pool.push(...(await correcting(correctable)));
  return inRankOrder(database, pool, query.terms.map(formsOf));
}

function inRankOrder(database: Queries, pool: EntryRow[], terms: Form[][]): Found[] {
  const now = Date.now();
  const rows = new Map(pool.map((row) => [row.seq, row]));
  const texts = database.all<{ seq: number; start: string; length: number }>(
    `SELECT seq, substr(folded, 1, ${passageLength}) AS start, octet_length(folded) AS length
     FROM contents WHERE seq IN (SELECT value FROM json_each(?))`,
    JSON.stringify([...rows.keys()]),
  );
  const scored = texts.flatMap(({ seq, start, length }) => {
    const row = rows.get(seq) as EntryRow;
    const candidate = {
      passage: start.length < passageLength ? start : `${start} ${laterStretches(database, seq, terms)}`,
      length,
      title: fold(row.title),
      ageMs: now - Math.max(row.at, row.usedAt ?? 0),
      uses: row.uses,
      pinned: row.kind === 'history' && row.expiresFrom === null,
    };
    const ranking = rank(candidate, terms);
    return ranking ? { row, words: ranking.found, score: ranking.score } : [];
  });
  return scored.sort((a, b) => b.score - a.score || b.row.seq - a.row.seq);
}

/** For each form, the text around its first place past the start of a long text, as a whole word if it has one. */
function laterStretches(database: Queries, seq: number, terms: Form[][]): string {
  const stretches = database.one<{ text: string | null }>(
    `WITH rest AS MATERIALIZED (SELECT substr(folded, ${passageLength - 100}) AS text FROM contents WHERE seq = ?1),
          places AS MATERIALIZED (SELECT value, coalesce(nullif(instr(text, ' ' || value || ' '), 0), instr(text, value)) AS at
                                  FROM rest, json_each(?2))
     SELECT group_concat(substr(text, max(1, at - 20), length(value) + 40), ' ') AS text FROM rest, places WHERE at > 0`,
    seq,
    JSON.stringify(terms.flat().map(({ text }) => text)),
  );
  return stretches?.text ?? '';
}
