// Settles 0 against O, and a comma against a point, by measuring the glyph. The network goes more by habit.
import { quantile, sum } from '../statistics.ts';
import { type Span, shapeBetween } from './extents.ts';
import type { LinePicture } from './line-picture.ts';
import type { Question } from './question.ts';

/** A question, with the text and the extent of its likeliest answer. */
export interface Answered {
  question: Question;
  text: string;
  span: Span;
}

// The share of a reading's chance that goes to its lookalike: when a shape is plain, and when only the neighbours are digits.
const [byWidth, byTail, byNeighbours] = [0.97, 0.85, 0.08];
// In a proportional font, against the width of another digit or of a C, D, G, H, N or U.
const [ohPerDigit, zeroPerCapital, ohPerCapital] = [1.36, 0.8, 1.08];
// In pixels. A smaller comma is no taller than a blurred point.
const minAscentForTail = 24;

/** Moves chance between the candidates of each question, in place. */
export function weighLookalikes(line: LinePicture, words: Answered[]): void {
  const hasRound = words.some(({ text }) => /\d[A-Z]*O|O[A-Z]*\d|[A-Z]0|0[A-Z]/.test(text));
  const widths = words.map(({ text, span }) => (hasRound ? glyphWidths(line, span, text.length) : []));
  const usualWidth = (kind: RegExp): number =>
    quantile(
      words.flatMap(({ text }, index) => widths[index]?.filter((_, at) => kind.test(text.charAt(at))) ?? []),
      0.5,
    );
  const [digit, capital] = [usualWidth(/[235689]/), usualWidth(/[CDGHNU]/)];
  const [zero, oh] = [digit || capital * zeroPerCapital, capital * ohPerCapital || digit * ohPerDigit];

  for (const [index, { question, text, span }] of words.entries()) {
    // In a monospaced or condensed font the two are equally wide.
    for (const run of oh > zero * 1.18 ? text.matchAll(/[A-Za-z\d]*\d[A-Za-z\d]*/g) : []) {
      for (let at = run.index; at < run.index + run[0].length; at++) {
        const roundness = ((widths[index]?.[at] ?? Number.NaN) - zero) / (oh - zero);
        const letter = roundness < 0.35 ? '0' : roundness > 0.7 ? 'O' : undefined;
        if (letter && /[0O]/.test(text.charAt(at)))
          move(question, byWidth, (one) =>
            one.length === text.length && /[0O]/.test(one.charAt(at))
              ? one.slice(0, at) + letter + one.slice(at + 1)
              : one,
          );
      }
    }
    if (/\d[OolI]|[OolI][.,]?\d/.test(text)) move(question, byNeighbours, withDigits);
    const stop = /\w[.,]$/.test(text) && line.ascent >= minAscentForTail ? stopAtEnd(line, span) : undefined;
    if (stop) move(question, byTail, (one) => one.replace(/[.,]$/, stop));
  }
}

/** Reads the letters that look like digits as digits, wherever that makes a whole number. */
export function withDigits(text: string): string {
  return text.replace(
    /(?<![A-Za-z])(?=[OolI.,]*\d)[\dOolI.,]+(?![A-Za-z])|O+(?=\d)|(?<=\d)(?:o+(?=\d)|O+$)/g,
    (number) => number.replace(/[Oo]/g, '0').replace(/[lI]/g, '1'),
  );
}

function move({ candidates }: Question, share: number, change: (text: string) => string): void {
  for (const [key, candidate] of [...candidates]) {
    if (change(key) === key) continue;
    const target = candidates.get(change(key)) ?? { ...candidate, text: change(candidate.text), chances: [] };
    candidates.set(change(key), target);
    for (const [look, chance = 0] of candidate.chances.entries()) {
      target.chances[look] = (target.chances[look] ?? 0) + chance * share;
      candidate.chances[look] = chance * (1 - share);
    }
  }
}

function darkestByColumn({ width, height, pixels }: LinePicture, [left, right]: Span): number[] {
  return Array.from({ length: Math.max(0, Math.ceil(right) - Math.floor(left)) }, (_, column) => {
    let darkest = 0;
    for (let y = 0; y < height; y++)
      darkest = Math.max(darkest, pixels[y * width + Math.floor(left) + column] ?? 0);
    return darkest;
  });
}

/** To a fraction of a pixel. Empty unless the word falls into exactly `count` glyphs. */
function glyphWidths(line: LinePicture, span: Span, count: number): number[] {
  const columns = darkestByColumn(line, span);
  for (const threshold of [90, 130, 170]) {
    const isInk = (at: number): boolean => (columns[at] ?? 0) > threshold;
    const starts = [...columns.keys()].filter((at) => isInk(at) && !isInk(at - 1));
    if (starts.length !== count) continue;
    return starts.map((start, index) =>
      sum(
        columns
          .slice(Math.max(0, start - 1), (starts[index + 1] ?? Infinity) - 1)
          .map((ink) => Math.min(1, ink / 200)),
      ),
    );
  }
  return [];
}

/** A point is as tall as it is wide, and a comma has a tail. */
function stopAtEnd(line: LinePicture, [left, right]: Span): string | undefined {
  const start = Math.max(left, line.inked.lastIndexOf(0, right - 1) + 1);
  const { rise, depth } = shapeBetween(line, [start, right]);
  const tallness = ((rise + depth) * line.ascent) / (right - start);
  if (rise > 0.4 || right - start < 3) return undefined;
  return tallness > 1.55 && depth > 0.1 ? ',' : tallness < 1.25 && depth < 0.12 ? '.' : undefined;
}
