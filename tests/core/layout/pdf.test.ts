import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import type { Page } from '#core/documents/document.ts';
import type { GreyPicture, Recognise } from '#core/documents/ink.ts';
import { hasCode } from '#core/errors.ts';
import { withTableContinued } from '#core/layout/tables/continued.ts';
import { openPdf } from '../../../extensions/hub/features/extraction/pdf/document.ts';
import { corpus as corpusFolder, need } from '../../support/needs.ts';
import { line, type PdfPage, picture, shade, text, writePdf } from '../../support/pdf.ts';
import { scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('the layout of PDFs');
const corpus = join(corpusFolder, 'pdfs');
const sentence = 'The ferry leaves the pier early on weekdays.';
const body = text(sentence, 72, 100);
let shown: GreyPicture[] = [];

/** Reads one word, "Ink", around whatever is dark, so that tests see what OCR was given and where it lands. */
const recognise: Recognise = async (given) => {
  shown.push(given);
  const { width, height, pixels } = given;
  const ink = { left: width, top: height, right: 0, bottom: 0 };
  pixels.forEach((pixel, at) => {
    if (pixel > 100) return;
    const [x, y] = [at % width, Math.floor(at / width)];
    Object.assign(ink, {
      left: Math.min(ink.left, x),
      top: Math.min(ink.top, y),
      right: Math.max(ink.right, x + 1),
      bottom: y + 1,
    });
  });
  return {
    width,
    height,
    rotation: 0,
    skew: 0,
    rules: [],
    words: ink.right > 0 ? [{ ...ink, text: 'Ink', confidence: 0.9 }] : [],
  };
};

async function readAll(bytes: Uint8Array, password?: string): Promise<Page[]> {
  shown = [];
  const pdf = await openPdf(bytes, { password, recognise });
  try {
    return await Promise.all(Array.from({ length: pdf.pageCount }, (_, at) => pdf.readPage(at + 1)));
  } finally {
    await pdf.close();
  }
}

const read = async (page: PdfPage): Promise<Page> => (await readAll(writePdf([page])))[0] as Page;
const textsOf = (page?: Page): string[] | undefined => page?.blocks.map((block) => block.text);
const cornerOf = (page: Page, block = 0): number[] =>
  [page.blocks[block]?.bbox.x, page.blocks[block]?.bbox.y].map((value) => Math.round(value ?? -1));
const failureOf = (work: Promise<unknown>): Promise<unknown> =>
  work.then(
    () => 'no failure',
    (error) => error,
  );

/** White, with a black bar over its middle tenth. */
function barred(width: number, height: number): GreyPicture {
  const pixels = new Uint8Array(width * height)
    .fill(255)
    .fill(0, width * height * 0.45, width * height * 0.55);
  return { width, height, pixels };
}

test('each word has its own box, from the corner of the page box', async () => {
  const page = await read({ content: text('one two', 100, 100, 10, 'Typed'), box: [50, 92, 450, 742] });
  assert.equal([page.width, page.height, page.method], [400, 650, 'text-layer']);
  assert.equal(page.blocks[0]?.lines[0]?.words[1]?.bbox, { x: 74, y: 42, width: 18, height: 10 });
});

test('a rotation flag and sideways text both come out upright', async () => {
  const sideways = `q 0 1 -1 0 792 0 cm ${text(sentence, 72, 300)} Q`;
  for (const rotate of [0, 90, 180]) {
    const page = await read({ content: sideways, rotate });
    assert.equal(
      [textsOf(page), page.rotation, page.width, cornerOf(page)],
      [[sentence], 90, 792, [72, 290]],
    );
  }
  const stamped = await read({ content: `${body}q 0 1 -1 0 792 0 cm ${text('Draft copy', 300, 30)} Q` });
  assert.equal([textsOf(stamped), stamped.rotation], [[sentence, 'Draft copy'], 0]);
});

test('text printed twice is read once, and a filled field is read', async () => {
  assert.equal(textsOf(await read({ content: body + text(sentence, 72.3, 100.2) })), [sentence]);
  const form = await read({
    content: text('Name:', 72, 100),
    fields: [{ value: 'Jo Bloggs', x: 108, y: 100 }],
  });
  assert.equal(textsOf(form), ['Name: Jo Bloggs']);
});

test('a logo and a ruled table cost no render, and shading inside a cell divides nothing', async () => {
  const rules = [
    ...[100, 140, 160].map((y) => line(70, y, 270, y)),
    ...[70, 170, 270].map((x) => line(x, 100, x, 160)),
  ];
  const stripes = [100, 120].map((y) => shade(70, y, 200, 20));
  const cells = [
    text('Port', 75, 115),
    text('Name', 75, 133),
    text('Boats', 175, 115),
    text('North', 75, 155),
    text('12', 175, 155),
  ];
  const page = await read({
    content: [picture(500, 20, 60, 60), ...stripes, ...rules, ...cells].join(''),
    picture: barred(100, 100),
  });
  assert.equal(
    [textsOf(page), page.method, shown.length],
    [['Port Name\tBoats\nNorth\t12'], 'text-layer', 0],
  );
});

test('a picture beside text is read and put in its place, without the words over it', async () => {
  const page = await read({
    content: body + picture(100, 200, 300, 100) + text('Label', 110, 220) + text('The end.', 72, 400),
    picture: barred(600, 200),
  });
  assert.equal(
    [page.method, textsOf(page), cornerOf(page, 2)],
    ['mixed', [sentence, 'Label', 'Ink', 'The end.'], [100, 245]],
  );
});

test('a scan is drawn at its own resolution, unless it has hidden text or is huge', async () => {
  const scan = { content: picture(0, 0, 612, 792), picture: barred(1275, 1650) };
  assert.equal([(await read(scan)).method, shown[0]?.width], ['ocr', 1275]);
  const hidden = await read({ ...scan, content: `${scan.content}3 Tr ${body}` });
  assert.equal([hidden.method, textsOf(hidden), shown.length], ['text-layer', [sentence], 0]);
  await read({
    content: 'q 14400 0 0 14400 0 0 cm /Picture Do Q',
    box: [0, 0, 14_400, 14_400],
    picture: barred(100, 100),
  });
  assert.equal([shown[0]?.width, shown[0]?.height], [4000, 4000]);
});

test('a plain scan gives OCR the pixels that a render would, however it is turned', async () => {
  const pixels = new Uint8Array(200 * 100).fill(255);
  for (let y = 10; y < 30; y++) pixels.fill(0, y * 200 + 20, y * 200 + 70);
  const scan: PdfPage = {
    content: 'q 100 0 0 50 10 20 cm /Picture Do Q ',
    box: [0, 0, 120, 80],
    picture: { width: 200, height: 100, pixels },
  };
  for (const rotate of [0, 90, 180, 270]) {
    const direct = await read({ ...scan, rotate });
    // A pale box beside the picture is enough to need the renderer.
    const rendered = await read({ ...scan, rotate, content: `${scan.content}0.9 g 0 0 5 5 re f` });
    assert.is(direct.blocks.length, 1);
    assert.equal(direct, rendered);
  }
});

test('text is read only where the page shows it', async () => {
  const old = text('Old fee', 72, 200);
  const cases: [string, string[]][] = [
    [old + shade(70, 188, 100, 16, 1) + text('New fee', 72, 200), ['New fee']],
    [shade(70, 188, 100, 16, 0) + old, []],
    [`q 1 g ${old} Q`, []],
    [`q 3 Tr ${old} Q`, []],
    [old + picture(70, 188, 100, 16), []],
    [`${shade(70, 188, 100, 16, 0)} q 1 g ${old} Q`, ['Old fee']],
    // A gradient of thin strips behind it, and letters that a picture fills.
    [
      `${Array.from({ length: 16 }, (_, at) => shade(70, 188 + at, 100, 1, at / 40)).join('')} q 1 g ${old} Q`,
      ['Old fee'],
    ],
    [`q 7 Tr ${old + picture(70, 188, 100, 16)} Q`, ['Old fee']],
    [shade(70, 195, 100, 3, 0) + old, ['Old fee']],
    // A stroke through it, and a frame around it.
    [old + shade(70, 194, 100, 3, 0), ['Old fee']],
    [`${old} 60 580 130 40 re 62 582 126 36 re f*`, ['Old fee']],
  ];
  for (const [content, shows] of cases)
    assert.equal(
      textsOf(await read({ content: body + content, picture: barred(100, 20) })),
      [sentence, ...shows],
      content,
    );
});

test("a scan's text counts when it is painted under the scan, and hidden text on a letterhead does not", async () => {
  const sheet = picture(0, 0, 612, 792);
  const scan = await read({ content: body + sheet, picture: barred(1275, 1650) });
  assert.equal([scan.method, textsOf(scan)], ['text-layer', [sentence]]);
  const letter = await read({
    content: `${sheet + body} 3 Tr ${text('Hidden', 72, 200)}`,
    picture: barred(20, 20),
  });
  assert.equal(textsOf(letter), [sentence]);
});

test('a watermark hides none of a scan from OCR', async () => {
  const scan = { content: picture(0, 0, 612, 792), picture: barred(1275, 1650) };
  const watermark = 'q 0.8 g BT /Plain 90 Tf 0.8 0.6 -0.6 0.8 150 250 Tm (COPY) Tj ET Q';
  const { blocks } = await read({ ...scan, content: scan.content + watermark });
  assert.equal(blocks.slice(0, -1), (await read(scan)).blocks);
  assert.equal([blocks.at(-1)?.text, blocks.at(-1)?.isWatermark], ['COPY', true]);
});

const entry = (y: number, ...cells: string[]): string =>
  cells.map((cell, at) => (cell ? text(cell, [72, 140, 330, 420][at] ?? 0, y, 10) : '')).join('');
const ledgerHead = (y: number): string => entry(y, 'Date', 'Details', 'Out', 'In');

test('a cell that runs on over its neighbour stays apart from it', async () => {
  const long = 'Cheque for the mooring chain and the new fenders';
  const rows = [
    ['1 May', 'Rent', '40.00'],
    ['2 May', long, '85.50'],
    ['3 May', 'Fuel', '12.00'],
    ['4 May', 'Ice', '3.00'],
  ];
  const page = await read({ content: rows.map((row, at) => entry(100 + at * 14, ...row)).join('') });
  assert.equal(textsOf(page), [rows.map((row) => row.join('\t')).join('\n')]);
});

test("an entry's description takes several lines, with the amount on the first or the last", async () => {
  for (const [first, last] of [
    ['40.00', ''],
    ['', '40.00'],
  ] as const) {
    const entries = [114, 142, 170].map(
      (y) => entry(y, '1 May', 'Card Payment', first) + entry(y + 14, '', 'Harbour Fuel', last),
    );
    const page = await read({ content: entry(100, 'Date', 'Details', 'Out') + entries.join('') });
    assert.equal(textsOf(page), [
      `Date\tDetails\tOut${'\n1 May\tCard Payment Harbour Fuel\t40.00'.repeat(3)}`,
    ]);
  }
});

test('a table goes on over a page with its header, without, or as one row; another table does not', async () => {
  const cut =
    ledgerHead(690) + entry(704, '1 May', 'Rent', '40.00') + entry(718, '2 May', 'Grant', '', '90.00');
  const row = (y: number): string => entry(y, '3 May', 'Fuel', '12.00');
  const restOf = async (content: string): Promise<unknown[]> => {
    const [previous, page] = await readAll(writePdf([{ content: cut }, { content }]));
    const table = withTableContinued(page as Page, previous).blocks.find(({ cells }) => cells);
    return [table?.repeatedRows, table?.text.split('\n').at(-1)];
  };
  const last = '3 May\tFuel\t12.00\t';
  assert.equal(await restOf(ledgerHead(72) + row(86)), [1, last]);
  assert.equal(await restOf(row(72) + row(86) + row(100)), [0, last]);
  assert.equal(await restOf(row(72)), [0, last]);
  assert.equal(await restOf(text('Savings', 72, 50, 18, 'Bold') + ledgerHead(86) + row(100)), [
    undefined,
    last,
  ]);
});

test('glyph soup is noticed page by page', async () => {
  const soup = text(sentence, 72, 200, 12, 'Soup');
  const pages = await readAll(writePdf([{ content: soup }, { content: body }, { content: body + soup }]));
  assert.equal(
    pages.map((page) => [page.method, textsOf(page)]),
    [
      ['ocr', ['Ink']],
      ['text-layer', [sentence]],
      ['mixed', [sentence, 'Ink']],
    ],
  );
});

test('letters drawn as outlines are read beside the layer', async () => {
  const letter = (x: number): string =>
    `${x} 400 m ${[
      [0, 10],
      [7, 10],
      [7, 8],
      [2, 8],
      [2, 2],
      [7, 2],
      [7, 0],
    ]
      .map(([right = 0, up = 0]) => `${x + right} ${400 + up} l`)
      .join(' ')} f\n`;
  const page = await read({
    content: body + Array.from({ length: 20 }, (_, at) => letter(72 + at * 9)).join(''),
  });
  assert.equal([page.method, textsOf(page)], ['mixed', [sentence, 'Ink']]);
});

test('an encrypted file opens with its password or an empty one', async () => {
  const locked = writePdf([{ content: body }], 'sesame');
  assert.equal(textsOf((await readAll(locked, 'sesame'))[0]), [sentence]);
  for (const password of [undefined, 'wrong']) {
    assert.ok(hasCode(await failureOf(readAll(locked, password)), 'encrypted'));
    assert.equal(textsOf((await readAll(writePdf([{ content: body }], ''), password))[0]), [sentence]);
  }
});

test('a damaged file is refused as such', async () => {
  for (const bytes of [
    new Uint8Array(),
    Buffer.from('%PDF-1.7 and no more'),
    writePdf([{ content: body }]).subarray(0, 200),
  ])
    assert.ok(hasCode(await failureOf(readAll(bytes)), 'damaged'));
});

test('many pages read at once each get their own text, and a preview fits its size', async () => {
  const names = Array.from({ length: 60 }, (_, at) => `Sheet ${at}`);
  const bytes = writePdf(names.map((name) => ({ content: text(name, 72, 100), rotate: 90 })));
  assert.equal((await readAll(bytes)).flatMap(textsOf), names);
  const pdf = await openPdf(bytes, { recognise });
  const png = Buffer.from(await pdf.render(2, 396));
  await pdf.close();
  assert.equal([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)], ['PNG', 396, 306]);
});

test("the corpus's unmapped fonts and outlines go to OCR", async () => {
  need('corpus');
  const names = readdirSync(corpus).filter((name) => /nomapping|vector|cmyk/.test(name));
  assert.is(names.length, 4);
  for (const name of names)
    assert.equal(textsOf((await readAll(readFileSync(join(corpus, name))))[0]), ['Ink'], name);
});

test('words in rows and columns are a table in a picture of one, and labels in a chart', async () => {
  const words = Array.from({ length: 12 }, (_, at) => {
    const [left, top] = [20 + (at % 3) * 120, 20 + Math.floor(at / 3) * 30];
    return { text: `${at + 10}%`, left, top, right: left + 40, bottom: top + 18, confidence: 0.9 };
  });
  const image = { width: 400, height: 160, pixels: new Uint8Array(64_000).map((_, at) => at % 251) };
  const bytes = writePdf([{ content: body + picture(72, 200, 200, 80), picture: image }]);
  for (const [isFigure, type] of [
    [false, 'table'],
    [true, 'paragraph'],
  ]) {
    const pdf = await openPdf(bytes.slice(), {
      recognise: async (given) => ({ ...(await recognise(given)), words, isFigure }),
    });
    const { blocks } = await pdf.readPage(1).finally(pdf.close);
    assert.equal([blocks[1].type, blocks[1].text.split(/\s/)], [type, words.map((word) => word.text)]);
  }
});

test.run();
