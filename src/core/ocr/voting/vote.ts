// Makes one reading of a stretch of a line out of the two recognisers' readings.
import { runsOf } from '../../collections.ts';
import { aligned } from '../alignment.ts';
import type { LineWord } from '../decoding/line-picture.ts';
import { hasPlaceholder } from '../decoding/scripts.ts';
import { type Character, folded, type PlacedStep } from '../paddle/steps.ts';
import { chineseWords, extentOf, hasChinese } from '../paddle/words.ts';
import { best, sum } from '../statistics.ts';
import { type Piece, spaceOddsAmong, withSpacesPlaced } from './spaces.ts';
import { type Voting, voteOnWord } from './word-vote.ts';

/** A word of the LSTM's with PP-OCR's characters for it. Either recogniser may have read nothing there. */
interface Pair {
  word?: LineWord;
  characters: Character[];
}

// Below this share of PP-OCR's confidence, even where the LSTM put its spaces is a guess.
const minUsable = 0.25;
// As log odds: what it counts for that the LSTM saw a space, or that it saw none within a word that it is sure of.
const [lstmSpace, lstmNoSpace] = [3, -4];

/** `words` are the LSTM's, in order. `characters` and `steps` are PP-OCR's for the same stretch. */
export function vote(
  words: LineWord[],
  characters: Character[],
  steps: PlacedStep[],
  voting: Voting,
): LineWord[] {
  const { em, costOf } = voting;
  const read = words.filter(({ text }) => !hasPlaceholder(text));
  const own = chineseWords(characters, em);
  const isChinese = characters.filter(({ text }) => hasChinese(text)).length * 2 > characters.length;
  if (isChinese) return own;
  if (words.length === 0 && own.some(({ text }) => hasChinese(text))) return own;

  const oddsBefore = spaceOddsAmong(characters, em);
  const isUsable = characters.length === 0 || evidenceOf(read) > evidenceOf(own) * minUsable;
  const pairs = paired(isUsable ? read : [], characters, em).flatMap((pair): Pair[] =>
    pair.word
      ? [pair]
      : withSpacesPlaced(
          piecesOf(pair, pair.characters.map(({ text }) => text).join(''), 1, oddsBefore, em),
          costOf,
        ).map(({ left, right }) => ({
          characters: pair.characters.filter(({ x }) => x > left && x < right),
        })),
  );
  const pieces = pairs.flatMap((pair, index) => {
    const before = pairs
      .slice(0, index)
      .flatMap((one) => one.characters)
      .at(-1);
    const after = pairs.slice(index + 1).flatMap((one) => one.characters)[0];
    // What the LSTM took for one word may be several.
    const costOnceSpaced = (text: string): number => {
      const parts = withSpacesPlaced(piecesOf(pair, text, 1, oddsBefore, em), costOf);
      return sum(parts.map((part) => costOf(part.text))) + (parts.length - 1) * 0.3;
    };
    const { text, confidence } = voteOnWord(
      pair.word,
      pair.characters,
      steps.slice((before?.lastStep ?? -1) + 1, after?.firstStep),
      { ...voting, costOf: costOnceSpaced },
    );
    const [first, ...rest] = piecesOf(pair, text, confidence, oddsBefore, em);
    if (!first) return [];
    const previous = pairs[index - 1];
    const [start] = pair.characters;
    // PP-OCR can say nothing of a space beside a word that it did not see.
    const seen = start && previous?.characters.length ? oddsBefore(start) : 1;
    return [{ ...first, spaceOdds: seen + (pair.word && previous?.word ? lstmSpace : 0) }, ...rest];
  });
  return withSpacesPlaced(pieces, costOf);
}

function evidenceOf(words: LineWord[]): number {
  return sum(words.map(({ text, confidence }) => confidence ** (1 / Math.sqrt(text.length)) * text.length));
}

/** Pairs by the letters first, because either recogniser may place a letter half a letter off. */
function paired(words: LineWord[], characters: Character[], em: number): Pair[] {
  const letters = words.flatMap((word) =>
    [...word.text].map((text, at, all) => ({
      word,
      text: folded(text).toLowerCase(),
      x: word.left + ((at + 0.5) / all.length) * (word.right - word.left),
    })),
  );
  const pairings = aligned(
    letters,
    characters.map(({ text, x }) => ({ text: folded(text).toLowerCase(), x })),
    (letter, { text, x }) =>
      Number(letter.text !== text) + Math.max(0, Math.abs(letter.x - x) / em - 0.5) * 0.7,
  );
  const wordAt = ([first = -1]: (typeof pairings)[number]): LineWord | undefined => letters[first]?.word;
  const owned = pairings.map((pairing, at) => {
    const character = characters[pairing[1] ?? -1];
    if (wordAt(pairing) || !character) return { word: wordAt(pairing), character };
    // A character that only PP-OCR saw belongs to the word that it stands in or touches.
    const distance = ({ left, right }: LineWord): number => Math.max(left - character.x, character.x - right);
    const beside = [pairings.slice(0, at).findLast(wordAt), pairings.slice(at).find(wordAt)].flatMap(
      (one) => (one && wordAt(one)) ?? [],
    );
    const nearest = best(beside, (word) => -distance(word));
    return {
      word: nearest && (beside[0] === beside[1] || distance(nearest) < em * 0.35) ? nearest : undefined,
      character,
    };
  });
  return runsOf(owned, (one, previous) => one.word === previous.word).map((run) => ({
    word: run[0].word,
    characters: run.flatMap(({ character }) => character ?? []),
  }));
}

/** Cuts the text that won for a pair wherever PP-OCR or the ink suggests a space. */
function piecesOf(
  { word, characters }: Pair,
  text: string,
  confidence: number,
  oddsBefore: (character: Character) => number,
  em: number,
): Piece[] {
  const letters = [...text];
  const matches = new Map(
    aligned(letters, characters, (letter, character) =>
      Number(folded(letter) !== folded(character.text)),
    ).map(([first, second = -1]) => [first, characters[second]]),
  );
  const against = word
    ? lstmNoSpace * word.confidence ** (1 / Math.sqrt(word.text.length)) * (text === word.text ? 1 : 0.5)
    : 0;
  const [first, last] = [characters[0], characters.at(-1)];
  const left = Math.min(
    word?.left ?? Infinity,
    first ? (word ? first.x : extentOf(first, em).left) : Infinity,
  );
  const right = Math.max(
    word?.right ?? -Infinity,
    last ? (word ? last.x : extentOf(last, em).right) : -Infinity,
  );
  const pieces: Piece[] = [];
  for (const [at, letter] of letters.entries()) {
    const [before, character, piece] = [matches.get(at - 1), matches.get(at), pieces.at(-1)];
    const isAdjacent =
      before && character && characters.indexOf(character) === characters.indexOf(before) + 1;
    const spaceOdds = isAdjacent ? oddsBefore(character) : -Infinity;
    const fresh = {
      known: false,
      ...word,
      text: letter,
      confidence,
      alternatives: undefined,
      left,
      right,
      spaceOdds: spaceOdds + against,
    };
    if (!piece) pieces.push(fresh);
    else if (!isAdjacent || spaceOdds < -1.5) piece.text += letter;
    else {
      const [middle, half] = [
        (before.x + character.x) / 2,
        Math.min(character.x - before.x - 1, Math.max(character.gapBefore, em * 0.2)) / 2,
      ];
      piece.right = middle - half;
      pieces.push({ ...fresh, left: middle + half });
    }
  }
  return pieces;
}
