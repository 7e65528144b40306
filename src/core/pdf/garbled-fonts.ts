import { count, share } from '../collections.ts';
import type { Font, Glyph } from './drawing.ts';
import type { LayerWord } from './words.ts';

const unmappedCharacter = /(?![\t\n\r])[\p{Cc}\p{Co}\p{Cn}\p{Cs}\ufffd]/u;
/** Symbol fonts have glyphs with no ordinary character, which OCR would read no better. */
const symbolFont = /symbol|dings|dingbat|math|cmex|cmsy|cmmi|msam|msbm|awesome|icon|mt-?extra/i;
const maxUnmappedShare = 0.1;
/** Only some of the words that a faulty map spoils are impossible ones. */
const maxMisspelledShare = 0.03;
/** A font with fewer distinct characters is used for bullets or ornaments. */
const minDistinctCharacters = 4;
const minWords = 8;
const minLetters = 120;
/** In languages written in Latin letters, about a third of the letters or more are vowels. */
const minVowelShare = 0.22;

/** Finds the fonts on a page whose glyphs map to the wrong characters. */
export function garbledFonts(glyphs: Glyph[], words: LayerWord[]): Set<Font> {
  const wordsByFont = Map.groupBy(words, (word) => word.font);
  const garbled = new Set<Font>();
  for (const [font, own] of Map.groupBy(glyphs, (glyph) => glyph.font)) {
    if (symbolFont.test(font.name)) continue;
    const varied =
      own.length === glyphs.length || new Set(own.map((glyph) => glyph.text)).size >= minDistinctCharacters;
    const unmapped = varied && share(own, (glyph) => unmappedCharacter.test(glyph.text)) > maxUnmappedShare;
    // Monospaced words are skipped, because code looks like gibberish too.
    const texts = (wordsByFont.get(font) ?? []).filter((word) => !word.pitch).map((word) => word.text);
    // On a page with only a few words, those words are the only evidence.
    const isAlone =
      words.length < minWords &&
      own.length === glyphs.length &&
      texts.length > 0 &&
      texts.every(isImplausibleWord);
    const shaped = (wordsByFont.get(font) ?? []).filter((word) => word.isMisspelled !== undefined);
    if (share(shaped, (word) => word.isMisspelled) > maxMisspelledShare) garbled.add(font);
    if (unmapped || isAlone || isGibberish(texts) || share(own, isFalseIdeograph) > 0.5) garbled.add(font);
  }
  return garbled;
}

/** Latin codes read in the wrong byte order fall among the ideographs, whose real glyphs are square. */
function isFalseIdeograph({ text, advance, size, invisible }: Glyph): boolean {
  const isNarrow = !invisible && advance < size * 0.7;
  return text >= '\u3400' && text < '\ua000' && (isNarrow || text.charCodeAt(0) % 256 === 0);
}

/** A wrong character map gives printable characters that form no words. */
function isGibberish(texts: string[]): boolean {
  const long = texts.filter((text) => text.length >= 4 && !/^[\P{L}a-f]*\d[\P{L}a-f]*$/iu.test(text));
  if (long.length >= minWords && share(long, isImplausibleWord) > 0.5) return true;
  const letters = long.filter((text) => /^[a-z]+$/.test(text)).join('');
  return (
    letters.length >= minLetters &&
    count([...letters], (letter) => 'aeiouy'.includes(letter)) < letters.length * minVowelShare
  );
}

function isImplausibleWord(text: string): boolean {
  if (/[^\0-\u024f]/.test(text)) return false;
  const hasInnerSymbols = /[\p{L}\d][!"#$%*;<>?[\\\]^`{|}~¡-¿][\p{L}\d]|[!"#$%&*+<=>@^`{|}~]{2}/u.test(text);
  return hasInnerSymbols || /[À-ÿ]{4}/.test(text) || /[b-df-hj-np-tv-xz]{7}|[B-DF-HJ-NP-TV-XZ]{5}/.test(text);
}
