const [wordStart, continuation] = [3, 2];
// A match with a lower average score per letter is too scattered to be meaningful.
const minAverageScore = 1.3;

/**
 * Scores how well the query's letters match the title, in order and from the start of a word. 0 means no
 * match.
 */
export function fuzzyScore(query: string, title: string): number {
  const letters = [...query.toLowerCase().replace(/\s+/g, '')];
  const text = title.toLowerCase();
  if (letters.length === 0 || letters.length > text.length) return 0;
  const startsWord = (at: number): boolean => !/[\p{L}\d]/u.test(text[at - 1] ?? '');

  // For each position in the title, the best score of a match whose last letter is there.
  let scores: number[] = [];
  for (const [index, letter] of letters.entries()) {
    const previous = scores;
    scores = Array.from(text, (character, at) => {
      if (character !== letter) return -Infinity;
      if (index === 0) return startsWord(at) ? wordStart : -Infinity;
      const leap = Math.max(...previous.slice(0, at)) + (startsWord(at) ? wordStart : 0);
      return Math.max(leap, (previous[at - 1] ?? -Infinity) + continuation);
    });
  }
  const average = Math.max(...scores) / letters.length;
  return average >= minAverageScore ? average : 0;
}
