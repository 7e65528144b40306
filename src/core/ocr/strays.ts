import { heightOf } from '../geometry/rect.ts';
import { hasPlaceholder } from './decoding/scripts.ts';
import { fromLine, type Source, toLine } from './detection/text-line.ts';
import { hasChinese } from './paddle/words.ts';
import type { Readers } from './readers.ts';
import { quantile } from './statistics.ts';
import { isSettled, lineThrough, withSecondOpinion } from './voting/second-opinion.ts';
import { lettersIn, moved, type PlacedWord } from './words.ts';

/**
 * The detector overlooks lone digits, brackets and dashes. A word that it did not find is kept if it is set like the
 * page's other text, or is long and certain; one that is in doubt must also be seen by PP-OCR.
 */
export async function confirmStrays(
  source: Source,
  rows: PlacedWord[][],
  strays: Set<PlacedWord>,
  detected: PlacedWord[],
  readers: Readers,
  isWorn: boolean,
): Promise<PlacedWord[]> {
  const sure = [
    ...detected,
    ...[...strays].filter((word) => isSettled(word) && lettersIn(word.text) > 0 && !isWorn),
  ];
  const usualSize = quantile(sure.map(heightOf), 0.5);
  const confirmed = rows.flatMap((row) => {
    const hasCompany = row.some((word) => !strays.has(word) && word.confidence > 0.5);
    return row
      .filter((word) => strays.has(word) && !hasPlaceholder(word.text))
      .map(async (word): Promise<PlacedWord[]> => {
        const [letters, size] = [lettersIn(word.text), heightOf(word)];
        const isCode = word.pitch !== undefined && !isWorn;
        const fitsIn = hasCompany || isCode || (size > usualSize * 0.75 && size < usualSize * 1.35);
        if (letters === 0)
          return fitsIn &&
            word.confidence > (isCode ? 0.3 : hasCompany ? 0.6 : 0.95) &&
            (isCode || (isWorn ? /[:*%&=+@#$•]|^-$/ : /[^.,:;'‘’`_|~·]/).test(word.text))
            ? [word]
            : [];
        if (isSettled(word) && (letters > 3 || (fitsIn && !isWorn))) return [word];
        if (word.confidence < (fitsIn ? 0.15 : 0.6)) return [];
        const line = lineThrough([word]);
        const doubted = {
          ...moved(word, toLine(line)),
          confidence: Math.min(word.confidence, 0.8),
          isMonospaced: false,
        };
        const { words } = await withSecondOpinion(source, { line, words: [doubted] }, readers, isWorn);
        return words
          .filter(
            (one) =>
              one.confidence > (fitsIn ? 0.6 : 0.97) && lettersIn(one.text) > 0 && !hasChinese(one.text),
          )
          .map((one) => moved(one, fromLine(line)));
      });
  });
  return (await Promise.all(confirmed)).flat();
}
