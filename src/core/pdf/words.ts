import { count, type Group, lastOf, minBy, runsOf } from '../collections.ts';
import type { InkWord } from '../documents/ink.ts';
import { heightOf, widthOf } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import { isRightToLeft } from '../layout/script.ts';
import { lowered, raised } from '../text/styled.ts';
import { devanagariInOrder, isMisspelled, withMarksAttached } from './clusters.ts';
import type { Font, Glyph } from './drawing.ts';
import { combiningAccent, textOfGlyphs, withPunctuationPlaced } from './glyph-text.ts';
import { monospacedFonts } from './monospace.ts';
import { type Shift, shiftsOf } from './shifts.ts';

export interface LayerWord extends InkWord {
  /** Absent for what is drawn as a shape. */
  font?: Font;
  invisible?: boolean;
  /** For a word of Arabic or an Indic script, whether its characters cannot be the right ones. */
  isMisspelled?: boolean;
}

// These distances are in ems.
const wordGap = 0.13;
const minSpace = 0.04;
const maxTracking = 0.4;
const maxSpace = 0.7;
const maxKerning = 0.6;
const maxBaselineShift = 0.55;
const overprintShift = 0.12;
const maxShadowShift = 0.3;
const ascent = 0.8;

const isSpace = (glyph: Glyph): boolean => glyph.text.trim() === '';
const endOf = (glyph: Glyph): number => glyph.x + glyph.advance;

/** Joins glyphs that run from left to right into words. */
export function wordsOf(glyphs: Glyph[]): LayerWord[] {
  const monospaced = monospacedFonts(glyphs);
  const overprinted = new Set<Glyph>();
  const single = withMarksAttached(withoutOverprints(glyphs, overprinted));
  const shifts = shiftsOf(single);
  const beforeSpace = new Set(single.filter((_, at) => single[at + 1]?.text === ' '));
  const pieces = piecesOf(single);
  const runs = runsOf(pieces, ([glyph], previous) =>
    follows(glyph, lastOf(previous), beforeSpace.has(lastOf(previous)) ? maxSpace : maxTracking),
  );
  const runNumbers = new Map(runs.flatMap((run, at) => run.map(([glyph]) => [glyph, at])));
  const words = rejoined(pieces).flatMap((piece) => {
    const text = textOf(piece, shifts);
    if (text === '') return [];
    const { y, size, font, invisible, advance, tracking } = minBy(piece, (glyph) => -glyph.size) ?? piece[0];
    const word: LayerWord = {
      text,
      left: piece[0].x,
      top: y - size * ascent,
      right: Math.max(piece[0].x, endOf(lastOf(piece))),
      bottom: y + size * (1 - ascent),
      confidence: 1,
      bold: font.bold || overprinted.has(piece[0]),
      pitch: !invisible && monospaced.has(font) ? advance + tracking : undefined,
      font,
      invisible,
      isField: piece[0].isField,
      hasSpaceAfter: beforeSpace.has(lastOf(piece)),
      run: runNumbers.get(piece[0]),
      isAfterHidden: piece[0].isAfterHidden,
      isCut: lastOf(piece).isCut,
      isMisspelled: isMisspelled(text, piece),
    };
    return [word];
  });
  return withPunctuationPlaced(withoutShadows(words));
}

/** A shadow may lie too far from its word to be told letter by letter. */
function withoutShadows(words: LayerWord[]): LayerWord[] {
  const near = createSpatialIndex(words);
  const isShadow = (word: LayerWord, other: LayerWord): boolean =>
    other.text === word.text &&
    (other.run ?? 0) > (word.run ?? 0) &&
    Math.hypot(other.left - word.left, other.top - word.top) <
      Math.min(heightOf(word) * maxShadowShift, widthOf(word) / 2);
  return words.filter((word) => !near(word).some((other) => isShadow(word, other)));
}

/**
 * Drops duplicate glyphs. Bold and shadows are often faked by printing the text twice with a small offset.
 */
function withoutOverprints(glyphs: Glyph[], overprinted: Set<Glyph>): Glyph[] {
  const placed = new Map<number, Glyph[]>();
  const bucket = 8;
  const keyOf = (column: number, row: number): number => row * 4096 + column;
  return glyphs.filter((glyph) => {
    const { x, y, text, size } = glyph;
    const reach = Math.min(size * overprintShift, glyph.advance / 2, bucket);
    for (let row = Math.floor((y - reach) / bucket); row * bucket <= y + reach; row++) {
      for (let column = Math.floor((x - reach) / bucket); column * bucket <= x + reach; column++) {
        for (const other of placed.get(keyOf(column, row)) ?? []) {
          if (other.text !== text || Math.abs(other.x - x) >= reach || Math.abs(other.y - y) >= reach)
            continue;
          overprinted.add(other);
          return isSpace(glyph);
        }
      }
    }
    const key = keyOf(Math.floor(x / bucket), Math.floor(y / bucket));
    if (!placed.get(key)?.push(glyph)) placed.set(key, [glyph]);
    return true;
  });
}

function follows(glyph: Glyph, previous: Glyph, maxGap: number): boolean {
  if (previous.isCut || glyph.isField !== previous.isField) return false;
  const em = Math.max(glyph.size, previous.size);
  const gap = glyph.x - endOf(previous) - previous.tracking;
  return (
    gap < maxGap * em && gap > -maxKerning * em && Math.abs(glyph.y - previous.y) < maxBaselineShift * em
  );
}

/** Splits glyphs, in painting order, at spaces and jumps in position. */
function piecesOf(glyphs: Glyph[]): Group<Glyph>[] {
  const pieces: Group<Glyph>[] = [];
  const afterSpace = new Set<Glyph>();
  let spaced = false;
  for (const glyph of glyphs) {
    const piece = pieces.at(-1);
    if (isSpace(glyph)) {
      spaced = true;
      continue;
    }
    if (piece && !(spaced && glyph.invisible) && follows(glyph, lastOf(piece), spaced ? minSpace : wordGap))
      piece.push(glyph);
    else pieces.push([glyph]);
    if (spaced) afterSpace.add(glyph);
    spaced = false;
  }
  return withSpacedLettersJoined(pieces, afterSpace);
}

/** Letter spacing may be drawn as a step after each glyph, which leaves a row of single letters with no space. */
function withSpacedLettersJoined(pieces: Group<Glyph>[], afterSpace: Set<Glyph>): Group<Glyph>[] {
  const runs = runsOf(
    pieces,
    ([glyph], previous) => !afterSpace.has(glyph) && follows(glyph, lastOf(previous), maxTracking),
  );
  return runs.flatMap((run) => {
    const glyphs = run.flat() as Group<Glyph>;
    return run.length >= 3 && isLetterSpaced(glyphs) ? [glyphs] : run;
  });
}

/** TeX draws no spaces either, but in "I am a" the letters of "am" are closer than the words. */
function isLetterSpaced(glyphs: Group<Glyph>): boolean {
  if (!glyphs.every(({ text, font }) => /[\p{L}\p{P}]/u.test(text) && font === glyphs[0].font)) return false;
  const gaps = glyphs.slice(1).map((glyph, at) => (glyph.x - endOf(glyphs[at] ?? glyph)) / glyph.size);
  // Kerning may close a few of the gaps.
  const isOpen = count(gaps, (gap) => gap > minSpace) >= gaps.length * 0.75;
  return isOpen && count(glyphs, ({ text }) => /\p{L}/u.test(text)) >= 3;
}

/** Some writers paint the parts of a word out of order, as for each font in turn or from right to left. */
function rejoined(pieces: Group<Glyph>[]): Group<Glyph>[] {
  const lines = runsOf(
    pieces.toSorted((a, b) => a[0].y - b[0].y),
    ([glyph], _, [[first]]) => glyph.y - first.y < first.size * overprintShift,
  );
  const abuts = ([glyph]: Group<Glyph>, previous: Group<Glyph>): boolean =>
    !glyph.invisible &&
    !lastOf(previous).isCut &&
    Math.abs(glyph.x - endOf(lastOf(previous))) < glyph.size * minSpace;
  return lines.flatMap((line) =>
    runsOf(
      line.sort((a, b) => a[0].x - b[0].x),
      abuts,
    ).map((run) => (run.length > 1 ? (run.flat() as Group<Glyph>) : run[0])),
  );
}

function textOf(piece: Group<Glyph>, shifts: Map<Glyph, Shift>): string {
  if (shifts.size === 0 || !piece.some((glyph) => shifts.has(glyph))) return plainTextOf(piece);
  const parts = runsOf(piece, (glyph, previous) => shifts.get(glyph) === shifts.get(previous)).map((run) => {
    const shift = shifts.get(run[0]);
    return shift ? { raised, lowered }[shift](plainTextOf(run)) : plainTextOf(run);
  });
  return (parts.some(isRightToLeft) ? parts.reverse() : parts).join('');
}

function plainTextOf(piece: Glyph[]): string {
  const isDevanagari = piece.some(({ text }) => text >= '\u0900' && text < '\u0980');
  return textOfGlyphs(
    isDevanagari && !piece.some(({ isSpelled }) => isSpelled) ? [devanagariInOrder(piece)] : textsOf(piece),
  );
}

function textsOf(piece: Glyph[]): string[] {
  const texts = piece.map((glyph) => glyph.text);
  piece.forEach((glyph, at) => {
    const accent = combiningAccent(glyph.text);
    if (!accent) return;
    const middle = glyph.x + glyph.advance / 2;
    const under = [at + 1, at - 1].find((other) => {
      const letter = piece[other];
      return letter && letter.x < middle && endOf(letter) > middle;
    });
    if (under !== undefined) [texts[under], texts[at]] = [texts[under]?.replace('ı', 'i') + accent, ''];
  });
  return texts;
}
