import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { createInstance } from '../../../support/instance.ts';
import { corpus, need } from '../../../support/needs.ts';
import { scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('the corpus');
need('corpus');

async function extractFolder(name) {
  const cwd = join(corpus, name);
  const documents = await createInstance().json(['extract', '.'], { cwd, timeout: 240_000 });
  assert.equal(documents.map(({ file }) => file).sort(), readdirSync(cwd).sort());
  return Object.fromEntries(documents.map((document) => [document.file, document]));
}

test('every picture decodes', async () => {
  const read = await extractFolder('images');
  assert.equal([read['g4-multi.tiff'].pages.length, read['multipage.tiff'].pages.length], [3, 3]);
  assert.ok(read['g4_orientation_1.tif'].text);
  assert.is(read['g4_orientation_6.tif'].text, read['g4_orientation_1.tif'].text);
  assert.is(read['pal8nonsquare.bmp'].pages[0].height, 64);
});

test('every awkward PDF is read, upright and by the right method', async () => {
  const read = await extractFolder('pdfs');
  for (const name of ['linn', 'ccitt', 'jbig2', 'skew', 'rotated_skew', 'cardinal'])
    for (const { blocks } of read[`${name}.pdf`].pages)
      assert.match(blocks.map(({ text }) => text).join(' '), 'MIDI Sequence Recorder', name);
  for (const name of ['truetype_font_nomapping', 'type3_font_nomapping'])
    assert.is(read[`${name}.pdf`].pages[0].method, 'ocr', name);
  assert.is(read['blank.pdf'].text, '');
});

test.run();
