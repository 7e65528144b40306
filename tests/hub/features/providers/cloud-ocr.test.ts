import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import * as assert from 'uvu/assert';
import { transcriptionHtml } from '#core/providers/transcription.ts';
import { readHtml } from '../../../../extensions/hub/features/extraction/reader/markup.ts';
import { draw, linePicture, linePng, textAt } from '../../../support/documents.ts';
import { createInstance } from '../../../support/instance.ts';
import { picture, text, writePdf } from '../../../support/pdf.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';
import { addVendor, keyEnv } from '../../../support/vendors.ts';

const test = scopedSuite('cloud OCR');
const local = 'Parcel number seven is waiting';
const instance = createInstance(keyEnv);
const hub = await instance.serve();
const plain = instance.file('a.png', await linePng(local));

let outputs = 0;
async function ocr(path, mode = undefined) {
  const args = { path, out: `${path}.${++outputs}.txt`, ...(mode && { [mode]: 'true' }) };
  const { files } = await hub.call('action.run', { verb: 'ocr-file', args });
  return files ? readFileSync(files[0], 'utf8').trim() : '';
}

test('local only is the default; local first sends only what it cannot read, and does not turn that', async () => {
  const server = await addVendor(instance, 'openai', { vision: true });
  // The English model likes Hebrew better upside down.
  const words = 'השוכר ישלם את דמי השכירות ביום הראשון של כל חודש';
  const lines = [0, 2, 4, 6, 8].map((at) =>
    textAt(20, 40 + at * 21, `${words.slice(at)} ${words.slice(0, at)}`),
  );
  const hebrew = instance.file('b.png', await draw(800, 520, lines.join(''), { size: 24 }).png().toBuffer());
  await ocr(hebrew);
  assert.equal([await ocr(plain, 'local-first'), server.requests], [local, []]);
  server.replies.push('<p>Read in the cloud</p>');
  assert.is(await ocr(hebrew, 'local-first'), 'Read in the cloud');
  assert.match(hub.notices().at(-1).message, '1 page read by OpenAI');
  const [type, data] = server.requests[0].body.messages[1].content[0].image_url.url.split(',');
  const [top, bottom] = await sharp(Buffer.from(data, 'base64'))
    .greyscale()
    .resize(1, 2, { fit: 'fill' })
    .raw()
    .toBuffer();
  assert.equal([type, top < bottom], ['data:image/jpeg;base64', true]);
});

test('of a PDF only the scanned page is sent, upright, and it comes back in the same schema', async () => {
  const server = await addVendor(instance, 'anthropic', { vision: true });
  const { data: pixels, info } = await sharp(await linePicture(local).png().toBuffer())
    .rotate(90)
    .toColourspace('b-w')
    .raw()
    .toBuffer({ resolveWithObject: true });
  const scan = { content: picture(72, 72, info.width, info.height), picture: { ...info, pixels } };
  instance.file('mixed.pdf', writePdf([{ content: text('A typed cover page', 72, 100) }, scan]));
  server.replies.push(
    'Here it is:\n```html\n<h1>Parts</h1><table><tr><th colspan="2">Stock</th></tr><tr><td>Bolt</td><td>4</td></tr></table>\n```',
  );
  const [[cloud], [here]] = [
    await instance.json(['extract', 'mixed.pdf', '--cloud-only']),
    await instance.json(['extract', 'mixed.pdf']),
  ];

  // A model gives no confidence.
  const keys = Object.keys(here).filter((key) => key !== 'confidence');
  assert.equal([Object.keys(cloud), cloud.pages[0]], [keys, here.pages[0]]);
  assert.equal({ ...cloud.pages[1], blocks: [] }, { ...here.pages[1], blocks: [] });
  const [heading, table] = cloud.pages[1].blocks;
  const { width, height } = here.pages[1];
  const bbox = { x: 0, y: 0, width, height };
  assert.equal(heading, { type: 'heading', text: 'Parts', level: 1, confidence: 0.5, lines: [], bbox });
  assert.equal(table.cells[0], { row: 0, col: 0, rowSpan: 1, colSpan: 2, text: 'Stock' });
  assert.is(server.requests.length, 1);
  const { source } = server.requests[0].body.messages[0].content[0];
  const sent = instance.file('sent.jpg', Buffer.from(source.data, 'base64'));
  assert.is((await sharp(sent).metadata()).width, 2000);
  const [{ rotation, blocks }] = (await instance.json(['extract', sent]))[0].pages;
  assert.equal([here.pages[1].rotation, rotation, blocks[0].text], [270, 0, local]);
});

test('cloud first falls back and says why; cloud only fails; a switch outranks the setting', async () => {
  const server = await addVendor(instance, 'ollama', { vision: true });
  await hub.call('config.set', { key: 'cloudOcr.mode', value: 'cloud-first' });
  server.replies.push(
    { status: 400, message: 'This model does not support images' },
    { text: '<p>Half', after: 'length' },
  );
  assert.is(await ocr(plain), local);
  assert.match(hub.notices().at(-1).message, /local OCR was used.*cannot read pictures/);
  assert.match((await failureOf(ocr(plain, 'cloud-only'))).message, 'did not read the page to its end');
  assert.equal([await ocr(plain, 'local-only'), server.requests.length], [local, 2]);
  assert.is((await instance.cli(['ocr', plain, '--local-only', '--cloud-only'])).status, 2);

  const blind = await addVendor(instance, 'ollama');
  assert.is(await ocr(plain), local);
  assert.match((await failureOf(ocr(plain, 'cloud-only'))).message, 'needs a model that reads pictures');
  assert.equal(blind.requests, []);
});

test('reading for search never leaves the computer', async () => {
  const server = await addVendor(instance, 'openai', { vision: true });
  await hub.call('config.set', { key: 'cloudOcr.mode', value: 'cloud-only' });
  await hub.call('save.file', { path: plain });
  await eventually(async () => (await hub.search('parcel')).length === 1);
  assert.equal(server.requests, []);
  server.replies.push({ status: 401 });
  assert.is((await failureOf(hub.call('extract.fileStructured', { path: plain }))).code, 'key_refused');
});

test('an answer in plain text keeps its words, and one in Markdown its structure', async () => {
  const read = async (...lines) =>
    (await readHtml(Buffer.from(transcriptionHtml(lines.join('\r\n'))))).blocks.map(
      ({ type, text }) => `${type}: ${text}`,
    );
  assert.equal(await read('## Parts', '<b> & co', '| Item | Count |', '|---|--:|', '| A\\|B | 4 |'), [
    'heading: Parts',
    'paragraph: <b> & co',
    'table: Item\tCount\nA|B\t4',
  ]);
  assert.equal(
    await read('**Sum:** 2**3**4', '- a', '- b', '3. c', '4. d', '<table><tr><td><p>x</p><td>y</table>', 'z'),
    ['paragraph: Sum: 2**3**4', 'list: - a\n- b', 'list: 3. c\n4. d', 'table: x\ty', 'paragraph: z'],
  );
  assert.equal(await read('```jsx', 'if (a)', '  <p>b</p>', '```'), ['code: if (a)\n  <p>b</p>']);
  assert.equal(await read('Here is the transcription:', '', '<p>Note:</p>'), ['paragraph: Note:']);
});

test.run();
