/** Finds passages of the user's clips inside other text. */
export interface ClipMatcher {
  add(clip: string): void;
  /** Returns the text with each such passage replaced. */
  replaceIn(text: string, replacement: () => string): string;
}

interface Word {
  start: number;
  end: number;
  hash: number;
}

const runLength = 4;
// A Bloom filter: with two million runs in it, fewer than one lookup in ten million is a false hit.
const filterBits = 2 ** 27;
const probes = 8;
const seenShift = 13;

export function createClipMatcher(): ClipMatcher {
  let filter: Uint8Array | undefined;
  // Marks the words that occur in any clip. This table is small enough to be fast, and avoids most Bloom filter
  // lookups.
  const seen = new Uint8Array(2 ** (32 - seenShift));

  function visit(bits: Uint8Array, words: Word[], from: number, to: number, set: boolean): boolean {
    let [first, step] = [0, 0];
    for (let at = from; at < to; at++) {
      const { hash, start, end } = words[at] as Word;
      first = Math.imul(first ^ (first >>> 15) ^ hash, 0x85ebca6b);
      step = Math.imul((step ^ (step >>> 13)) + hash + end - start, 0xc2b2ae35);
    }
    for (let probe = 0; probe < probes; probe++) {
      const bit = ((first + Math.imul(probe, step | 1)) >>> 0) % filterBits;
      const byte = bits[bit >>> 3] ?? 0;
      if (set) bits[bit >>> 3] = byte | (1 << (bit & 7));
      else if (!(byte & (1 << (bit & 7)))) return false;
    }
    return true;
  }

  return {
    add(clip) {
      filter ??= new Uint8Array(filterBits / 8);
      for (const line of clip.split('\n')) {
        const words = wordsOf(line);
        for (const { hash } of words) seen[hash >>> seenShift] = 1;
        const texts = words.map(({ start, end }) => line.slice(start, end));
        // Logs are full of numbers, times and ids, so a passage must also hold a real word to count.
        const isWord = texts.map((text) => text.length > 1 && !/^[\da-fTZ]+$/.test(text));
        const joined = texts.join('');
        const isDistinctive = joined.length >= (words.length > 1 || /\d/.test(joined) ? 6 : 12);
        if (words.length < runLength && isDistinctive && isWord.includes(true))
          visit(filter, words, 0, words.length, true);
        for (const [at, text] of texts.entries()) {
          if (isWord[at] && text.length >= (/\d|\P{Script=Latin}/u.test(text) ? 10 : 16))
            visit(filter, words, at, at + 1, true);
          if (at + runLength <= words.length && isWord.slice(at, at + runLength).includes(true))
            visit(filter, words, at, at + runLength, true);
        }
      }
    },
    replaceIn(text, replacement) {
      if (!filter) return text;
      const words = wordsOf(text);
      let [result, copied, coveredTo] = ['', 0, -1];
      for (let at = 0; at < words.length; at++) {
        let end = at;
        while (end < Math.min(at + runLength, words.length) && seen[(words[end] as Word).hash >>> seenShift])
          end++;
        for (let to = end; to > Math.max(at, coveredTo); to--) {
          if (!visit(filter, words, at, to, false)) continue;
          if (at > coveredTo) result += text.slice(copied, words[at]?.start) + replacement();
          [copied, coveredTo] = [words[to - 1]?.end ?? copied, to];
        }
      }
      return result + text.slice(copied);
    },
  };
}

function wordsOf(text: string): Word[] {
  const words: Word[] = [];
  let [start, hash] = [0, 0x811c9dc5];
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0;
    if (isWordCharacter(code)) hash = Math.imul(hash ^ (code | 32), 0x01000193);
    else {
      if (at > start) words.push({ start, end: at, hash });
      start = at + 1;
      hash = 0x811c9dc5;
    }
  }
  return words;
}

function isWordCharacter(code: number): boolean {
  if (code < 0xc0) return (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122);
  // General and CJK punctuation, and the full-width comma.
  return !((code >= 0x2000 && code <= 0x206f) || (code >= 0x3000 && code <= 0x303f) || code === 0xff0c);
}
