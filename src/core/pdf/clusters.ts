// Scripts in which several glyphs make one letter or syllable, not always in the order of its characters.
import { minBy } from '../collections.ts';
import { isRightToLeft } from '../layout/script.ts';
import type { Glyph } from './drawing.ts';

/** From Hebrew to Khmer, with the presentation forms. */
const shaped = /[\u0590-\u109f\u1780-\u17ff\ufb1d-\ufdff\ufe70-\ufefc]|\p{M}/u;
const mark = /^(?:\p{Mn}|\u200c|\u200d)+$/u;

const isUnmapped = ({ text }: Glyph): boolean => /^$|[\p{Cc}\p{Co}\ufffd]/u.test(text);
const takesNoRoom = ({ advance, size }: Glyph): boolean => advance < size / 20;

/**
 * Makes one glyph of those that a PDF says stand for `text`. That is believed only of a word or less, whose own
 * characters cannot be trusted; anywhere else it could differ from what the page shows.
 */
export function withActualText(glyphs: Glyph[], text: string): Glyph[] {
  const first = minBy(glyphs, (glyph) => -glyph.advance);
  const isNeeded = glyphs.some((glyph) => isUnmapped(glyph) || shaped.test(glyph.text));
  if (!first || !isNeeded || /\S\s+\S/.test(text)) return glyphs;
  const [cos, sin] = [Math.cos((first.angle * Math.PI) / 180), Math.sin((first.angle * Math.PI) / 180)];
  const startOf = ({ x, y }: Glyph): number => (x - first.x) * cos + (y - first.y) * sin;
  const spacing = glyphs.filter((glyph) => glyph === first || !takesNoRoom(glyph));
  const start = Math.min(...spacing.map(startOf));
  const advance = Math.max(...spacing.map((glyph) => startOf(glyph) + glyph.advance)) - start;
  return [{ ...first, text, x: first.x + start * cos, y: first.y + start * sin, advance, isSpelled: true }];
}

/** Adds each vowel sign or accent that takes no room to its letter. The glyphs run from left to right. */
export function withMarksAttached(glyphs: Glyph[]): Glyph[] {
  const isMark = (glyph?: Glyph): boolean =>
    glyph !== undefined && takesNoRoom(glyph) && mark.test(glyph.text);
  if (!glyphs.some(isMark)) return glyphs;
  const letters = glyphs.map((glyph) => ({ ...glyph }));
  const letterBeside = (from: number, step: number): Glyph[] => {
    let at = from + step;
    while (isMark(glyphs[at])) at += step;
    return letters.slice(Math.max(0, at), at + 1).filter(({ text }) => text.trim() !== '');
  };
  return letters.filter((glyph, at) => {
    if (!isMark(glyph)) return true;
    // Right-to-left text may be painted from either end, so a mark's letter is the one that it stands over.
    const beside = [...(isRightToLeft(glyph.text) ? letterBeside(at, 1) : []), ...letterBeside(at, -1)];
    const distance = ({ x, advance }: Glyph): number =>
      Math.max(0, x - glyph.x - glyph.size / 8, glyph.x - x - advance);
    const letter = minBy(beside, distance);
    if (!letter || distance(letter) > glyph.size || Math.abs(letter.y - glyph.y) > glyph.size) return true;
    letter.text += glyph.text;
    return false;
  });
}

/** Stands in for a leading r while it is moved. */
const reph = '\uffff';
const consonant = '[\u0915-\u0939\u0958-\u095f]\u093c?';
const conjunct = `(?:${consonant}\u094d)*${consonant}`;
const shortIBefore = new RegExp(`\u093f(\u0902?)(${conjunct})`, 'gu');
const rephAfter = new RegExp(`(${conjunct}[\u093e-\u094c]?)${reph}`, 'gu');

/** Devanagari paints its short i before the consonants that it follows, and a leading r above their end. */
export function devanagariInOrder(glyphs: Glyph[]): string {
  return glyphs
    .map((glyph) => (takesNoRoom(glyph) ? glyph.text.replace('र्', reph) : glyph.text))
    .join('')
    .replace(shortIBefore, '$2\u093f$1')
    .replace(rephAfter, 'र्$1')
    .replaceAll(reph, 'र्');
}

/** A sign that follows no letter, or in Devanagari a vowel sign that follows a vowel. */
const brokenSyllable =
  /^\p{M}|[\p{P}\p{S}\p{N}]\p{M}|[\u0901\u0902\u0905-\u0914\u093e-\u094d][\u093e-\u094d]/u;

/** A glyph's own number, taken for a character, mostly falls among the East Asian ones. */
const strayCharacter = /[\u3400-\ud7ff]/;

/** Whether a word of Arabic or an Indic script cannot be right. Undefined for a word in another script. */
export function isMisspelled(text: string, glyphs: Glyph[]): boolean | undefined {
  if (!/(?=\p{L}|\p{M})[\u0600-\u06ff\u0900-\u0dff]/u.test(text)) return undefined;
  return (
    glyphs.some(isUnmapped) ||
    strayCharacter.test(text) ||
    (!isRightToLeft(text) && brokenSyllable.test(text))
  );
}
