// What is made of a picture in a script that no loaded language reads.
import { type InkWord, isUncertain, type Recognised } from '../documents/ink.ts';
import { containsCentre, heightOf, overlapY, widthOf } from '../geometry/rect.ts';
import type { ReadLines } from './decoding/line-picture.ts';
import { placeholderFor, type Script, scriptOf } from './decoding/scripts.ts';
import { hasChinese } from './paddle/words.ts';
import { sum } from './statistics.ts';

// The Latin model takes a few Chinese characters for kana. It may be shown only a sample of a page's lines.
const [strayKana, minKanaShare, sampleCharacters] = [1.5, 0.2, 60];
const kanaPerChineseCharacter = 1.2;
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
  // PP-OCR does know the commonest of them, の.
  const kana =
    named.filter((script) => script === 'Kana').length +
    kanji.filter(({ text }) => text.includes('の')).length;
  // Japanese seldom has many kanji in a row.
  const inLongRuns = sum(
    kanji.flatMap(({ text }) => text.match(/\p{sc=Han}{5,}/gu) ?? []).map((run) => run.length),
  );
  const expected =
    strayKana +
    named.length * minKanaShare +
    Math.min(sampleCharacters, inLongRuns) * kanaPerChineseCharacter;
  if (kana < expected) return found;
  const areas = kanji.length > 0 ? kanji : (found.unreadable ?? []);
  return {
    ...found,
    // They are kept, in case the picture is in Chinese after all.
    words: found.words.map((word) => (kanji.includes(word) ? { ...word, confidence: 0.5 } : word)),
    unreadable: [...(found.unreadable ?? []), ...kanji],
    foreign: [...(found.foreign ?? []), ...areas.map((area) => ({ ...area, script: 'Kana' as const }))],
  };
}

/** For a picture that the user says is in Chinese. A short word of it may be named as Korean, and would then go unread. */
export function expectingChinese(readLines: ReadLines): ReadLines {
  const asChinese = (text: string): string =>
    text
      .replaceAll(placeholderFor('Hangul'), placeholderFor('Han'))
      .replaceAll(placeholderFor('Kana'), placeholderFor('Han'));
  return async (lines, hasty) =>
    (await readLines(lines, hasty)).map((words) =>
      words.map((word) => ({ ...word, text: asChinese(word.text) })),
    );
}

/** Japanese was read for the sake of its kana and finds hardly any, so the picture is in Chinese. */
export function isChineseAfterAll(first: Recognised, withJapanese: Recognised): boolean {
  const text = withJapanese.words.map((word) => word.text).join('');
  const count = (letters: RegExp): number => text.match(letters)?.length ?? 0;
  return (
    (first.foreign ?? []).some(({ script }) => script === 'Kana') &&
    count(/[\u3041-\u30fa]/g) * 5 < count(/\p{sc=Han}/gu)
  );
}

export function isMostlyUncertain({ words }: Recognised): boolean {
  return sum(words.filter(isUncertain).map(widthOf)) * 2 > sum(words.map(widthOf));
}

/**
 * The Latin model says Cyrillic or Devanagari of most scripts that it has not learned. Of a word or two it may say
 * nothing, and read only the few letters that look like Latin ones.
 */
export function isScriptInDoubt(found: Recognised): boolean {
  const { foreign = [], words } = found;
  const guessed = foreign.filter(({ script }) =>
    ['Cyrillic', 'Greek', 'Devanagari', 'Thai'].includes(script),
  );
  if (foreign.length > 0) return sum(guessed.map(widthOf)) * 2 > sum(foreign.map(widthOf));
  const lacksLetters = (word: InkWord): boolean =>
    isUncertain(word) &&
    /^\p{sc=Latin}+$/u.test(word.text) &&
    widthOf(word) > heightOf(word) * (word.text.length + 1);
  return isMostlyUncertain(found) && words.some(lacksLetters);
}

/** Takes what was unread, or else what was uncertain, to be in `script`. */
export function withScript(found: Recognised, script: string): Recognised {
  const { foreign = [], unreadable = [], words } = found;
  const uncertain = foreign.length > 0 ? [] : words.filter(isUncertain);
  return {
    ...found,
    unreadable: [...unreadable, ...uncertain],
    foreign: [...foreign, ...uncertain].map((area) => ({ ...area, script })),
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
