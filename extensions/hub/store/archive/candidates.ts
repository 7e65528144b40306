import { labelToken, queryTokens, sourceTokens } from '#core/search/ngrams.ts';
import type { Query } from '#core/search/query.ts';
import { blockBits, indexedFrom } from './gram-index.ts';
import type { Queries } from './queries.ts';

// Uses the index to narrow a query to candidate entries. The search then reads each candidate to confirm the
// match.

/** A half-open range of entries' `seq` numbers. */
type Span = [from: number, below: number];

// If at most this many entries are pinned, or fall in the period, reading them all is quicker than the index.
const fewEntries = 2000;
const sampleSize = 32;
/** Reading one entry takes about as long as scanning this many rows of the index. */
const readingCost = 60;
const maxClauses = 8;
const maxBatch = 1024;
/** After this many candidates, the cheapest clauses have proved too unselective, so all clauses are used. */
const looseAfter = 400;

/** Yields the `seq` numbers of candidates older than `below`, in batches, newest first. */
export function* candidates(
  database: Queries,
  query: Query,
  below: number,
  wanted: number,
): Generator<number[]> {
  const few = fewCandidates(database, query);
  if (few) return yield few.filter((seq) => seq < below);
  const indexed = indexedFrom(database);
  const clauses = clausesOf(query);
  let cheapest: string | undefined;
  let [size, given] = [Math.min(wanted + 4, maxBatch), 0];

  function* batches([from, until]: Span, isIndexed: boolean): Generator<number[]> {
    for (let next = until; from < next; size = Math.min(size * 4, maxBatch)) {
      if (isIndexed) cheapest ??= cheapestMatch(database, clauses, until);
      const match = isIndexed && (given < looseAfter ? cheapest : clauses.join(' AND '));
      const batch = database.all<{ seq: number }>(
        `SELECT rowid AS seq FROM ${match ? 'grams(?)' : 'entries'}
         WHERE rowid >= ? AND rowid < ? ORDER BY rowid DESC LIMIT ?`,
        ...(match ? [match] : []),
        // The index skips to a range of rows only when it is given integers.
        BigInt(from),
        BigInt(next),
        size,
      );
      next = batch.length < size ? from : (batch.at(-1)?.seq ?? from);
      given += batch.length;
      yield batch.map(({ seq }) => seq);
    }
  }

  for (const [from, until] of spansOf(database, query, below)) {
    yield* batches([Math.max(from, indexed), until], true);
    yield* batches([from, Math.min(until, indexed)], false);
  }
}

export function periodOf({ after, before }: Query): [number, number] | undefined {
  if (after === undefined && before === undefined) return undefined;
  return [after ?? Number.MIN_SAFE_INTEGER, before ?? Number.MAX_SAFE_INTEGER];
}

function fewCandidates(database: Queries, query: Query): number[] | undefined {
  const period = periodOf(query);
  const sources: [string, number[]][] = [];
  if (query.pinned) sources.push(["pinnedEntries WHERE kind = 'history' AND expiresFrom IS NULL", []]);
  if (period) sources.push(['entriesByTime WHERE at >= ? AND at < ?', period]);
  for (const [source, values] of sources) {
    const list = database.one<{ seqs: string }>(
      `SELECT json_group_array(seq) AS seqs FROM (SELECT seq FROM entries INDEXED BY ${source} LIMIT ${fewEntries + 1})`,
      ...values,
    );
    const seqs: number[] = JSON.parse(list?.seqs ?? '[]');
    if (seqs.length <= fewEntries) return seqs;
  }
  return undefined;
}

/** The ranges of entries that may fall in the query's period, newest first. */
function spansOf(database: Queries, query: Query, below: number): Span[] {
  const period = periodOf(query);
  if (!period) return [[0, below]];
  const spans: Span[] = [];
  for (const { block } of database.all<{ block: number }>(
    'SELECT block FROM periods WHERE latest >= ? AND earliest < ? AND block <= ? ORDER BY block DESC',
    ...period,
    below >> blockBits,
  )) {
    const [from, until, last] = [block << blockBits, (block + 1) << blockBits, spans.at(-1)];
    if (last?.[0] === until) last[0] = from;
    else spans.push([from, Math.min(until, below)]);
  }
  return spans;
}

/**
 * The FTS5 clauses that a match must all satisfy. They hold only hashed tokens, so the user's text is never
 * parsed as FTS5 syntax.
 */
function clausesOf({ terms, standIns, app, site, type, space, tag, is }: Query): string[] {
  const ofSource = (kind: 'app' | 'site') => (value: string) =>
    // A value of one or two characters has no source tokens, so it is looked up in the text, which includes
    // the source.
    value.length >= 3
      ? sourceTokens(kind, value).slice(0, 20)
      : 'unknown'.includes(value)
        ? []
        : queryTokens([value]);
  const alternatives = [
    [queryTokens(terms.filter((term) => !standIns?.has(term)))],
    ...[...(standIns?.values() ?? [])].map((words) => words.map((word) => [labelToken('word', word)])),
    app.map(ofSource('app')),
    site.map(ofSource('site')),
    type.map((value) => [labelToken('type', value)]),
    space.map((value) => [labelToken('space', value)]),
    tag.map((value) => [labelToken('tag', value)]),
    [is.map((value) => labelToken('type', value))],
  ];
  return alternatives.flatMap((choices) => {
    if (choices.some((tokens) => tokens.length === 0)) return [];
    const quoted = choices.map((tokens) => tokens.map((token) => `"${token}"`));
    return quoted.length > 1
      ? `(${quoted.map((tokens) => tokens.join(' AND ')).join(' OR ')})`
      : quoted.flat();
  });
}

/**
 * Picks the most selective clauses. Scanning a common token's rows costs more than reading the few entries it
 * would rule out.
 */
function cheapestMatch(database: Queries, clauses: string[], below: number): string {
  if (clauses.length < 2) return clauses.join();
  const shares: { clause: string; share: number }[] = [];
  for (const clause of clauses) {
    const { count = 0, reached = 0 } =
      database.one<{ count: number; reached: number }>(
        `SELECT count(*) AS count, min(rowid) AS reached
         FROM (SELECT rowid FROM grams(?) WHERE rowid < ? ORDER BY rowid DESC LIMIT ${sampleSize})`,
        clause,
        BigInt(below),
      ) ?? {};
    if (count < sampleSize) return clause;
    shares.push({ clause, share: count / (below - reached) });
  }
  shares.sort((a, b) => a.share - b.share);
  return shares
    .filter(({ share }) => share <= (shares[0]?.share ?? 0) * readingCost)
    .slice(0, maxClauses)
    .map(({ clause }) => clause)
    .join(' AND ');
}
