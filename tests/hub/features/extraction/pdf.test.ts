import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import * as assert from 'uvu/assert';
import { startBrowser } from '../../../support/browser.ts';
import { linePicture } from '../../../support/documents.ts';
import { createInstance, jsonLines } from '../../../support/instance.ts';
import { need } from '../../../support/needs.ts';
import { picture, text, writePdf } from '../../../support/pdf.ts';
import { readersOf } from '../../../support/readers.ts';
import { eventually, isAlive, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('PDFs through the command');
const sentence = 'The harbour opens at seven';

async function scanOf(image) {
  const { data, info } = await image.toColourspace('b-w').raw().toBuffer({ resolveWithObject: true });
  return {
    content: picture(72, 72, info.width * 0.75, info.height * 0.75),
    picture: { ...info, pixels: data },
  };
}

test('each page is read its own way, upright, with boxes from its own corner', async () => {
  const instance = createInstance();
  const scan = await scanOf(linePicture(sentence));
  const pdf = writePdf([
    { content: text(sentence, 72, 100) },
    { content: text(sentence, 72, 100, 14, 'Soup') },
    scan,
    { ...scan, rotate: 90 },
    { content: `0 1 -1 0 792 0 cm ${text(sentence, 72, 400)}`, rotate: 90 },
    { content: text(sentence, 172, 200), box: [100, 92, 612, 692] },
  ]);
  const [{ pages }] = await instance.json(['extract', instance.file('a.pdf', pdf)]);
  assert.equal(
    pages.map(({ method, blocks }) => [method, blocks.map((block) => block.text).join()]),
    ['text-layer', 'ocr', 'ocr', 'ocr', 'text-layer', 'text-layer'].map((method) => [method, sentence]),
  );
  assert.equal([pages[4].width, pages[4].rotation], [792, 90]);
  assert.equal(pages[5].blocks[0].bbox, pages[0].blocks[0].bbox);
});

test('a chart beside text gives its labels, the upright one too, and nothing for its hatching', async () => {
  need('fonts');
  const label = (words, x, y, more = '') =>
    `<text x="${x}" y="${y}" font-size="16" font-family="DejaVu Sans" ${more}>${words}</text>`;
  const bars = [120, 200, 160].map(
    (height, at) =>
      `<rect x="${110 + at * 150}" y="${300 - height}" width="90" height="${height}" fill="url(#h)" stroke="black"/>`,
  );
  const chart = `<svg xmlns="http://www.w3.org/2000/svg" width="600" height="360"><rect width="600" height="360" fill="white"/>
    <pattern id="h" width="8" height="8" patternUnits="userSpaceOnUse"><path d="M0 8L8 0" stroke="black"/></pattern>${bars.join('')}
    ${['North', 'South', 'Islands'].map((name, at) => label(name, 125 + at * 150, 330)).join('')}
    ${label('Visiting boats', 50, 250, 'transform="rotate(-90 50 250)"')}</svg>`;
  const scan = await scanOf(sharp(Buffer.from(chart)).removeAlpha());
  const instance = createInstance();
  const pdf = writePdf([{ ...scan, content: picture(72, 120, 300, 180) + text(sentence, 72, 100) }]);
  const [read] = await instance.json(['ocr', instance.file('a.pdf', pdf)]);
  assert.is(read.text.replace(/\s+/g, ' '), `${sentence} North South Islands Visiting boats`);
});

test('an encrypted PDF opens with its password or an empty one, and otherwise says so', async () => {
  const instance = createInstance();
  const pages = [{ content: text(sentence, 72, 100) }];
  const files = [
    instance.file('locked.pdf', writePdf(pages, 'tide')),
    instance.file('open.pdf', writePdf(pages, '')),
  ];
  const read = async (...args) =>
    jsonLines((await instance.cli(['extract', '--json', ...files, ...args])).stdout).map(
      (line) => line.text ?? line.error.code,
    );
  assert.equal(await read(), ['encrypted', sentence]);
  assert.equal(await read('--password', 'tide'), [sentence, sentence]);
});

test('pages beyond the limit are counted and reported', async () => {
  const instance = createInstance({ SMRTHUB_LOCAL_OCR_MAX_PDF_PAGES_PER_DOCUMENT: '2' });
  const pdf = writePdf(['One', 'Two', 'Three'].map((word) => ({ content: text(word, 72, 100) })));
  const { stdout, stderr } = await instance.cli(['extract', instance.file('a.pdf', pdf)]);
  const { text: read, skippedPages } = JSON.parse(stdout);
  assert.equal([read, skippedPages], ['One\n\nTwo', 1]);
  assert.match(stderr, 'Only 2 of its 3 pages');
});

test('a reader that dies halfway through a PDF loses and repeats no page', async () => {
  const instance = createInstance();
  const hub = await instance.serve();
  const lines = Array.from({ length: 200 }, (_, index) => `Page number ${index}`);
  const path = instance.file('a.pdf', writePdf(lines.map((line) => ({ content: text(line, 72, 100) }))));
  let killed = 0;
  const onProgress = () => {
    killed ||= readersOf(instance)[0];
    if (isAlive(killed)) process.kill(killed, 'SIGKILL');
  };
  const { files } = await hub.call('extract.fileText', { path, out: `${path}.txt` }, { onProgress });
  assert.ok(killed);
  assert.equal(readFileSync(files[0], 'utf8').trim().split('\n\n'), lines);
});

test('steps between glyphs are letter spacing in a heading, and spaces in a sentence by TeX', async () => {
  const instance = createInstance();
  const stepped = (parts, step, y) =>
    `BT /Plain 12 Tf 72 ${y} Td [${parts.map((part) => `(${part})`).join(` -${step} `)}] TJ ET\n`;
  const sentences = ['I am a student', 'il y a', 'Let x y z be given'];
  const content = [
    stepped([...'SUMMARY:'], 250, 700),
    ...sentences.map((words, at) => stepped(words.split(' '), 333, 640 - at * 60)),
  ].join('');
  const { stdout } = await instance.cli(['ocr', instance.file('a.pdf', writePdf([{ content }]))]);
  assert.equal(stdout.trim().split(/\n+/), ['SUMMARY:', ...sentences]);
});

test('a saved PDF is found by its text', async () => {
  const instance = createInstance();
  const hub = await instance.serve();
  const [{ id }] = await instance.json(['save', '-'], {
    input: writePdf([{ content: text(sentence, 72, 100) }]),
  });
  assert.is((await eventually(async () => (await hub.search('harbour opens'))[0])).id, id);
});

test('Japanese gets no invented spaces where its lines wrap', async () => {
  need('cjk-fonts');
  const japanese =
    '港は毎朝七時に開きます。風が強い日には船は出ませんので、天気予報を確かめてからお越しください。';
  const page = await (await startBrowser()).newPage();
  await page.setContent(`<p lang="ja" style="width: 16em">${japanese}</p>`);
  const instance = createInstance();
  const [{ text: read }] = await instance.json(['ocr', instance.file('a.pdf', await page.pdf())]);
  assert.is(read.normalize('NFKC'), japanese);
});

test('text that a group crops away, or that only shapes a mask, is not read', async () => {
  const instance = createInstance();
  const content = text(sentence, 72, 100) + text('Cropped away', 72, 500);
  const group = { content, box: [0, 600, 612, 792] };
  const pdf = writePdf([
    { group, content: `/Group Do ${text('Below', 72, 700)}` },
    { group, content: `q /Masked gs Q ${text('Below', 72, 700)}` },
  ]);
  const [{ pages }] = await instance.json(['extract', instance.file('a.pdf', pdf)]);
  assert.equal(
    pages.map(({ blocks }) => blocks.map((block) => block.text)),
    [[sentence, 'Below'], ['Below']],
  );
});

test('a picture past the pixel limit is left out, and a page with nothing else says why', async () => {
  const instance = createInstance({ SMRTHUB_LOCAL_OCR_MAX_PIXELS: '1000' });
  const scan = await scanOf(linePicture(sentence));
  const captioned = instance.file(
    'a.pdf',
    writePdf([{ ...scan, content: scan.content + text('Caption', 72, 400) }]),
  );
  const { stdout } = await instance.cli([
    'ocr',
    '--json',
    captioned,
    instance.file('b.pdf', writePdf([scan])),
  ]);
  const [read, refused] = jsonLines(stdout);
  assert.equal([read.text, refused.error?.code], ['Caption', 'too_large']);
  assert.match(refused.error.message, 'localOcr.maxPixels');
});

test.run();
