import sharp from 'sharp';
import * as assert from 'uvu/assert';
import {
  codePng,
  draw,
  linePicture,
  linePng,
  makeBitmap,
  makeTiff,
  tablePng,
  textAt,
} from '../../../support/documents.ts';
import { createInstance, jsonLines } from '../../../support/instance.ts';
import { scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('reading pictures');
const sentence = 'The harbour opens at seven';

/** The documents of some pictures, by name. No name has an extension to go by. */
async function extractAll(pictures) {
  const instance = createInstance();
  for (const [name, bytes] of Object.entries(pictures)) instance.file(name, await bytes);
  const { stdout } = await instance.cli(['extract', '--json', ...Object.keys(pictures)]);
  return Object.fromEntries(jsonLines(stdout).map((document) => [document.file, document]));
}

async function assertRead(pictures, expected) {
  const found = Object.values(await extractAll(pictures)).map(({ file, text, error }) => [
    file,
    text ?? error.message,
  ]);
  assert.equal(
    found,
    Object.keys(pictures).map((name) => [name, expected]),
  );
}

test('every format, colour model and kind of transparency', async () => {
  const line = (colours) => linePicture(sentence, colours);
  const card = `<rect x="6" y="6" width="380" height="48" rx="12" fill="#fff"/>${textAt(30, 38, sentence)}`;
  await assertRead(
    {
      jpeg: line().jpeg().toBuffer(),
      cmyk: line().toColourspace('cmyk').jpeg().toBuffer(),
      gif: line().gif().toBuffer(),
      webp: line().webp().toBuffer(),
      tiff: line().tiff({ compression: 'lzw' }).toBuffer(),
      bmp: makeBitmap(line()),
      'deep-colour': line().toColourspace('rgb16').png().toBuffer(),
      'deep-grey': line().toColourspace('grey16').png().toBuffer(),
      'deep-grey-on-nothing': line({ paper: 'none' }).toColourspace('grey16').png().toBuffer(),
      'black-on-nothing': linePng(sentence, { paper: 'none', ink: '#000' }),
      'white-on-nothing': linePng(sentence, { paper: 'none', ink: '#fff' }),
      'round-corners': draw(392, 60, card, { paper: 'none' }).png().toBuffer(),
      'light-on-dark': linePng(sentence, { paper: '#1e1e1e', ink: '#ddd' }),
      'very-tall': draw(400, 20_000, textAt(16, 19_000, sentence))
        .png()
        .toBuffer(),
      'very-wide': draw(20_000, 50, textAt(19_000, 32, sentence))
        .png()
        .toBuffer(),
    },
    sentence,
  );
});

test('one tight word, a lone number, and nothing at all', async () => {
  const tight = async (text) =>
    sharp(await linePng(text))
      .trim()
      .png()
      .toBuffer();
  const blank = (side) => draw(side, side, '').png().toBuffer();
  const read = await extractAll({
    word: tight('Harbour'),
    number: tight('17%'),
    blank: blank(300),
    dot: blank(1),
  });
  assert.equal(
    Object.values(read).map(({ text }) => text),
    ['Harbour', '17%', '', ''],
  );
});

test('a dark sidebar beside a light page', async () => {
  const sidebar = `<rect width="220" height="200" fill="#202430"/>${textAt(20, 60, 'Inbox folder', 'fill="#eee"')}`;
  const { both } = await extractAll({
    both: draw(700, 200, sidebar + textAt(280, 120, sentence))
      .png()
      .toBuffer(),
  });
  assert.match(both.text, 'Inbox folder');
  assert.match(both.text, sentence);
});

test('columns come in order, and rows stay rows even when turned', async () => {
  const left = [
    'The ferry leaves the north pier',
    'every morning at seven and',
    'crosses the sound in an hour',
    'unless the wind is very strong',
    'or the fog has not yet lifted.',
  ];
  const right = [
    'Tickets are sold on board and',
    'children travel for half of the',
    'price that their parents pay',
    'while dogs and bicycles are',
    'carried for nothing at all.',
  ];
  const column = (lines, x) => lines.map((line, index) => textAt(x, 40 + index * 26, line)).join('');
  const rows = [
    ['Port', 'Boats', 'Change'],
    ['Dover', '120', '-15'],
    ['Calais', '85', '40'],
  ];
  const table = await tablePng(rows);
  const read = await extractAll({
    columns: draw(780, 180, column(left, 20) + column(right, 410))
      .png()
      .toBuffer(),
    table,
    sideways: sharp(table).rotate(90).png().toBuffer(),
    exif: sharp(table).rotate(270).withMetadata({ orientation: 6 }).jpeg({ quality: 95 }).toBuffer(),
  });
  assert.is(read.columns.text.replace(/\s+/g, ' '), [...left, ...right].join(' '));
  const tabbed = rows.map((row) => row.join('\t')).join('\n');
  assert.equal(
    [read.table, read.sideways, read.exif].map(({ text, pages: [page] }) => [
      text,
      page.rotation,
      page.width,
    ]),
    [0, 270, 90].map((rotation) => [tabbed, rotation, 550]),
  );
});

test('TIFF pages of different sizes, one with the tall pixels of a fax', async () => {
  const fax = sharp(await linePng('Second page by fax', { size: 24 })).resize(292, 30, { fit: 'fill' });
  const { tiff } = await extractAll({
    tiff: makeTiff([{ image: linePicture(sentence) }, { image: fax, dpi: [200, 100] }]),
  });
  assert.is(tiff.text, `${sentence}\n\nSecond page by fax`);
  assert.equal(
    tiff.pages.map(({ number, width, height }) => [number, width, height]),
    [
      [1, 404, 60],
      [2, 292, 60],
    ],
  );
});

test('codes give their content, alone or among text', async () => {
  const address = 'https://example.org/tides?port=7';
  const code = await codePng(address, 'QRCode');
  const sizes = [1, 2, 5, 9, 20].map((scale) => [`qr-${scale}`, codePng(address, 'QRCode', { scale })]);
  await assertRead(
    {
      ...Object.fromEntries(sizes),
      inverted: sharp(code).negate().png().toBuffer(),
      slanted: sharp(code).rotate(20, { background: '#fff' }).png().toBuffer(),
      matrix: codePng(address, 'DataMatrix'),
      aztec: codePng(address, 'Aztec'),
      stacked: codePng(address, 'PDF417'),
      bars: codePng(address, 'Code128'),
    },
    address,
  );
  const read = await extractAll({
    tiny: codePng('hello', 'DataMatrix', { scale: 2 }),
    retail: codePng('4006381333931', 'EAN13', { addHRT: true }),
    mixed: draw(420, 260, textAt(16, 38, sentence))
      .composite([{ input: code, left: 60, top: 90 }])
      .png()
      .toBuffer(),
  });
  assert.is(read.tiny.text, 'hello');
  assert.equal([read.retail.text, read.mixed.text], ['4006381333931', `${sentence}\n\n${address}`]);
});

test('a picture past the pixel limit is refused from its header, and a cut one is damaged', async () => {
  const huge = (await makeBitmap(linePicture('x'))).subarray(0, 100);
  for (const at of [18, 22]) huge.writeInt32LE(50_000, at);
  const cut = (bytes) => bytes.subarray(0, bytes.length >> 1);
  const read = await extractAll({
    huge,
    png: cut(await linePng(sentence)),
    jpeg: cut(await linePicture(sentence).jpeg().toBuffer()),
    bmp: cut(await makeBitmap(linePicture(sentence))),
  });
  assert.equal(
    Object.values(read).map(({ error }) => error?.code),
    ['too_large', 'damaged', 'damaged', 'damaged'],
  );
  assert.match(read.huge.error.message, '50000 by 50000');
});

test.run();
