import type { SQLInputValue } from 'node:sqlite';
import type { Hit } from '#core/entries.ts';
import { fold } from '#core/search/fold.ts';
import { labelToken, queryTokens } from '#core/search/grams.ts';
import { asPhrases, parseQuery, type Query } from '#core/search/query.ts';
import { snippetOf } from '#core/search/snippet.ts';
import type { Database } from './database.ts';
import { type EntryRow, hitOf } from './rows.ts';

// How much of a long text is read around its match to cut a snippet from.
const excerptLength = 1500;

export function search(
  database: Database,
  input: string,
  limit: number,
  beforeSeq?: number,
): { hits: Hit[]; terms: string[] } {
  const now = Date.now();
  let query = parseQuery(input, now);
  let rows = matchingRows(database, query, limit, beforeSeq);
  const phrased = rows.length === 0 ? asPhrases(input, now) : undefined;
  if (phrased) [query, rows] = [phrased, matchingRows(database, phrased, limit, beforeSeq)];
  const hits = rows.map((row) => hitOf(row, snippetFor(database, row, query.terms)));
  return { hits, terms: query.terms };
}

/** Walks the index from the newest entry and stops at the limit, so common words cost no more than rare ones. */
function matchingRows(database: Database, query: Query, limit: number, beforeSeq?: number): EntryRow[] {
  const match = matchExpression(query);
  const order = match ? 'grams.rowid' : 'entries.seq';
  const conditions: string[] = [];
  const values: SQLInputValue[] = [];
  const where = (condition: string, ...bound: SQLInputValue[]): void => {
    conditions.push(condition);
    values.push(...bound);
  };
  const containsAny = (column: string, wanted: string[]): void => {
    if (wanted.length > 0) where(`(${wanted.map(() => `instr(${column}, ?)`).join(' OR ')})`, ...wanted);
  };

  if (match) where('grams MATCH ?', match);
  if (beforeSeq) where(`${order} < ?`, BigInt(beforeSeq));
  if (query.pinned) where("kind = 'history' AND expiresFrom IS NULL");
  if (query.after !== undefined || query.before !== undefined) {
    const period = [query.after ?? Number.MIN_SAFE_INTEGER, query.before ?? Number.MAX_SAFE_INTEGER];
    const span = database.one<{ first: number | null; last: number | null }>(
      'SELECT min(seq) AS first, max(seq) AS last FROM entries INDEXED BY entriesByTime WHERE at >= ? AND at < ?',
      ...period,
    );
    if (!span?.first || !span.last) return [];
    // The index skips to a range of rows only when it is given integers.
    where(
      `${order} BETWEEN ? AND ? AND +at >= ? AND +at < ?`,
      BigInt(span.first),
      BigInt(span.last),
      ...period,
    );
  }
  containsAny('app', query.app);
  containsAny('site', query.site);
  for (const term of query.terms) where('instr(folded, ?)', term);

  const tables = match
    ? 'grams CROSS JOIN entries ON entries.seq = grams.rowid CROSS JOIN contents ON contents.seq = entries.seq'
    : 'entries';
  const sql = `SELECT entries.* FROM ${tables} WHERE ${conditions.join(' AND ') || 'true'} ORDER BY ${order} DESC LIMIT ?`;
  return database.all<EntryRow>(sql, ...values, limit);
}

/** Made of hashed tokens only, so nothing that the user typed reaches the index's own query language. */
function matchExpression({ terms, app, site, type, space }: Query): string {
  const allOf = (words: string[]): string =>
    queryTokens(words)
      .map((token) => `"${token}"`)
      .join(' AND ');
  // A source is indexed as text, so a filter's value narrows the candidates like a term.
  const groups = [
    [allOf(terms)],
    app.includes('unknown') ? [] : app.map((value) => allOf([value])),
    site.map((value) => allOf([value])),
    type.map((value) => labelToken('type', value)),
    space.map((value) => labelToken('space', value)),
  ];
  const usable = groups.filter((group) => group.length > 0 && group.every(Boolean));
  return usable.map((group) => `(${group.map((part) => `(${part})`).join(' OR ')})`).join(' AND ');
}

function snippetFor(database: Database, { seq }: EntryRow, terms: string[]): string {
  const longest = longestOf(terms);
  // Folding barely moves a match, so its place in the folded text says where to look in the original.
  const near = database.one<{ start: number; excerpt: string }>(
    `SELECT start, substr(text || coalesce(' ' || recognisedText, ''), start, ?1) AS excerpt
     FROM (SELECT max(1, instr(folded, ?2) - ?1 / 2) AS start, text, recognisedText FROM contents WHERE seq = ?3)`,
    BigInt(excerptLength),
    longest,
    seq,
  );
  if (!near || fold(near.excerpt).includes(longest)) return snippetOf(near?.excerpt ?? '', terms);
  const whole = database.one<{ body: string }>(
    "SELECT text || coalesce(' ' || recognisedText, '') AS body FROM contents WHERE seq = ?",
    seq,
  );
  return snippetOf(excerptHolding(whole?.body ?? '', longest), terms);
}

/** The slow way, for texts whose length folding changes. The opening if the match is in the title or source. */
function excerptHolding(text: string, term: string): string {
  for (let start = 0; start < text.length; start += excerptLength) {
    const excerpt = text.slice(start, start + excerptLength + term.length * 3);
    if (fold(excerpt).includes(term)) return excerpt;
  }
  return text.slice(0, excerptLength);
}

/** The start of an entry's text, or the lines around its match if that comes later. */
export function excerptFor(
  database: Database,
  { seq }: EntryRow,
  terms: string[],
  length: number,
): { text: string; whole: boolean } {
  const { start = 1, excerpt = '' } =
    database.one<{ start: number; excerpt: string }>(
      `SELECT start, substr(body, start, ?1 + 1) AS excerpt
       FROM (SELECT iif(found > ?1 * 0.9 AND found < length(body), found - ?1 / 2, 1) AS start, body
             FROM (SELECT instr(folded, ?2) AS found, concat_ws(char(10, 10), nullif(text, ''), recognisedText) AS body
                   FROM contents WHERE seq = ?3))`,
      BigInt(length),
      longestOf(terms),
      seq,
    ) ?? {};
  return {
    text: start > 1 ? excerpt.replace(/^.{0,500}\n/, '') : excerpt,
    whole: start === 1 && [...excerpt].length <= length,
  };
}

function longestOf(terms: string[]): string {
  return terms.reduce((best, term) => (term.length > best.length ? term : best), '');
}
