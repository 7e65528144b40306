import { lastOf } from '../collections.ts';
import type { InkWord, PageInk } from '../documents/ink.ts';
import { linesOf } from './fragment.ts';
import { isOneKoreanWord } from './korean.ts';
import { spaceBetween, startsLower } from './script.ts';

/** Joins the lines of one paragraph. */
export type Unwrap = (lines: string[]) => string;

/** English words that begin compounds far more often than they end a syllable. */
const compoundStart =
  /^(self|well|half|ill|non|cross|high|low|long|short|full|third|two|three|four|five|twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety)$/;
const compoundEnd =
  /^(based|known|related|specific|level|term|free|wide|friendly|owned|year|old|only|scale|sized)$/;

const bare = (text: string): string => text.toLowerCase().replace(/^\P{L}+|\P{L}+$/gu, '');

/**
 * Creates a line joiner. It uses the page's other words as a dictionary to decide whether to keep a final
 * hyphen.
 */
export function unwrapperFor(words: InkWord[], isWord: PageInk['isWord'] = () => false): Unwrap {
  let vocabulary: Set<string> | undefined;
  const keepsHyphen = (head: string, tail: string): boolean => {
    vocabulary ??= new Set(words.map((word) => bare(word.text)));
    if (vocabulary.has(head + tail)) return false;
    if (vocabulary.has(`${head}-${tail}`)) return true;
    return (
      head.length === 1 || /[-/]/.test(head + tail) || compoundStart.test(head) || compoundEnd.test(tail)
    );
  };
  let lineEnds: InkWord[] | undefined;
  const isDividedKorean = (head: string, next: string): boolean => {
    const [tail] = /^\p{sc=Hangul}+/u.exec(next) ?? [];
    if (!tail) return false;
    // A word processor writes the space at which it broke a line, and a browser does not.
    lineEnds ??= linesOf(words).map(lastOf);
    if (lineEnds.some((word) => word.hasSpaceAfter))
      return (
        lineEnds.some((word) => word.text === head && !word.hasSpaceAfter) && /\p{sc=Hangul}$/u.test(head)
      );
    // The word list has few words with their endings.
    const stems = isWord(tail) ? [tail] : [...tail].map((_, at) => tail.slice(0, at + 1));
    return stems.some((stem) => isWord(head + stem)) || isOneKoreanWord(head, next);
  };
  return (lines) =>
    lines
      .map((line, at) => {
        const next = lines[at + 1];
        if (next === undefined) return line;
        const last = line.slice(line.lastIndexOf(' ') + 1);
        if (/\S[—–/]$/.test(last) || isDividedKorean(last, next)) return line;
        if (!/[\p{L}\d][-‐\u00ad]$/u.test(last)) return line + spaceBetween(line, next);
        // The hyphen stays in a suspended compound, such as "pre- and post-war".
        if (/^(and|or|und|oder) /.test(next)) return `${line} `;
        const [first = ''] = next.split(/[ —]/, 1);
        const isSplit =
          /\p{L}.$/u.test(last) && (startsLower(next) || /^\p{Lu}{2,}.\p{Lu}{2}/u.test(last + first));
        return isSplit && !keepsHyphen(bare(last), bare(first)) ? line.slice(0, -1) : line;
      })
      .join('');
}
