// The whole words of a folded text, which the index and the vocabulary hold. Changing which words a text has
// changes the stored format.

// Scripts that are written without spaces have no words to tell apart.
const unspaced =
  '\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
const wordCharacter = `[[\\p{L}\\p{M}\\p{N}]--[${unspaced}]]`;
const anyWord = new RegExp(`${wordCharacter}+`, 'gv');
const oneWordCharacter = new RegExp(wordCharacter, 'v');

const maxWordLength = 40;
const maxWords = 20_000;
// Of a longer text only the start and the end are read. The end holds the title and the source.
const [headLength, tailLength] = [500_000, 4000];

/** The distinct words and numbers of a folded text. */
export function wordsOf(folded: string): string[] {
  const isLong = folded.length > headLength + tailLength;
  const read = isLong ? `${folded.slice(-tailLength)} ${folded.slice(0, headLength)}` : folded;
  const words = new Set<string>();
  for (const [word] of read.matchAll(anyWord)) {
    if (word.length <= maxWordLength) words.add(word);
    if (words.size === maxWords) break;
  }
  return [...words];
}

/** Whether a word has a spelling, unlike a number or a code with a digit in it. */
export function isSpelled(word: string): boolean {
  return word.length > 1 && !/\p{N}/u.test(word);
}

export function isWordCharacter(character: string | undefined): boolean {
  return character !== undefined && oneWordCharacter.test(character);
}
