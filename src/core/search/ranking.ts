import { isWordCharacter } from './words.ts';

/** A word that may stand for a term. `likelihood` is 1 for the term as it was typed, and less for any other. */
export interface Form {
  text: string;
  likelihood: number;
}

export interface Candidate {
  /** The folded text, or for a long one its start and the stretches around its matches. */
  passage: string;
  length: number;
  /** Folded. */
  title: string;
  /** The time since it was last copied or used. */
  ageMs: number;
  uses: number;
  pinned: boolean;
}

export interface Ranking {
  score: number;
  /** For each term, the form that matched. */
  found: string[];
}

// The score is a sum of logarithms, so each weight is the power of one factor in how likely an entry is wanted.
const weights = {
  fit: 3,
  repeats: 0.5,
  title: 0.7,
  closeness: 1.2,
  length: 0.8,
  age: 0.2,
  uses: 0.7,
  pinned: 0.5,
};
const fits = { word: 1, start: 0.6, inside: 0.3 };
// Texts shorter than this many characters count as equally short.
const shortLength = 200;
const maxOccurrences = 20;

interface Match {
  form: string;
  fit: number;
  positions: number[];
}

/** Scores an entry against each term's forms, of which the term itself is the only one with a likelihood of 1. */
export function rank(candidate: Candidate, terms: Form[][]): Ranking | undefined {
  const matches = terms.flatMap((forms) => bestMatch(candidate.passage, forms) ?? []);
  if (matches.length < terms.length) return undefined;
  let score =
    weights.uses * Math.log1p(candidate.uses) +
    weights.pinned * Number(candidate.pinned) -
    weights.age * Math.log1p(Math.max(0, candidate.ageMs) / 60_000) -
    weights.length * Math.log(Math.max(shortLength, candidate.length));
  for (const [index, match] of matches.entries()) {
    const previous = matches[index - 1];
    score += weights.fit * Math.log(match.fit) + weights.repeats * Math.log(match.positions.length);
    if (candidate.title.includes(match.form)) score += weights.title;
    if (previous) score += weights.closeness * closeness(previous, match);
  }
  return { score, found: matches.map(({ form }) => form) };
}

function bestMatch(passage: string, forms: Form[]): Match | undefined {
  let best: Match | undefined;
  for (const { text, likelihood } of forms) {
    for (let at = passage.indexOf(text); at >= 0; at = passage.indexOf(text, at + text.length)) {
      const place = placeInWord(passage, at, text);
      // A part of a word counts only if it was typed.
      if (likelihood < 1 && place !== 'word') continue;
      const fit = likelihood * fits[place];
      if (!best || fit > best.fit) best = { form: text, fit, positions: [] };
      if (best.form === text && fit === best.fit && best.positions.push(at) === maxOccurrences) break;
    }
  }
  return best;
}

function placeInWord(passage: string, at: number, text: string): keyof typeof fits {
  if (isWordCharacter(passage[at - 1]) && isWordCharacter(text[0])) return 'inside';
  return isWordCharacter(passage[at + text.length]) && isWordCharacter(text.at(-1)) ? 'start' : 'word';
}

/** 1 when the second term follows the first at once, falling with the distance and for the reverse order. */
function closeness(first: Match, second: Match): number {
  let gap = Number.POSITIVE_INFINITY;
  for (const from of first.positions)
    for (const to of second.positions)
      gap = Math.min(gap, to > from ? Math.abs(to - from - first.form.length) : from - to);
  return 1 / (1 + Math.max(0, gap - 1) / 10);
}
