import { fold } from '../search/fold.ts';

const unspaced = '\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{scx=Hangul}\\p{scx=Thai}';
const words = new RegExp(`([${unspaced}]+)|(?:(?![${unspaced}])[\\p{L}\\p{M}\\p{N}])+`, 'gu');
const wordCharacter = /[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d]/u;
// English stop words. Other languages need no list, since BM25 gives common words little weight.
const stopWords = new Set(
  `about all already also an and any are as at be been brief briefly but by can could describe did do document does explain
  file for from give had has have how if in into is it its key list know main many me much my not of on or overview page pages
  pdf please points said say says should summarise summarize summary tell text than that the their them there these
  they this those to us was we were what when where whether which who whose why will with would you your`.split(
    /\s+/,
  ),
);
const maxTerms = 100;
// BM25's k1 and b parameters.
const [saturation, lengthWeight] = [1.2, 0.75];

/** Extracts search terms: word stems, and character bigrams for scripts without spaces. */
export function termsOf(question: string): string[] {
  return [...new Set(keywordsOf(question).map(stemOf))];
}

/** The same, with each word whole. */
export function keywordsOf(question: string): string[] {
  const terms = [...fold(question).matchAll(words)].flatMap(([word, run]) => {
    if (!run) return stopWords.has(word) || /^\p{L}$/u.test(word) ? [] : word;
    const characters = [...run];
    return characters.length === 1 ? run : characters.slice(1).map((next, at) => characters[at] + next);
  });
  return [...new Set(terms)].slice(0, maxTerms);
}

/** A crude stemmer. Stems match as prefixes, so truncation finds a word's other forms in most languages. */
function stemOf(word: string): string {
  if (/\d/.test(word)) return word;
  const bare = word.replace(/(?<=.{4})(?:ing|ed|ies|es|[esy])$|(?<=^.{3})s$/, '');
  return bare.slice(0, Math.max(6, bare.length - 3));
}

/** Scores folded texts by BM25. */
export function scoresOf(texts: string[], terms: string[]): number[] {
  const scores = texts.map(() => 0);
  const averageLength = texts.reduce((sum, { length }) => sum + length, 0) / texts.length;
  for (const term of terms) {
    const counts = texts.map((text) => occurrences(text, term));
    const documentFrequency = counts.filter(Boolean).length;
    const idf = Math.log(1 + (texts.length - documentFrequency + 0.5) / (documentFrequency + 0.5));
    for (const [at, count] of counts.entries()) {
      scores[at] = (scores[at] ?? 0) + idf * termScore(count, (texts[at]?.length ?? 0) / averageLength);
    }
  }
  return scores;
}

/** BM25's score for a term that occurs this often, in a text of this many times the usual length. */
export function termScore(count: number, relativeLength: number): number {
  return (
    (count * (saturation + 1)) / (count + saturation * (1 - lengthWeight + lengthWeight * relativeLength))
  );
}

export function wholeWordCount(text: string, forms: string[]): number {
  return forms.reduce((sum, form) => sum + occurrences(text, form, true), 0);
}

function occurrences(text: string, term: string, isWhole = false): number {
  const isWord = wordCharacter.test(term);
  const isExact = isWord && (isWhole || term.length < 3 || /\d/.test(term));
  let count = 0;
  for (let at = text.indexOf(term); at >= 0; at = text.indexOf(term, at + term.length)) {
    if (isWord && wordCharacter.test(text.charAt(at - 1))) continue;
    if (!isExact || !wordCharacter.test(text.charAt(at + term.length))) count++;
  }
  return count;
}
