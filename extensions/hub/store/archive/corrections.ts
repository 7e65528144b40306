import { inflectionsOf } from '#core/search/inflections.ts';
import type { Form } from '#core/search/ranking.ts';
import { slipsOf } from '#core/search/slips.ts';
import { isSpelled, wordsOf } from '#core/search/words.ts';
import type { Queries } from './queries.ts';
import { type KnownWord, knownWords, startsSomeWord, wordsStarting } from './vocabulary.ts';

const likelihoods = { inflection: 0.9, slip: 0.6, ending: 0.5, unfinished: 0.4 };
const minLength = 3;
// A slip in a shorter word is as likely to be any other short word.
const minLengthForSlips = 4;
const minLengthForUnfinished = 5;
const maxEndingLength = 5;
const maxRelatives = 1000;
const maxForms = 24;

/**
 * Whether a term may stand for another word. Numbers and codes may not: a term with a digit or punctuation in
 * it, or one that was typed in capitals.
 */
export function mayBeCorrected(term: string, typed: string): boolean {
  if (term.length < minLength || wordsOf(term)[0] !== term || !isSpelled(term)) return false;
  return !typed.split(/\s+/).some((word) => word === term.toUpperCase() && word !== term);
}

/** A word with its inflections, and if no entry holds it, with the words that it may be a slip for. */
export function formsOf(database: Queries, word: string): string[] {
  const forms = mayBeCorrected(word, '') ? correctionsOf(database, word) : [];
  const inflected = forms.filter(({ likelihood }) => likelihood === likelihoods.inflection);
  const isKnown = inflected.length > 0 || knownWords(database, [word]).length > 0;
  return [word, ...(isKnown ? inflected : forms).map(({ text }) => text)];
}

/** The words in the archive that a term may have been meant for, likeliest first. */
export function correctionsOf(database: Queries, term: string): Form[] {
  const forms = new Map<string, KnownWord & { likelihood: number }>();
  function add(known: KnownWord, kind: keyof typeof likelihoods | undefined): void {
    const likelihood = kind ? likelihoods[kind] : 0;
    if (known.word !== term && likelihood > (forms.get(known.word)?.likelihood ?? 0))
      forms.set(known.word, { ...known, likelihood });
  }

  const { prefixes, irregular, relation } = inflectionsOf(term);
  const maxLength = term.length + maxEndingLength;
  for (const known of wordsStarting(database, prefixes, { maxLength, limit: maxRelatives }))
    add(known, relation(known.word));
  for (const known of knownWords(database, irregular)) add(known, 'inflection');

  const isUnknown = !startsSomeWord(database, term);
  const slips = term.length >= minLengthForSlips || isUnknown ? slipsOf(term) : [];
  for (const known of knownWords(database, slips)) add(known, 'slip');
  // The word may also be half typed, or have another ending as well as a slip.
  if (isUnknown && term.length >= minLengthForUnfinished) {
    const starts = slips.filter((slip) => slip.length >= term.length);
    for (const known of wordsStarting(database, starts, {
      maxLength: maxLength + maxEndingLength,
      limit: maxForms,
    }))
      add(known, 'unfinished');
  }

  return [...forms.values()]
    .sort((a, b) => b.likelihood - a.likelihood || b.entries - a.entries)
    .slice(0, maxForms)
    .map(({ word, likelihood }) => ({ text: word, likelihood }));
}
