// Takes each word of a line from the language that reads it best.
import { best, sum } from '../statistics.ts';
import type { LineWord } from './line-picture.ts';
import { type IsWord, implausibility } from './plausibility.ts';
import { hasPlaceholder, scriptOf } from './scripts.ts';
import type { Writing } from './writing.ts';

export interface Contender {
  writing: Writing;
  letters: Set<string>;
  isWord: IsWord;
}

/** Each language's words for one part of a line. */
type Span = LineWord[][];

// In natural logarithms, as in plausibility.ts.
const costs = {
  /** A language seldom changes from one word to the next. */
  change: 1,
  /** The user named the other languages, and the Latin model is only always there. */
  latinModel: 0.5,
  /** But it reads numbers best. */
  numberByOther: 1.5,
  /** However bad a reading is, it beats none. */
  worstReading: 8,
  /** No reading at all, or the name of a script that another language reads. */
  unread: 13,
  placeholder: 3,
  unreadSign: 1.5,
  lackingLetter: 4,
};
const weights = { implausibility: 0.6, confidence: 2 };
const [minConfidence, minNamingConfidence] = [1e-3, 0.5];
// A network may read a digit and then the letter that looks like it.
const doubledDigit = /^\d+[\p{sc=Cyrillic}\p{sc=Greek}\u3131-\u318e]$/u;

/** The cheapest way along the line, by Viterbi's algorithm. There is a reading for each contender, the Latin model's last. */
export function chooseWords(readings: LineWord[][], contenders: Contender[], ascent: number): LineWord[] {
  let paths = contenders.map(() => ({ cost: 0, words: [] as LineWord[] }));
  for (const span of spansOf(readings, ascent)) {
    const own = span.map((_, language) => costOf(span, language, contenders));
    const likeliest = span[own.indexOf(Math.min(...own))] ?? [];
    // A number or a sign belongs to no language.
    if (likeliest.length > 0 && !likeliest.some(({ text }) => /\p{L}/u.test(text) || hasPlaceholder(text))) {
      paths = paths.map(({ cost, words }) => ({ cost, words: [...words, ...likeliest] }));
      continue;
    }
    const cheapest = best(paths, ({ cost }) => -cost) as (typeof paths)[number];
    const changed = { ...cheapest, cost: cheapest.cost + costs.change };
    paths = paths.map((same, language) => {
      const { cost, words } = same.cost <= changed.cost ? same : changed;
      return { cost: cost + (own[language] as number), words: [...words, ...(span[language] ?? [])] };
    });
  }
  return best(paths, ({ cost }) => -cost)?.words ?? [];
}

/** Cuts a line wherever all its readings have a space. */
function spansOf(readings: LineWord[][], ascent: number): Span[] {
  const words = readings.flatMap((reading, language) => reading.map((word) => ({ word, language })));
  const spans: Span[] = [];
  let [end, farEnd] = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { word, language } of words.sort((a, b) => a.word.left - b.word.left)) {
    // The networks place the edges of a word a little differently.
    const slack = Math.min(ascent * 0.25, (word.right - word.left) * 0.3);
    if (word.left + slack > end && word.right > farEnd) spans.push(readings.map(() => []));
    spans.at(-1)?.[language]?.push(word);
    [end, farEnd] = [Math.max(end, word.right - slack), Math.max(farEnd, word.right)];
  }
  return spans;
}

function costOf(span: Span, language: number, contenders: Contender[]): number {
  const [words = [], { isWord, letters }] = [span[language], contenders[language] as Contender];
  const isLatinModel = language === contenders.length - 1;
  // The Latin model takes parts of other scripts' letters for signs.
  if (words.length === 0 && !isLatinModel && !span.flat().some(({ text }) => /[\p{L}\p{N}]/u.test(text)))
    return costs.unreadSign;
  const isReadElsewhere = ({ text }: LineWord): boolean =>
    contenders.some(({ writing }) => writing.reads(scriptOf(text)));
  // A faint guess at yet another script must not displace a reading. PP-OCR, though, can read what it calls Chinese.
  const isGuess = ({ text, confidence }: LineWord): boolean =>
    confidence < minNamingConfidence && !['Han', 'Kana', undefined].includes(scriptOf(text));
  if (words.length === 0 || words.some(isReadElsewhere) || words.some(isGuess)) return costs.unread;

  const isNumber = span.every((some) => /^[\d.,]+$/.test(some.map(({ text }) => text).join('')));
  const ofWords = sum(
    words.map(
      ({ text, confidence, isMonospaced = false }) =>
        implausibility(text, isWord, isMonospaced) * weights.implausibility -
        Math.log(confidence + minConfidence) * weights.confidence,
    ),
  );
  // A model reads the nearest letter that it has, and is sure of it. So a sure reading with other letters counts against it.
  const against = span
    .flat()
    .filter(
      ({ text }) =>
        !doubledDigit.test(text) && text.match(/[\p{L}№]/gu)?.some((letter) => !letters.has(letter)),
    )
    .map(({ text, confidence }) => confidence ** (2 / text.length));
  return (
    Math.min(ofWords, costs.worstReading + ofWords / 100) +
    Math.max(0, ...against) * costs.lackingLetter +
    (words.some(({ text }) => hasPlaceholder(text)) ? costs.placeholder : 0) +
    (isLatinModel ? costs.latinModel : isNumber ? costs.numberByOther : 0)
  );
}
