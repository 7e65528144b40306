// A safety net: whatever the layout makes of a page, it loses no visible word and repeats none.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as assert from 'uvu/assert';
import type { Page } from '#core/documents/document.ts';
import { withTableContinued } from '#core/layout/tables/continued.ts';
import { layerOf, layOutLayer, layOutWatermarks } from '#core/pdf/text-layer.ts';
import { loadDocument } from '../../../extensions/hub/features/extraction/pdf/load-document.ts';
import { drawingOf } from '../../../extensions/hub/features/extraction/pdf/operators.ts';
import { corpus, need } from '../../support/needs.ts';
import { scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('every word of a text layer');

/** Wrapping joins words and drops hyphens, and leaders are left out, so texts are compared by their letters and digits. */
const charactersIn = (texts) =>
  texts
    .join('')
    .normalize('NFKD')
    .match(/[\p{L}\p{N}]/gu) ?? [];

function surplus(items, others) {
  const unmatched = Map.groupBy(others, (item) => item);
  return items.filter((item) => unmatched.get(item)?.pop() === undefined);
}

async function checkFolder(folder, isAllVisible) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.pdf'));
  let checked = 0;
  for (const name of files) {
    const document = await loadDocument(readFileSync(join(folder, name)), 1e8);
    const optionalContent = await document.getOptionalContentConfig();
    let page: Page | undefined;
    for (let number = 1; number <= document.numPages; number++) {
      const source = await document.getPage(number);
      const layer = layerOf(await drawingOf(source, new Map(), optionalContent));
      page = withTableContinued(
        { ...layer, blocks: [...layOutLayer(layer), ...layOutWatermarks(layer)] },
        page,
      );
      const same = (found, wanted, what) =>
        assert.equal(
          [surplus(wanted, found), surplus(found, wanted)],
          [[], []],
          `${name}, page ${number}: ${what}`,
        );
      const words = [layer, ...layer.rotated, ...layer.watermarks].flatMap((own) =>
        own.words.map(({ text }) => text),
      );
      const placed = page.blocks.flatMap(({ lines }) =>
        lines.flatMap((line) => line.words.map(({ text }) => text)),
      );
      const characters = charactersIn(page.blocks.map(({ text }) => text));
      // A drop capital joins its word, and a turned heading stands in its cell as one word.
      const apart = (texts) => texts.flatMap((text) => text.split(' '));
      same(charactersIn(surplus(apart(placed), words)), charactersIn(surplus(words, apart(placed))), 'words');
      same(characters, charactersIn(words), 'text');
      same(
        charactersIn(page.blocks.flatMap(({ cells, text }) => cells?.map((cell) => cell.text) ?? text)),
        characters,
        'cells',
      );
      // pdf.js's own text is a second witness, which knows nothing of our words or of what is hidden.
      if (isAllVisible(name, number) && layer.garbled.length === 0) {
        const { items } = await source.getTextContent();
        same(characters, charactersIn(items.map(({ str }) => str)), 'against pdf.js');
      }
      checked += words.length;
    }
    await document.loadingTask.destroy();
  }
  return checked;
}

test('appears exactly once in the blocks of the fixtures', async () => {
  const checked = await checkFolder(join(import.meta.dirname, '../../fixtures/pdfs'), (name) =>
    /table|two|water|korean/.test(name),
  );
  assert.ok(checked > 400, `${checked} words`);
});

test('appears exactly once in the blocks of the whole corpus', async () => {
  need('corpus');
  // These pages have white, invisible or painted-over text.
  const hiding = { 'us-002.pdf': [1, 3, 4], 'us-020.pdf': [1, 3, 5], 'us-032.pdf': [1] };
  const checked = await checkFolder(corpus, (name, page) => !hiding[basename(name)]?.includes(page));
  assert.ok(checked > 30_000, `${checked} words`);
});

test.run();
