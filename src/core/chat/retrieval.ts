import { fold } from '../search/fold.ts';
import type { Chunk } from './chat.ts';
import { scoresOf, termsOf } from './ranking.ts';
import { splitText } from './split.ts';
import { estimateTokens } from './tokens.ts';

export interface Retrieved {
  pieces: Chunk[];
  /** `spread` means that nothing matched the question, so passages were sampled evenly. */
  how: 'whole' | 'matched' | 'spread';
}

interface Passage {
  piece: Chunk;
  text: string;
  /** The header row of the table that the passage starts in, if any. */
  header: string;
  folded: string;
  tokens: number;
}

const [passageLength, passageTokens] = [900, 280];
// An allowance for the tags around a passage.
const overheadTokens = 20;
const [earlierWeight, neighbourWeight, minRelativeScore] = [0.4, 0.3, 0.15];
const followUpShare = 0.25;
const gap = '\n[…]\n';
// Passages are cached, because retrieval runs for every question and again while one is typed.
const passageCache = new WeakMap<Chunk, Passage[]>();

/**
 * Selects the most relevant passages that fit a token budget. `earlier` is the previous question, for
 * follow-ups.
 */
export function selectPassages(pieces: Chunk[], budget: number, question: string, earlier = ''): Retrieved {
  let left = budget;
  const fits = pieces.every(({ title = '', text }) => {
    left -= estimateTokens(title + text) + overheadTokens;
    return left >= 0;
  });
  if (fits) return { pieces, how: 'whole' };

  const passages = pieces.flatMap(passagesOf);

  const hasMatch = rank(passages, question).length > 0;
  const matches = rank(passages, question, earlier);
  const chosen = new Set<number>();
  left = budget;
  const take = (indexes: number[], keptFree = 0): void => {
    for (const index of indexes) {
      const tokens = passages[index]?.tokens ?? 0;
      if (chosen.has(index) || tokens > left - keptFree) continue;
      chosen.add(index);
      left -= tokens;
    }
  };
  // A question that matches nothing may follow the last one ("And when?") or be about the whole ("Summarise
  // this"). It gets the best passages of the last one, and then passages from throughout.
  if (hasMatch) take(matches);
  else {
    take(matches.slice(0, 1));
    take(matches, budget * (1 - followUpShare));
    take(spread(passages.length));
  }

  const texts = new Map<Chunk, string>();
  for (const [index, { piece, text, header }] of passages.entries()) {
    if (!chosen.has(index)) continue;
    const before = texts.get(piece);
    const follows = before !== undefined && chosen.has(index - 1);
    texts.set(piece, follows ? before + text : (before ? before + gap : '') + header + text);
  }
  return {
    pieces: [...texts].map(([piece, text]) => ({ ...piece, text: text.trimEnd() })),
    how: hasMatch ? 'matched' : 'spread',
  };
}

function passagesOf(piece: Chunk): Passage[] {
  let header = '';
  const passages =
    passageCache.get(piece) ??
    splitPassages(piece.text, passageLength).map((text): Passage => {
      const carried = text.startsWith('|') ? header : '';
      header = [...text.matchAll(/^\|.*\|\n\|[ :|-]+\|\n/gm)].at(-1)?.[0] ?? carried;
      const searched = `${piece.title ?? ''} ${carried}${text}`;
      const tokens = estimateTokens(searched) + overheadTokens;
      return { piece, text, header: carried, folded: fold(searched), tokens };
    });
  passageCache.set(piece, passages);
  return passages;
}

/**
 * Splits text into passages. Digits and Chinese cost more tokens than English, so their passages are shorter.
 */
function splitPassages(text: string, length: number): string[] {
  return splitText(text, length).flatMap((stretch) =>
    estimateTokens(stretch) > passageTokens
      ? splitPassages(stretch, Math.ceil(stretch.length * 0.6))
      : stretch,
  );
}

/** Returns the indexes of the matching passages, best first. */
function rank(passages: Passage[], question: string, earlier = ''): number[] {
  const texts = passages.map(({ folded }) => folded);
  const before = scoresOf(texts, termsOf(earlier));
  const own = scoresOf(texts, termsOf(question)).map(
    (score, at) => score + earlierWeight * (before[at] ?? 0),
  );
  const best = own.reduce((most, score) => Math.max(most, score), 0);
  const ranges = [...question.matchAll(/\b(?:pages?|parts?|pp?\.)\s*(\d+)(?:\s*(?:[-–]|to|and)\s*(\d+))?/gi)];
  const isNamed = ({ number }: Chunk): boolean =>
    ranges.some(([, first, last = first]) => number >= Number(first) && number <= Number(last));
  const scores = passages.map(({ piece }, at) => {
    // Neighbours of a match score too, because an answer often follows the heading that matches.
    const near = neighbourWeight * Math.max(own[at - 1] ?? 0, own[at + 1] ?? 0);
    return Math.max(own[at] ?? 0, near) + (isNamed(piece) ? best + 1 : 0);
  });
  return [...scores.keys()]
    .filter((at) => (scores[at] ?? 0) > best * minRelativeScore)
    .sort((a, b) => (scores[b] ?? 0) - (scores[a] ?? 0));
}

/** Orders all indexes so that any prefix of the result covers the range evenly. */
function spread(count: number): number[] {
  const order = new Set([0, count - 1]);
  for (let parts = 2; order.size < count; parts *= 2)
    for (let part = 1; part < parts; part += 2) order.add(Math.floor((count * part) / parts));
  return [...order];
}
