import * as assert from 'uvu/assert';
import { isOneKoreanWord } from '#core/layout/korean.ts';
import { garbledFonts } from '#core/pdf/garbled-fonts.ts';
import { wordsOf } from '#core/pdf/words.ts';
import { scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('Hindi and Korean in text layers');
const font = { name: 'Mangal', bold: false };

/** Glyphs as painted. One that starts with `^` stands over the one before it. */
function painted(...texts) {
  let x = 0;
  return texts.map((text, order) => {
    const advance = text.startsWith('^') ? 0 : 6;
    x += advance;
    return {
      text: text.replace('^', ''),
      x: x - advance,
      y: 0,
      angle: 0,
      advance,
      size: 10,
      tracking: 0,
      font,
      order,
    };
  });
}

test('Devanagari without actual text is put in the order of reading', () => {
  const glyphs = painted('ि', 'स्', 'थ', 'ि', 'त', ' ', 'ध', 'म', '^र्', ' ', 'क', '^ृ', 'प', 'य', 'ा');
  const words = wordsOf(glyphs);
  assert.equal(
    [words.map(({ text }) => text), garbledFonts(glyphs, words).size],
    [['स्थिति', 'धर्म', 'कृपया'], 0],
  );
});

test('a font that spells impossible syllables, or leaves a glyph out, is left to OCR', () => {
  for (const glyphs of [painted('क', 'ा', 'े', 'म'), painted('\0', ...'फरनहींसेखुलेगा')])
    assert.ok(garbledFonts(glyphs, wordsOf(glyphs)).has(font));
});

test('a Korean line break is told to be within a word or between two', () => {
  const isJoined = (text) => isOneKoreanWord(...text.split('|'));
  for (const text of [
    '마친 시|립 도서관',
    '도서관|에서 책을',
    '열었습|니다.',
    '운영|하기로 했다',
    '2025|에 연다',
  ])
    assert.ok(isJoined(text), text);
  for (const text of [
    '달에 다시|문을 엽니다',
    '할 수|있다',
    '정부는|내년부터',
    '공공|도서관을',
    '연다.|이 도서관은',
  ])
    assert.not.ok(isJoined(text), text);
});

test.run();
