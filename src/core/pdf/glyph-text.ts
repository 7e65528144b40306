import { lastOf, runsOf } from '../collections.ts';
import type { InkWord } from '../documents/ink.ts';
import { linesOf } from '../layout/fragment.ts';
import { isRightToLeft, readsRightToLeft } from '../layout/script.ts';

/** Symbol and Wingdings bullets, which Word maps to private characters. */
const privateBullet = /^[\uf06c\uf06e\uf071\uf075\uf076\uf0a7\uf0a8\uf0b7\uf0d8\uf0e0\uf0fc]$/;
const ligaturesAndForms = /[\ufb00-\ufdff\ufe70-\ufefc\u2f00-\u2fdf]/g;
const unprintable = /[\p{Cc}\p{Cs}\ufffd-\uffff\u200b\ufeff]/gu;
const mirrored: Record<string, string> = { '(': ')', ')': '(', '[': ']', ']': '[' };
const accents = new Map([
  ['´', '\u0301'],
  ['`', '\u0300'],
  ['¨', '\u0308'],
  ['ˆ', '\u0302'],
  ['˜', '\u0303'],
  ['ˇ', '\u030c'],
  ['˚', '\u030a'],
  ['¸', '\u0327'],
]);

/** The combining form of an accent that TeX prints over its letter as a glyph of its own. */
export const combiningAccent = (text: string): string | undefined => accents.get(text);

/** Builds a word's text from its glyphs, given in visual order from left to right. */
export function textOfGlyphs(glyphs: string[]): string {
  const visual = glyphs.join('');
  if (/^[!-~]*$/.test(visual)) return visual;
  if (privateBullet.test(visual)) return '•';
  return (isRightToLeft(visual) ? logicalOrder(glyphs) : visual)
    .replace(ligaturesAndForms, (form) => form.normalize('NFKC'))
    .replace(unprintable, '')
    .replaceAll('\u00ad', '-')
    .normalize('NFC');
}

/** Numbers and Latin letters inside a right-to-left word still run from left to right. */
function logicalOrder(glyphs: string[]): string {
  const runsForward = (text = ''): boolean => /[\p{N}\p{Script=Latin}]/u.test(text);
  const parts: string[] = [];
  let open = false;
  glyphs.forEach((text, at) => {
    const forward: boolean =
      runsForward(text) || (open && /[.,:/]/.test(text) && runsForward(glyphs[at + 1]));
    parts.push(forward && open ? parts.pop() + text : text);
    open = forward;
  });
  const text = parts.reverse().join('');
  // Some PDF writers encode a bracket by its meaning and others by its shape, which needs mirroring.
  return /^[)\]]|[([][.,:;!?،؛؟]*$/.test(text)
    ? text.replace(/[()[\]]/g, (bracket) => mirrored[bracket] ?? bracket)
    : text;
}

/**
 * In a right-to-left line, the punctuation after a number or a Latin phrase is painted on its left. This moves it to
 * the end, in place.
 */
export function withPunctuationPlaced<Word extends InkWord>(words: Word[]): Word[] {
  if (!words.some(({ text }) => isRightToLeft(text))) return words;
  const isLatin = ({ text }: Word): boolean => /\p{L}/u.test(text) && !isRightToLeft(text);
  for (const line of linesOf(words).filter(readsRightToLeft)) {
    for (const phrase of runsOf(line, (word, previous) => isLatin(word) && isLatin(previous))) {
      const [first, last] = [phrase[0], lastOf(phrase)];
      const [, marks = '', rest = ''] = /^([.,:;!?%،؛؟٪]*)(.*)$/su.exec(first.text) ?? [];
      if (!rest || /\p{L}/u.test(rest) !== isLatin(first)) continue;
      first.text = rest.replace(/^\)/, '(');
      last.text = last.text.replace(/\($/, ')') + [...marks].reverse().join('');
    }
  }
  return words;
}
