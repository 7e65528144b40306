// Reads each line in every language.
import { isUnspaced } from '../../layout/script.ts';
import type { GlyphWeights } from '../glyphs/classifier.ts';
import { type Contender, chooseWords } from './language-choice.ts';
import { partsBetweenLatin, type ReadParts, withLatinWordsFound } from './latin-words.ts';
import type { LinePicture, LineWord } from './line-picture.ts';
import { createLineReader, type Language } from './line-reader.ts';
import type { IsWord } from './plausibility.ts';
import { scriptOf } from './scripts.ts';
import { fittedToInk, viewsFor, writingOf } from './writing.ts';

// In ascents.
const maxColonWidth = 0.35;

/** The Latin model is read beside the `others`, and alone uses the grid of monospaced text. */
export function createMultilingualReader(
  latin: Language,
  others: Omit<Language, 'views'>[],
  glyphs: GlyphWeights,
): ReturnType<typeof createLineReader> {
  if (others.length === 0) return createLineReader(latin, glyphs);
  const inLatinLetters = [latin, ...others].filter(({ alphabet }) => writingOf(alphabet).script === 'Latin');
  const isLatinWord: IsWord = (word) => inLatinLetters.some(({ isWord }) => isWord(word));
  const contenderOf = (language: Omit<Language, 'views'>): Contender => ({
    writing: writingOf(language.alphabet),
    letters: new Set(language.alphabet.letters.join('')),
    isWord: inLatinLetters.includes(language) ? isLatinWord : language.isWord,
  });
  const readLatin = createLineReader({ ...latin, isWord: isLatinWord }, glyphs);
  const contenders = [...others, latin].map(contenderOf);
  const readers = others.map((language, index) => {
    const { writing, letters, isWord } = contenders[index] as Contender;
    const partsOf = (byLatin: LineWord[], line: LinePicture): LinePicture[] => {
      const fitted = fittedToInk(line, writing);
      if (writing.script === 'Latin') return [withBreaksOf(byLatin, fitted)];
      return writing.isLikeLatin || letters.has('a') ? [fitted] : partsBetweenLatin(byLatin, fitted);
    };
    return {
      writing,
      isWord,
      partsOf,
      read: createLineReader({ ...language, isWord, views: viewsFor(writing) }, glyphs),
    };
  });
  const korean = readers.find(({ writing }) => writing.script === 'Hangul');
  const readKorean: ReadParts | undefined =
    korean &&
    ((parts) =>
      korean.read(
        parts.map((part) => fittedToInk(part, korean.writing)),
        false,
      ));

  return (lines, hasty) => {
    const byLatin = readLatin(lines, hasty);
    const byOthers = readers.map(({ read, partsOf, isWord }) => {
      const parts = lines.map((line, index) => partsOf(byLatin[index] ?? [], line));
      const words = read(parts.flat(), hasty);
      return lines.map((line, index) =>
        withSignsJoined(words.splice(0, parts[index]?.length).flat(), line).map((word) =>
          tidied(withNumberOf(byLatin[index] ?? [], word), isWord),
        ),
      );
    });
    return lines.map((line, index) => {
      const chosen = chooseWords(
        [...byOthers, byLatin].map((words) => words[index] ?? []),
        contenders,
        line.ascent,
      );
      if (hasty || !byLatin[index]?.some(({ text }) => scriptOf(text))) return chosen;
      return withLatinWordsFound(chosen, line, (parts) => readLatin(parts, false), readKorean);
    });
  };
}

/** The Latin model finds narrow spaces that Tesseract's models read across. */
function withBreaksOf(words: LineWord[], line: LinePicture): LinePicture {
  const spaces = words.slice(1).map(({ left }, index) => (left + (words[index] as LineWord).right) / 2);
  return { ...line, breaks: [...line.breaks, ...spaces].sort((a, b) => a - b) };
}

/** Japanese sets a colon in a wide cell of its own. The network takes that for spaces, and places the colon too far on. */
function withSignsJoined(words: LineWord[], { ascent }: LinePicture): LineWord[] {
  const joined: LineWord[] = [];
  for (const [index, word] of words.entries()) {
    const last = joined.at(-1);
    const [sign] = /^[:;!?、。)]/.exec(word.text) ?? [];
    const stem = last?.text.replace(/:$/, '') ?? '';
    if (!last || !sign || !isUnspaced(stem.slice(-1))) {
      joined.push(word);
      continue;
    }
    const right =
      word.text === sign && word.right - word.left < ascent * maxColonWidth ? word.right : last.right;
    joined[joined.length - 1] = { ...last, text: stem + sign, right, alternatives: undefined };
    // What it read along with the colon is often the start of the next word, which it then reads again.
    const rest = word.text.slice(1);
    if (rest && !words[index + 1]?.text.startsWith(rest))
      joined.push({ ...word, text: rest, alternatives: undefined });
  }
  return joined;
}

/** The Latin model reads a number better, but not the unit that is written against it, as in 3,480円. */
function withNumberOf(byLatin: LineWord[], word: LineWord): LineWord {
  const numberIn = (text: string): string | undefined =>
    /^(\d[\d.,]*)[^\p{sc=Latin}\P{L}]+$/u.exec(text)?.[1];
  const rival = byLatin.find(
    ({ left, right }) => left < word.right && right > word.left && left > word.left - (right - left) * 0.1,
  );
  const number = /^\d[\d.,]*/.exec(rival?.text ?? '')?.[0];
  const agreed = number && word.alternatives?.find(({ text }) => numberIn(text) === number);
  return agreed && rival
    ? { ...word, text: agreed.text, confidence: Math.max(word.confidence, rival.confidence) }
    : word;
}

function tidied(word: LineWord, isWord: IsWord): LineWord {
  // A clause without spaces is read as one word. Its confidence becomes that of two characters, the usual word.
  const share = isUnspaced(word.text) ? 2 / Math.max(2, word.text.length) : 1;
  // Tesseract's Hindi puts invisible joiners into conjuncts, and a search would then miss the word.
  const text = word.text
    .replace(/(?<=\u094d)(?:\u200c|\u200d)/g, '')
    // Its Greek has the micro sign for the letter mu.
    .replace(/µ(?=\p{sc=Greek})/gu, 'μ');
  // Its Arabic has no comma, and reads a Latin one or the letter hamza in its place.
  const [, stem = '', last] = /^(\p{sc=Arabic}+)([,ء])$/u.exec(text) ?? [];
  const hasComma = last === ',' || (last !== undefined && isWord(stem) && !isWord(text));
  return { ...word, confidence: word.confidence ** share, text: hasComma ? `${stem}،` : text };
}
