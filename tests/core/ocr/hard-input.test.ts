import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import * as assert from 'uvu/assert';
import { isUncertain } from '#core/documents/ink.ts';
import { packageRoot } from '../../../extensions/hub/base/installation.ts';
import { photographed, scenery, worn } from '../../support/camera.ts';
import { need } from '../../support/needs.ts';
import { scopedSuite } from '../../support/scope.ts';
import { startReading } from './snips.ts';

const test = scopedSuite('hard pictures');
const { snip, read } = await startReading();

const flowing = (text) => text.replace(/\s+/g, ' ');
const clouds = (seed) => scenery({ pick: (choices) => choices[seed % 2], random: () => seed / 10 });
const paragraph = [
  'The committee met on Tuesday to review the plans for',
  'the new footbridge. Residents asked whether the work',
  'would close the river path during the summer, and the',
  'engineer replied that a short diversion would be signed.',
  'Costs have risen to 48,200 since the estimate of 2024,',
  'so the treasurer will draw on the reserve fund again.',
];

async function assertRead(text, style = '') {
  assert.is((await read(await snip(text.replaceAll('&', '&amp;'), style))).text, text);
}

test('codes are read as they stand, each on its own line', async () => {
  await assertRead('Your temporary password is\nk7#Qm2$vXp9!\nChange it today.');
  await assertRead(
    '4000 1234 5678 9010\n4532 0151 1283 0366\n5100 0000 0000 0008',
    'font-family:"DejaVu Serif"',
  );
  await assertRead(
    '0f8fad5b-d9cb-469f-a165-70867728950e\n7c9e6679-7425-40de-944b-e07fc1f90ae7\nb01dface-c0de-4bad-8eef-0ddba11f00d5',
    'background:#1e1e1e;color:#ddd',
  );
  await assertRead('0\n7\n1\n0');
});

test('a zero and an O in one code are told apart by their width', async () => {
  await assertRead('Order 82O5D0386 and 2O68H509', 'font-size:20px');
});

test('accented names and common symbols need no added language', async () => {
  await assertRead('José Peña met Zoë Müller in São Paulo.');
  await assertRead('Take 50 µg at 21 °C ± 0.5, or pay €49.99.', 'font-size:17px');
});

test('a selection that ends at a letter, and a link with spaces, keep their words', async () => {
  const html = [
    'We moved <span style="background:#0a6cd6;color:#fff">the party</span> to <span style="background:#0a6cd6;color:#fff">Friday</span> night.',
    'See the <u style="color:#00e">shipping policy page</u> or ask.',
  ];
  assert.is(
    flowing((await read(await snip(html.join('\n')))).text),
    'We moved the party to Friday night. See the shipping policy page or ask.',
  );
});

test('a subtitle is read, and the picture behind it is not', async () => {
  const text = 'We should have turned left at the bridge.';
  const outline = '-2px 0 #000,2px 0 #000,0 2px #000,0 -2px #000';
  const style = `padding:200px 60px 24px;background:${clouds(1)};color:#fff;font:bold 24px "DejaVu Sans";text-shadow:${outline}`;
  await assertRead(text, style);
});

test('a sheet in perspective on a desk, and the curved page of a book, are read in order', async () => {
  const sheet = await snip(paragraph.join('\n'), 'padding:50px;font:22px/1.35 "DejaVu Serif"');
  for (const camera of [
    { desk: 40, turn: 0.06, tiltX: 0.18, tiltY: -0.2, curl: 0 },
    { desk: 110, turn: -0.03, tiltX: 0, tiltY: 0.1, curl: 0.3 },
  ]) {
    const wear = { angle: 0, blur: 0.7, grain: 4, shadow: 0.5, quality: 75 };
    const { text } = await read(await worn(await photographed(sheet, camera), wear));
    assert.is(flowing(text), paragraph.join(' '));
  }
});

test('Chinese is read with the defaults, with its punctuation and its gaps', async () => {
  need('cjk-fonts');
  const style = 'font:20px "WenQuanYi Micro Hei"';
  await assertRead('会议改到周五下午3点，请大家准时参加。', style);
  assert.is((await read(await snip('名称   数量   单价', style))).text.replace(/\s/g, ' '), '名称 数量 单价');
});

test('a smudged code is kept and marked, and its neighbours are not', async () => {
  const html =
    'Your booking reference is <span style="filter:blur(1.9px)">XK8B63Q5</span> for the morning ferry';
  const { words } = await read(await snip(html, 'font-size:16px'));
  const inOrder = words.toSorted((a, b) => a.left - b.left);
  const sure = inOrder.filter((word) => !isUncertain(word)).map(({ text }) => text);
  assert.is(sure.join(' '), 'Your booking reference is for the morning ferry');
  assert.ok(inOrder.some(isUncertain));
});

test('a line that is blurred past reading is reported where it stands', async () => {
  const html = `${paragraph[0]}\n<span style="filter:blur(3.2px)">${paragraph[1]}</span>\n${paragraph[2]}`;
  const { words, unreadable = [] } = await read(await snip(html, 'font-size:16px;line-height:30px'));
  const isOnSecondLine = ({ top, bottom }) => top < 53 && bottom > 53;
  assert.ok([...unreadable, ...words.filter(isUncertain)].some(isOnSecondLine));
  assert.equal(
    words.filter((word) => isOnSecondLine(word) && !isUncertain(word) && !paragraph[1].includes(word.text)),
    [],
  );
});

test('photos, textures and icons have no text, and nothing unreadable', async () => {
  const icon = (name, size) =>
    readFileSync(
      `${packageRoot}/node_modules/@fluentui/svg-icons/icons/${name}_24_regular.svg`,
      'utf8',
    ).replace(/width="24" height="24"/, `width="${size}" height="${size}" style="margin:8px"`);
  const area = 'width:400px;height:240px;background:';
  const pictures = {
    clouds: await snip('', area + clouds(2)),
    'grainy clouds': await worn(await snip('', area + clouds(3)), {
      angle: 0,
      blur: 0.4,
      grain: 14,
      shadow: 0.3,
      quality: 50,
    }),
    stripes: await snip('', `${area}repeating-linear-gradient(90deg,#000 0 3px,#fff 3px 11px)`),
    dots: await snip('', `${area}radial-gradient(#000 3px,#fff 4px) 0 0/16px 16px`),
    'one icon': await snip(icon('settings', 64)),
    toolbar: await snip(
      ['home', 'search', 'mail', 'delete', 'star', 'camera'].map((name) => icon(name, 24)).join(''),
    ),
  };
  pictures['dark toolbar'] = await sharp(pictures.toolbar).negate({ alpha: false }).toBuffer();
  for (const [name, picture] of Object.entries(pictures)) {
    const { text, unreadable = [] } = await read(picture);
    assert.equal([name, text, unreadable], [name, '', []]);
  }
});

test.run();
