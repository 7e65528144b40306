// The index holds every run of one to four characters within a word, hashed into a fixed range. It only
// narrows the candidates: each is then checked against its text. Changing the hash changes the format.

const longestGram = 4;
const bucketBits = 20;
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

/** The distinct index tokens of a folded text. */
export function indexTokens(folded: string): string[] {
  const buckets: number[] = [];
  for (let start = 0; start < folded.length; start++) {
    const end = Math.min(folded.length, start + longestGram);
    let hash = seed;
    for (let at = start; at < end; at++) {
      const unit = folded.charCodeAt(at);
      if (unit === space) break;
      hash = extend(hash, unit);
      const bucket = bucketOf(hash);
      const bits = seen[bucket >> 3] ?? 0;
      if (bits & (1 << (bucket & 7))) continue;
      seen[bucket >> 3] = bits | (1 << (bucket & 7));
      buckets.push(bucket);
    }
  }
  for (const bucket of buckets) seen[bucket >> 3] = 0;
  return buckets.map((bucket) => bucket.toString(36));
}

/** Tokens that every text containing all the folded terms must have. */
export function queryTokens(terms: string[]): string[] {
  const tokens = new Set<string>();
  for (const word of terms.flatMap((term) => term.split(' ')).filter(Boolean)) {
    const length = Math.min(word.length, longestGram);
    for (let start = 0; start + length <= word.length; start++) {
      let hash = seed;
      for (let at = start; at < start + length; at++) hash = extend(hash, word.charCodeAt(at));
      tokens.add(bucketOf(hash).toString(36));
    }
  }
  // An even sample of a long query narrows as well as all of it.
  const step = Math.ceil(tokens.size / maxQueryGrams);
  return [...tokens].filter((_, index) => index % step === 0);
}

/** A token for an exact label. It is longer than any gram's token, so the two never collide. */
export function labelToken(kind: 'type' | 'space', value: string): string {
  let hash = seed;
  for (let at = 0; at < value.length; at++) hash = extend(hash, value.charCodeAt(at));
  return `${kind}${(hash >>> 0).toString(36)}`;
}
