// The index holds every n-gram of one to four characters within a word, and the one and two characters on
// both sides of each space, hashed into a fixed range. It only finds candidates, which are then checked
// against their text. Changing the tokens changes the stored format.

const maxGramLength = 4;
const maxSpaceContext = 2;
export const bucketBits = 20;
const space = 0x20;
const seed = 0x811c9dc5;
const maxQueryGrams = 24;

// One bit per bucket, shared between calls because most texts are short.
const seen = new Uint8Array(1 << (bucketBits - 3));

function extend(hash: number, unit: number): number {
  return Math.imul(hash ^ unit, 0x01000193);
}

function bucketOf(hash: number): number {
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> (32 - bucketBits);
}

function hashOf(text: string, start: number, end: number): number {
  let hash = seed;
  for (let at = start; at < end; at++) hash = extend(hash, text.charCodeAt(at));
  return hash;
}

/** The distinct index tokens of a folded text. */
export function indexTokens(folded: string): string[] {
  const buckets: number[] = [];
  forEachGram(folded, (bucket) => {
    const bits = seen[bucket >> 3] ?? 0;
    if (bits & (1 << (bucket & 7))) return;
    seen[bucket >> 3] = bits | (1 << (bucket & 7));
    buckets.push(bucket);
  });
  for (const bucket of buckets) seen[bucket >> 3] = 0;
  return buckets.map((bucket) => bucket.toString(36));
}

/** Calls `visit` with the bucket of every n-gram of a folded text. */
export function forEachGram(folded: string, visit: (bucket: number) => void): void {
  for (let start = 0; start < folded.length; start++) {
    if (folded.charCodeAt(start) === space) {
      for (let reach = 1; reach <= roomAround(folded, start); reach++)
        visit(bucketOf(hashOf(folded, start - reach, start + reach + 1)));
      continue;
    }
    const end = Math.min(folded.length, start + maxGramLength);
    let hash = seed;
    for (let at = start; at < end && folded.charCodeAt(at) !== space; at++) {
      hash = extend(hash, folded.charCodeAt(at));
      visit(bucketOf(hash));
    }
  }
}

function roomAround(text: string, at: number): number {
  return Math.min(maxSpaceContext, at, text.length - at - 1);
}

/** Tokens that every text containing all the folded terms must have. */
export function queryTokens(terms: string[]): string[] {
  return queryBuckets(terms).map((bucket) => bucket.toString(36));
}

export function queryBuckets(terms: string[]): number[] {
  const hashes = new Set<number>();
  for (const term of terms) {
    for (const { index } of term.matchAll(/ /g)) {
      const reach = roomAround(term, index);
      if (reach > 0) hashes.add(hashOf(term, index - reach, index + reach + 1));
    }
    for (const word of term.split(' ').filter(Boolean)) {
      const length = Math.min(word.length, maxGramLength);
      for (let start = 0; start + length <= word.length; start++)
        hashes.add(hashOf(word, start, start + length));
    }
  }
  // For a long query, an even sample of its n-grams filters as well as all of them.
  const step = Math.ceil(hashes.size / maxQueryGrams);
  return [...hashes].filter((_, index) => index % step === 0).map(bucketOf);
}

/** Tokens for the runs of three characters in an app's name or a host, kept apart from those of the text. */
export function sourceTokens(kind: 'app' | 'site', folded: string): string[] {
  const runs = Array.from({ length: folded.length - 2 }, (_, start) => folded.slice(start, start + 3));
  return [...new Set(runs)].map((run) => labelToken(kind, run));
}

/** A token for an exact label or a whole word. It is longer than any gram's token, so the two never collide. */
export function labelToken(kind: 'type' | 'space' | 'tag' | 'app' | 'site' | 'word', value: string): string {
  return `${kind}${(hashOf(value, 0, value.length) >>> 0).toString(36)}`;
}
