import sharp from 'sharp';
import * as assert from 'uvu/assert';
import { pageFromRecognised } from '#core/layout/recognised-page.ts';
import { withKanjiChecked } from '#core/ocr/paddle/kanji.ts';
import { createRecogniser } from '../../../extensions/hub/features/extraction/ocr/recogniser.ts';
import { startBrowser } from '../../support/browser.ts';
import { debianModel } from '../../support/languages.ts';
import { need } from '../../support/needs.ts';
import { defer, scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('reading other languages');
need('cjk-fonts');
const browser = await (await startBrowser()).newPage();
const eastAsian = 'WenQuanYi Micro Hei';

function readerOf(...codes) {
  const { recognise, close } = createRecogniser(codes.map(debianModel));
  defer(close);
  return async (text, font = 'DejaVu Sans') => {
    await browser.setContent(
      `<div dir=auto style='display:inline-block;padding:10px;font:20px/1.5 "${font}";white-space:pre'>${text}</div>`,
    );
    const { data, info } = await sharp(await browser.locator('div').screenshot())
      .greyscale()
      .raw()
      .toBuffer({ resolveWithObject: true });
    const page = pageFromRecognised(
      await recognise({ width: info.width, height: info.height, pixels: data }),
      1,
      1,
    );
    return {
      ...page,
      text: page.blocks
        .map((block) => block.text)
        .join(' ')
        .replace(/\s+/g, ' '),
    };
  };
}

for (const [code, text, font] of [
  ['rus', 'Установите Python и Docker, а потом напишите на help@example.org до 18 часов'],
  ['spa', 'Elige té o café, y ábrelo mañana'],
  ['ara', 'يرجى فتح برنامج Firefox قبل الساعة 18'],
  ['kor', '먼저 Docker 설치가 필요하고 Python을 사용합니다', eastAsian],
  ['jpn', '注文番号: 583104', eastAsian],
  ['chi_sim', '你好，请问图书馆在哪里？谢谢！', eastAsian],
])
  test(`${code} is read, with the Latin words and numbers among it`, async () => {
    assert.is((await readerOf(code)(text, font)).text, text);
  });

test('a Korean word that a line break divides is joined, and two words are not', async () => {
  const { text } = await readerOf('kor')(
    '우리는 오늘 아침에 시내에 있는 새 건\n물에서 오랜만에 친구를 만나고 다시\n학교 앞으로 걸어서 돌아왔습니다',
    eastAsian,
  );
  assert.match(text, /새 건물에서 .* 다시 학교/);
});

test('with English alone, the script of other text is named, and Chinese is read', async () => {
  const read = readerOf();
  for (const [script, text, font] of [
    ['Greek', 'Το πλοίο φεύγει αύριο το πρωί από το λιμάνι'],
    ['Arabic', 'تغادر السفينة الميناء صباح الغد'],
    ['Hangul', '배는 내일 아침에 항구를 떠납니다', eastAsian],
    ['Kana', '船は明日の朝、港を出ることになっています', eastAsian],
    [undefined, '这艘船明天早上离开港口', eastAsian],
  ])
    assert.is((await read(text, font)).foreignScript, script);
});

test('PP-OCR corrects the kanji and digits that it knows, and leaves kana and other kanji alone', () => {
  const checked = (text, read) =>
    withKanjiChecked(
      { text },
      [...read].map((letter) => ({ text: letter, chance: 0.99 })),
      (letter) => !/[\u3040-\u30ff図円]/.test(letter),
    ).text;
  assert.is(checked('図書館が再全', '网書館力再開'), '図書館が再開');
  assert.is(checked('2.490円', '12,490巴'), '12,490円');
  assert.is(checked('合計人金額', '合計金額'), '合計金額');
  assert.is(checked('を予約する', ''), 'を予約する');
});

test.run();
