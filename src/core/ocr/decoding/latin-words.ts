// Latin words amid another script, where each kind of network misreads for the sake of the other's letters.
import { isUncertain } from '../../documents/ink.ts';
import { isUnspaced } from '../../layout/script.ts';
import { best } from '../statistics.ts';
import { gapsOf } from './extents.ts';
import type { LinePicture, LineWord } from './line-picture.ts';

/** Reads parts of lines, with second looks. */
export type ReadParts = (parts: LinePicture[]) => LineWord[][];

const sureConfidence = 0.9;
// In ascents.
const [maxLetterWidth, syllableWidth] = [0.9, 1.15];
const maxEndingSyllables = 3;

const isSureLatin = ({ text, confidence }: LineWord, minLetters: number): boolean =>
  confidence > sureConfidence &&
  /^[\p{sc=Latin}\p{N}\p{P}]+$/u.test(text) &&
  (text.match(/\p{L}/gu)?.length ?? 0) >= minLetters;

/** A network is shown a line only from its first inked column to its last. */
function partOf(line: LinePicture, left: number, right: number): LinePicture {
  return { ...line, grids: [], inked: line.inked.slice().fill(0, 0, left).fill(0, right) };
}

/** A network that knows no Latin letters misreads the word after them, so it is shown only the parts between. */
export function partsBetweenLatin(byLatin: LineWord[], line: LinePicture): LinePicture[] {
  // A word that is wider than its letters has a Korean ending written against it.
  const latin = byLatin.filter(
    (word) =>
      isSureLatin(word, 4) && word.right - word.left < word.text.length * line.ascent * maxLetterWidth,
  );
  return [...latin, undefined]
    .map((next, index) => partOf(line, latin[index - 1]?.right ?? 0, next?.left ?? line.width))
    .filter(({ inked }) => inked.includes(1));
}

/**
 * Shows the Latin model each doubtful word alone, since beside another script it takes Latin letters for that script
 * too. With `readKorean`, the word may also be a Latin one with a Korean ending, as in `Docker를`.
 */
export function withLatinWordsFound(
  words: LineWord[],
  line: LinePicture,
  readLatin: ReadParts,
  readKorean?: ReadParts,
): LineWord[] {
  return words.map((word) => {
    if (!isUncertain(word) || isUnspaced(word.text) || word.text.length < 3) return word;
    const { left, right } = word;
    const cuts = [right, ...(readKorean ? cutsBeforeEndings(word, line) : [])];
    const stems = readLatin(cuts.map((cut) => partOf(line, left, cut)));
    const readings = stems.flatMap(([stem, ...more], index): LineWord[] => {
      if (!stem || more.length > 0 || !isSureLatin(stem, index === 0 && !stem.known ? 4 : 2)) return [];
      if (index === 0) return [stem];
      const [ending, ...others] = readKorean?.([partOf(line, cuts[index] as number, right)])[0] ?? [];
      if (!ending || others.length > 0 || !/^\p{sc=Hangul}+\p{P}?$/u.test(ending.text)) return [];
      return [
        {
          left,
          right,
          known: false,
          text: stem.text + ending.text,
          confidence: stem.confidence * ending.confidence,
        },
      ];
    });
    // A cut that is too far left leaves the stem's last letter to be lost in the ending.
    return best([word, ...readings], ({ text, confidence }) => confidence * text.length ** 0.5) ?? word;
  });
}

function cutsBeforeEndings({ left, right }: LineWord, line: LinePicture): number[] {
  const gaps = gapsOf(line).map(([from, to]) => Math.round((from + to) / 2));
  const cuts = Array.from(
    { length: maxEndingSyllables },
    (_, index) => right - (index + 1) * syllableWidth * line.ascent,
  )
    .filter((x) => x > left + line.ascent)
    .flatMap((x) => gaps.filter((gap) => Math.abs(gap - x) < line.ascent * 0.4));
  return [...new Set(cuts)];
}
