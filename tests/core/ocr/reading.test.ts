// biome-ignore-all lint/suspicious/noTemplateCurlyInString: a sample is code

import sharp from 'sharp';
import * as assert from 'uvu/assert';
import { isUncertain } from '#core/documents/ink.ts';
import { need } from '../../support/needs.ts';
import { scopedSuite } from '../../support/scope.ts';
import { english, recogniserOf, startReading } from './snips.ts';

const test = scopedSuite('the recogniser');
const { snip, read, usual } = await startReading();

function debianModel(language) {
  need('tessdata', 'cjk-fonts');
  return `/usr/share/tesseract-ocr/5/tessdata/${language}.traineddata`;
}

const sentences = [
  'The ferry leaves the harbour at seven every morning',
  'and reaches the island about fifty minutes later,',
  'unless the wind is too strong for a safe crossing.',
];
const wordsOf = (text) => text.split(/\s+/).sort();

test('code keeps its lookalikes, brackets, backticks and indentation', async () => {
  const code =
    'def first(rows, limit=10):\n    if rows[-1][1] != 0x1f0:\n        return `${l1}` ^ mask\n    """\n    seen = {\n        "Il": [],\n    }';
  for (const style of ['font-size:12px', 'font-size:15px;background:#1e1e1e;color:#ddd']) {
    const { blocks } = await read(await snip(code, `font-family:"DejaVu Sans Mono";${style}`));
    assert.equal(
      blocks.map(({ type, text }) => [type, text]),
      [['code', code]],
    );
  }
});

test('a pale comment is read beside bright code', async () => {
  const html =
    'total = price * count\n<span style="color:#5c6370"># before any discount</span>\nprint(total, file=output)';
  assert.match(
    (await read(await snip(html, 'font:13px/1.3 "DejaVu Sans Mono";background:#1e1e1e;color:#eee'))).text,
    '# before any discount',
  );
});

test('text is read on buttons, selections and dark header cells alike', async () => {
  const on = (background, colour, text) =>
    `<span style="background:${background};color:${colour};padding:5px 9px;border-radius:4px">${text}</span>`;
  const html = `Plain words first\n\n${on('#1a73e8', '#fff', 'Reply now')}   ${on('#ddd', '#222', 'Forward')}   ${on('#000', '#fff', 'Delete all')}`;
  assert.equal(
    (await read(await snip(html))).spoken,
    wordsOf('Plain words first Reply now Forward Delete all'),
  );
});

test('words of any size are read, down to a crop with no margin', async () => {
  for (const [text, style] of [
    ['Big Box', 'font:bold 180px "DejaVu Sans"'],
    ['across', ''],
    ['I think I can', 'font-size:12px'],
  ]) {
    assert.is((await read(await snip(text, style))).text, text);
  }
  for (const text of ['Hello', '17%'])
    assert.is(
      (await read(await snip(text, 'font-weight:bold'), { change: (image) => image.trim() })).text,
      text,
    );
});

test('no word of a clean snip is uncertain', async () => {
  const { words, spoken } = await read(await snip(sentences.join('\n')));
  assert.equal([spoken, words.filter(isUncertain)], [wordsOf(sentences.join(' ')), []]);
});

test('bullets make a list', async () => {
  const { blocks } = await read(await snip('• Buy the tickets\n• Pack the bags\n• Lock the door'));
  assert.equal(
    blocks.map(({ type, text }) => [type, text]),
    [['list', '• Buy the tickets\n• Pack the bags\n• Lock the door']],
  );
});

test('every turn is undone, and so is a slant', async () => {
  const png = await snip(sentences.join('\n'), 'font-size:24px;padding:40px');
  for (const [angle, rotation] of [
    [90, 270],
    [180, 180],
    [270, 90],
    [7, 0],
  ]) {
    const found = await read(png, { change: (image) => image.rotate(angle, { background: '#fff' }) });
    assert.equal([found.rotation, found.spoken], [rotation, wordsOf(sentences.join(' '))]);
    assert.is(Math.round((found.skew * 180) / Math.PI), angle % 90);
  }
});

test('a number is not turned over, though it would read as another', async () => {
  assert.is((await read(await snip('6 09 86'))).text, '6 09 86');
});

test('a grainy photograph with a shadow across it is read, and grain alone is no text', async () => {
  let state = 1;
  const grainy = async (png) => {
    const { data, info } = await sharp(png).greyscale().blur(0.7).raw().toBuffer({ resolveWithObject: true });
    const worn = Uint8ClampedArray.from(data, (value, at) => {
      state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
      return value * (0.95 - (0.45 * (at % info.width)) / info.width) + (state / 2 ** 32 - 0.5) * 40;
    });
    return sharp(worn, { raw: { ...info, channels: 1 } })
      .jpeg({ quality: 60 })
      .toBuffer();
  };
  const style = 'font-size:24px;padding:40px';
  assert.equal(
    (await read(await grainy(await snip(sentences.join('\n'), style)))).spoken,
    wordsOf(sentences.join(' ')),
  );
  assert.equal((await read(await grainy(await snip(sentences.join('\n'), `${style};color:#fff`)))).words, []);
});

test('rules are lifted off the text that touches them', async () => {
  const html =
    '<table border=1 cellpadding=2 style="border-collapse:collapse;font:inherit"><tr><td>Region<td>Sold<td>Left<tr><td>North<td>0<td>12<tr><td>South<td>7<td>1</table>';
  assert.is((await read(await snip(html))).text, 'Region\tSold\tLeft\nNorth\t0\t12\nSouth\t7\t1');
});

test('leader dots are no letters, and a tall ornament swallows nothing', async () => {
  const rows = [
    ['Introduction', '7'],
    ['Methods', '12'],
    ['Results', '31'],
  ];
  const ornament =
    '<div style="position:absolute;right:0;top:0;height:600px;border-right:2px solid"><div style="margin-top:570px;width:30px;height:30px;background:#000"></div></div>';
  const html = rows.map(([label, number]) => `${label} ${'.'.repeat(30)} ${number}`).join('\n') + ornament;
  const png = await snip(html, 'position:relative;width:420px;height:620px;font-size:18px');
  assert.equal((await read(png)).spoken, rows.flat().sort());
});

test('Chinese is read with no invented spaces', async () => {
  const text = '我们下午三点在图书馆门口见面';
  const png = await snip(text, 'font:22px "WenQuanYi Micro Hei"');
  assert.is((await read(png, { recogniser: recogniserOf(debianModel('chi_sim')) })).text, text);
});

test('with two languages, each line gets the one that reads it better', async () => {
  const png = await snip('Größere Änderungen müssen wir früh prüfen.');
  assert.is(
    (await read(png, { recogniser: recogniserOf(english, debianModel('deu')) })).text,
    'Größere Änderungen müssen wir früh prüfen.',
  );
});

test('pictures too small to hold a letter give nothing', async () => {
  for (const [width, height] of [
    [1, 1],
    [1, 500],
    [500, 1],
    [3, 3],
  ]) {
    const pixels = Uint8Array.from({ length: width * height }, (_, at) => (at % 3 ? 255 : 0));
    assert.equal((await usual.recognise({ width, height, pixels })).words, []);
  }
});

test.run();
