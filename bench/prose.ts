/** A seeded generator of numbers from 0 up to 1. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

const common =
  'the of and to in a is that for it as was with be by on not he this are or his from at which but have an had they'.split(
    ' ',
  );
const onsets = ['', ...'b c d f g h l m n p r s t v w th st pr tr ch sh br cl'.split(' ')];
const vowels = 'a e i o u e a i ea ou io é'.split(' ');
const codas = ['', '', ...'n r s t l d m ng nt st ck'.split(' ')];

/** Generates text with the word frequencies of prose: a few common words, and a tail of 50,000. */
export function proseGenerator(seed) {
  const random = seededRandom(seed);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const inventWord = () =>
    Array.from(
      { length: 1 + Math.floor(random() * 3) },
      () => pick(onsets) + pick(vowels) + pick(codas),
    ).join('');
  const vocabulary = [...common, ...Array.from({ length: 50_000 }, inventWord)];
  // Zipf's law: the chance of a word falls with its rank.
  const word = () => vocabulary[Math.floor(vocabulary.length ** random()) - 1];
  const text = (characters) => {
    let result = '';
    while (result.length < characters) result += word() + (random() < 0.08 ? '. ' : ' ');
    return result;
  };
  return { random, pick, word, text, rareWord: () => pick(vocabulary) };
}

/** Swaps, drops, doubles or replaces one letter. */
export function misspell(word, random) {
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const at = Math.floor(random() * (word.length - 1));
  const [letter, next = ''] = word.slice(at);
  const slip = pick([next + letter, next, letter + letter + next, pick('abcdefghijklmnopqrstuvwxyz') + next]);
  const slipped = word.slice(0, at) + slip + word.slice(at + 2);
  return slipped === word ? misspell(word, random) : slipped;
}
