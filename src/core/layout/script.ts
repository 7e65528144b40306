import type { InkWord } from '../documents/ink.ts';

const rightToLeft = /[\u0590-\u05ff\u0620-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
/**
 * Matches Chinese and Japanese characters and punctuation, which are written without spaces. Korean uses
 * spaces.
 */
const unspaced = '[\\p{Script=Han}\\u3000-\\u30ff\\uff01-\\uff9f]';
const endsUnspaced = new RegExp(`${unspaced}$`, 'u');
const startsUnspaced = new RegExp(`^${unspaced}`, 'u');
const unspacedCharacters = new RegExp(unspaced, 'gu');

export const isRightToLeft = (text: string): boolean => rightToLeft.test(text);
export const isUnspaced = (text: string): boolean => startsUnspaced.test(text);
export const startsLower = (text: string): boolean => /^[("'“‘]?\p{Ll}/u.test(text);
export const startsUpper = (text: string): boolean => /^[("'“‘]?\p{Lu}/u.test(text);
export const endsSentence = (text: string): boolean => /[.!?:。！？]["'”’)」]?$/.test(text);

export const isBullet = (text: string): boolean => /^[•◦▪▫■□●○‣⁃∙·►▸➢➤✓✔❖◆♦\uf000-\uf0ff]$/.test(text);
export const isEnumerator = (text: string): boolean =>
  /^(\(?(\d{1,3}|[a-zA-Z]|[ivx]{2,5})\)|(\d{1,3}|[a-z]|[ivx]{2,5})\.)$/.test(text);
/**
 * Whether text is a list marker. This includes typed dashes and stars, and symbols that OCR mistakes bullets
 * for.
 */
export const isMarker = (text: string): boolean =>
  isBullet(text) || isEnumerator(text) || /^[-–*+«»°¢®©]$/.test(text);

const currency = /[A-Z]{1,2}\$|\b(?:EUR|USD|GBP|CHF|INR|Rs|RM|kr)\b|zł|Kč/;

/** Whether text is a number, or a placeholder for a missing one such as a dash or "n/a". */
export const isNumeric = (text: string): boolean =>
  /^[^\p{L}]*\d[^\p{L}]*(\p{L}|[cd]r|\^\(.{1,5}\))?$|^\(?([-–—†‡#*]+|n\.?\/?a\.?)\)?$/iu.test(
    text.length > 4 ? text.replace(currency, '') : text,
  );

/** Whether two words of a text layer are groups of digits with the space of "12 500" between them. */
export const areOneNumber = (before: InkWord, after: InkWord): boolean =>
  before.hasSpaceAfter === true &&
  before.run === after.run &&
  /^\D?\d{1,3}$/.test(before.text) &&
  /^\d{3}(\D|$)/.test(after.text);

/** Whether a line is a password, a hash or the like: one word of mixed digits, signs and cases. */
export const isCode = (text: string): boolean =>
  /^[!-~]{7,}[^\s.,;:)-]$/.test(text) &&
  /[A-Za-z][\d#$%&*@!]+\w|\d[A-Za-z]+\d|[a-z][A-Z].*[a-z][A-Z]|\d{8}/.test(text);

export const isCaption = (text: string): boolean =>
  /^((table|tab\.|figure|fig\.|exhibit|chart|tableau|tabelle|tabla)\s+[A-Z]{0,3}[-.]?[\dIVX]|(sources?|notes?)\s?[:.])/i.test(
    text,
  );

/** Counts words, taking two Chinese or Japanese characters as one word. */
export function wordCount(text: string): number {
  const characters = text.match(unspacedCharacters)?.length ?? 0;
  return characters > 0 ? characters / 2 : (text.match(/\p{L}\S*/gu)?.length ?? 0);
}

/** Chinese and Japanese have no capitals, so a long line that stops within a sentence is the only sign that it goes on. */
export function runsOnUnspaced(above: string, below: string): boolean {
  return isUnspaced(below) && !endsSentence(above) && wordCount(above) >= 6;
}

export function spaceBetween(before: string, after: string): string {
  return startsUnspaced.test(after) && endsUnspaced.test(before.slice(-2)) ? '' : ' ';
}

export function readsRightToLeft(words: readonly { text: string }[]): boolean {
  const backwards = words.filter((word) => isRightToLeft(word.text)).length;
  return backwards > 0 && backwards * 2 >= words.filter((word) => /\p{L}/u.test(word.text)).length;
}

/**
 * Converts words from visual (left-to-right) order to reading order, including phrases in the other
 * direction.
 */
export function inReadingOrder<Word extends { text: string }>(words: Word[]): Word[] {
  if (!words.some((word) => isRightToLeft(word.text))) return words;
  const backwards = readsRightToLeft(words);
  const ordered = backwards ? words.toReversed() : [...words];
  const directions = ordered.map(({ text }) => (/\p{L}/u.test(text) ? isRightToLeft(text) : undefined));
  for (let start = directions.indexOf(!backwards); start >= 0; ) {
    const stop = directions.indexOf(backwards, start);
    const end = directions.lastIndexOf(!backwards, stop) + 1;
    ordered.splice(start, end - start, ...ordered.slice(start, end).reverse());
    start = directions.indexOf(!backwards, end);
  }
  return ordered;
}
