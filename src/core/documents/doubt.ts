// What OCR was unsure of and what was not read, and how the user is told.
import { rounded } from '../geometry/rect.ts';
import { isUnspaced } from '../layout/script.ts';
import { plural } from '../text/measures.ts';
import type { Block, Box, Doubt, Page } from './document.ts';
import { isUncertain } from './ink.ts';

/** Running totals over pages or files. */
export interface DoubtTally {
  /** The words on pages that OCR read, and the sum of their confidences. */
  words: number;
  confidence: number;
  uncertainWords: number;
  /** The first twenty of those. */
  examples: string[];
  unreadableRegions: number;
  foreignScript?: string;
  unread?: string[];
}

/** An uncertain word, with where it stands in its block's text and on the page. */
export interface UncertainWord {
  block: number;
  start: number;
  end: number;
  bbox: Box;
  confidence: number;
}

const [maxExamples, maxUnread, unreadShown] = [20, 100, 10];

export const emptyTally: DoubtTally = {
  words: 0,
  confidence: 0,
  uncertainWords: 0,
  examples: [],
  unreadableRegions: 0,
};

export function tallyOf({ method, blocks, unreadable = [], foreignScript, unread }: Page): DoubtTally {
  const words =
    method === 'text-layer' ? [] : blocks.flatMap(({ lines }) => lines).flatMap((line) => line.words);
  const uncertain = words.filter(isUncertain);
  return {
    words: words.length,
    confidence: words.reduce((total, word) => total + word.confidence, 0),
    uncertainWords: uncertain.length,
    examples: uncertain.slice(0, maxExamples).map(({ text }) => text),
    unreadableRegions: unreadable.length,
    foreignScript,
    unread,
  };
}

export function addTallies(one: DoubtTally, other: DoubtTally = emptyTally): DoubtTally {
  return {
    words: one.words + other.words,
    confidence: one.confidence + other.confidence,
    uncertainWords: one.uncertainWords + other.uncertainWords,
    examples: [...one.examples, ...other.examples].slice(0, maxExamples),
    unreadableRegions: one.unreadableRegions + other.unreadableRegions,
    foreignScript: one.foreignScript ?? other.foreignScript,
    unread: other.unread
      ? [...new Set([...(one.unread ?? []), ...other.unread])].slice(0, maxUnread)
      : one.unread,
  };
}

/** A field that has nothing to report is undefined, so that JSON leaves it out. */
export function doubtFrom(tally: DoubtTally, missingLanguage: Doubt['missingLanguage']): Doubt {
  return {
    confidence: tally.words > 0 ? rounded(tally.confidence / tally.words) : undefined,
    uncertainWords: tally.uncertainWords || undefined,
    unreadableRegions: tally.unreadableRegions || undefined,
    missingLanguage,
    unread: tally.unread,
  };
}

/** Sentences for the user, with `examples` quoted. Empty when nothing is in doubt. */
export function doubtNotes(
  { uncertainWords = 0, unreadableRegions = 0, unread = [] }: Doubt,
  examples: string[] = [],
): string[] {
  const more = uncertainWords > examples.length ? ' and others' : '';
  const list = examples.length > 0 ? `: ${examples.map((word) => `"${word}"`).join(', ')}${more}` : '';
  return [
    uncertainWords > 0 && `${plural(uncertainWords, 'word is', 'words are')} uncertain${list}.`,
    unreadableRegions > 0 &&
      `${plural(unreadableRegions, 'region looks', 'regions look')} like text and could not be read.`,
    unread.length > 0 &&
      `Not read: ${unread.slice(0, unreadShown).join('; ')}${unread.length > unreadShown ? '; and more' : ''}.`,
  ].filter((note) => note !== false);
}

export function uncertainWordsOf({ blocks }: Page): UncertainWord[] {
  return blocks.flatMap((block, index) => locateUncertain(block).map((word) => ({ block: index, ...word })));
}

/** The nth word with some text is the nth occurrence of that text, even where a table's cells reorder the lines. */
function locateUncertain({ text, lines }: Block): Omit<UncertainWord, 'block'>[] {
  const words = lines.flatMap((line) => line.words);
  const wanted = new Set(words.filter(isUncertain).map((word) => word.text));
  const searchedTo = new Map<string, number>();
  return words.flatMap((word) => {
    if (!wanted.has(word.text)) return [];
    const from = searchedTo.get(word.text) ?? 0;
    const whole = indexOfWord(text, word.text, from);
    // A word that a line break divided has been joined, and has lost its hyphen.
    const part = whole < 0 ? word.text.replace(/(?<=.)-$/, '') : word.text;
    const start = whole < 0 ? text.indexOf(part, from) : whole;
    const end = start < 0 ? start : start + part.length;
    searchedTo.set(word.text, Math.max(from, end));
    return isUncertain(word) ? [{ start, end, bbox: word.bbox, confidence: word.confidence }] : [];
  });
}

function indexOfWord(text: string, word: string, from: number): number {
  const isEdge = (character = ' '): boolean => /\s/.test(character) || isUnspaced(character);
  for (let at = text.indexOf(word, from); at >= 0; at = text.indexOf(word, at + 1))
    if (isEdge(text[at - 1]) && isEdge(text[at + word.length])) return at;
  return -1;
}
