// What is made of a picture in a script that no loaded language reads.
import type { InkWord, Recognised } from '../documents/ink.ts';
import { containsCentre, heightOf, overlapY, widthOf } from '../geometry/rect.ts';
import type { ReadLines } from './decoding/line-picture.ts';
import { type Script, scriptOf } from './decoding/scripts.ts';
import { hasChinese } from './paddle/words.ts';
import { sum } from './statistics.ts';

// The Latin model takes a few Chinese characters for kana. It may be shown only a sample of a page's lines.
const [minKana, minKanaShare, sampleCharacters] = [5, 0.2, 80];
// The share of a page's words, by width, from which the page counts as being in the other script.
const minForeignShare = 0.15;
const sureConfidence = 0.9;

/**
 * PP-OCR reads the kanji of Japanese as Chinese, and passes over the kana without a sign. The Latin model does name
 * them, so what it names is counted while `recognise` runs.
 */
export async function noticingKana(
  readLines: ReadLines,
  recognise: (readLines: ReadLines) => Promise<Recognised>,
): Promise<Recognised> {
  const named: Script[] = [];
  const found = await recognise(async (lines, hasty) => {
    const read = await readLines(lines, hasty);
    for (const { text } of read.flat()) named.push(...[...text].flatMap((letter) => scriptOf(letter) ?? []));
    return read;
  });
  const kanji = found.words.filter(({ text }) => hasChinese(text) || /^[、。]$/.test(text));
  const kana = named.filter((script) => script === 'Kana').length;
  const characters = Math.min(sampleCharacters, sum(kanji.map(({ text }) => text.length)));
  if (kana < minKana || kana < Math.max(named.length, characters) * minKanaShare) return found;
  const areas = kanji.length > 0 ? kanji : (found.unreadable ?? []);
  return {
    ...found,
    // They are kept, in case the picture is in Chinese after all.
    words: found.words.map((word) => (kanji.includes(word) ? { ...word, confidence: 0.5 } : word)),
    unreadable: [...(found.unreadable ?? []), ...kanji],
    foreign: [...(found.foreign ?? []), ...areas.map((area) => ({ ...area, script: 'Kana' as const }))],
  };
}

/** Among another script's words, those that look like Latin ones are misread, as `Сохранить как` is as `C KaK`. */
export function withoutMisreadings(found: Recognised): Recognised {
  const { words, foreign = [], unreadable = [] } = found;
  const foreignWidth = sum(foreign.map(widthOf));
  if (foreignWidth <= (foreignWidth + sum(words.map(widthOf))) * minForeignShare) return found;
  const isMisread = (word: InkWord): boolean => {
    if (/\d\d|[^\p{sc=Latin}\P{L}]/u.test(word.text)) return false;
    const isShort = /^\P{L}*\p{L}{1,3}\P{L}*$/u.test(word.text);
    const isOnForeignLine = foreign.some((other) => overlapY(word, other) > heightOf(word) / 2);
    return word.confidence < sureConfidence || (isShort && isOnForeignLine);
  };
  const uncovered = words
    .filter(isMisread)
    .filter((word) => !unreadable.some((area) => containsCentre(area, word)));
  return {
    ...found,
    words: words.filter((word) => !isMisread(word)),
    unreadable: [...unreadable, ...uncovered],
  };
}
