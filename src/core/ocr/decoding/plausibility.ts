import { sum } from '../statistics.ts';
import { hasPlaceholder } from './scripts.ts';

export type IsWord = (word: string) => boolean;

// Costs are in natural logarithms: 2.3 makes a reading ten times less likely.
const costs = {
  unknownWord: 2.6,
  accent: 0.5,
  oddCase: 2,
  camelCase: 1,
  loneLetter: 1.2,
  letterBesideDigit: 1.6,
  /** Most codes leave out the letter O, since it looks like a zero. */
  ohBesideDigit: 0.8,
  rareSymbol: 2,
  strayPunctuation: 1.2,
  /** Where there is ink, something was written. */
  nothing: 2.5,
  /** A password or a serial number breaks every rule, and no reading of it is likelier for breaking fewer. */
  code: 3.6,
};

const wellFormed =
  /^(?:0x[\da-f]+|0x[\dA-F]+|(?=.*\d)(?:[\da-f]{6,}|[\dA-F]{6,})|\d+(?:st|nd|rd|th|s|px|em|[kKMGT]i?B|[kmc]?[mgl]|[ap]m|[xhdk])|[vxQ]\d+)$/;
const lookalikeInNumber = /\d[.,:/-][OlI]+\b|\b[OlI]+[.,:/]\d/g;
const rareSymbols = /[©®™§¢¥«»|\\~†„`^¡¿·ıα-ωΔΩ½¼¾✓↑↓]/g;
const strayPunctuation =
  /\p{L}[,;!?]\p{L}|^[.,;:!?]\p{L}|^[.,;:!?'‘’]+$|['"‘’“”]{2}|[.,;:][,;:]|[,;:]\.|\/%|\d\/$|\d%\d\b|\p{L}[{}]\p{L}|^[^[]*\p{Lu}\]|\p{sc=Latin}"\p{sc=Latin}|[\p{sc=Han}\p{scx=Hiragana}\p{scx=Katakana}]\d?[\]_$-]/gu;

export function withoutAccents(text: string): string {
  return text
    .normalize('NFD')
    .replace(/(?<=[A-Za-z])\p{M}+/gu, '')
    .normalize('NFC');
}

export function isKnown(word: string, isWord: IsWord): boolean {
  const lower = word.toLowerCase();
  const capitalised = word.charAt(0) + lower.slice(1);
  return (
    isWord(word) ||
    ((word === capitalised || word === word.toUpperCase()) && (isWord(lower) || isWord(capitalised)))
  );
}

/** How unlike writing a reading is. It only tips close calls: what the network sees clearly stands. */
export function implausibility(text: string, isWord: IsWord, isSourceCode: boolean): number {
  if (text === '') return costs.nothing;
  // A bar or an l that stands alone is settled later, by its shape.
  const tokens = text.split(' ').filter((token) => token !== '|');
  return sum(tokens.map((token) => tokenCost(token, isWord, isSourceCode)));
}

function tokenCost(token: string, isWord: IsWord, isSourceCode: boolean): number {
  const count = (pattern: RegExp): number => token.match(pattern)?.length ?? 0;
  let cost =
    count(lookalikeInNumber) * costs.letterBesideDigit * 2 + (hasPlaceholder(token) ? costs.unknownWord : 0);
  if (!isSourceCode) cost += count(strayPunctuation) * costs.strayPunctuation;
  for (const [run] of token.matchAll(/[\p{L}\p{M}\d]+(?:['’](?:s|t|d|m|ll|re|ve)\b)?/gu))
    cost += runCost(run.replace('’', "'"), isWord);
  const symbols = isSourceCode ? count(/[^ -~‘’“”]/g) * 2 : count(rareSymbols);
  // Source code is made of words, however many are run together.
  return (
    (isSourceCode && !/\d\D+\d/.test(token) ? cost : Math.min(cost, costs.code)) +
    symbols * costs.rareSymbol +
    count(/\dO|O\d|\do+\d/g) * costs.ohBesideDigit
  );
}

function runCost(run: string, isWord: IsWord): number {
  if (/^\d+$/.test(run)) return 0;
  if (wellFormed.test(run)) return 0.5;
  const parts = run.split(/(\d+)/).filter(Boolean);
  if (parts.length === 1) return wordCost(run, isWord);
  const words = parts.filter((part) => !/\d/.test(part));
  // Beside digits, these letters are nearly always digits themselves.
  const lookalikes = words.filter((part) => /^[OolI]+$/.test(part)).length;
  return (
    (parts.length - 1 + lookalikes) * costs.letterBesideDigit +
    Math.min(
      costs.unknownWord,
      words.reduce((cost, word) => cost + (word.length > 1 ? wordCost(word, isWord) : 0), 0),
    )
  );
}

function wordCost(word: string, isWord: IsWord): number {
  // Scripts without spaces have no words to look up.
  if (/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(word)) return 0;
  if (/^[eouwyz]$/.test(word) && isWord(word)) return 0;
  if (/^[Oo]$/.test(word)) return costs.loneLetter * 2;
  if (word.length === 1) return /[aAIl]|\P{ASCII}/u.test(word) ? 0 : costs.loneLetter;
  if (isKnown(word, isWord) || isKnown(word.replace(/'.*/, ''), isWord))
    return /\p{Ll}\p{Lu}/u.test(word) ? costs.camelCase : 0;
  // A name or a borrowed word may be listed without its accents.
  const plain = withoutAccents(word);
  if (plain !== word && isKnown(plain, isWord))
    return costs.accent * (word.normalize('NFD').length - plain.length) ** 0.5;
  const humps = word.split(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u);
  if (humps.length > 1 && humps.every((hump) => hump.length > 1 && isKnown(hump, isWord)))
    return (humps.length - 1) * costs.camelCase;
  return costs.unknownWord + (humps.length > 1 ? costs.oddCase : 0);
}

/** Braces are left out: they usually close on another line. */
export function unpairedBrackets(text: string): number {
  const count = (bracket: string): number => text.split(bracket).length;
  return Math.abs(count('[') - count(']')) + Math.abs(count('(') - count(')'));
}
