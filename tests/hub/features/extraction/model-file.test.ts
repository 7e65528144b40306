import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { HubError } from '#core/errors.ts';
import { packageRoot } from '../../../../extensions/hub/base/installation.ts';
import {
  inflateModel,
  needsTesseract,
  readModel,
} from '../../../../extensions/hub/features/extraction/ocr/model-file.ts';

const bytes = inflateModel(
  readFileSync(`${packageRoot}/node_modules/@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz`),
);

test("the word list answers as Tesseract's does", () => {
  const { isWord } = readModel(bytes);
  assert.equal(['harbour', 'harbou', 'harbourq', 'xqzt', '', '語'].map(isWord), [
    true,
    false,
    false,
    false,
    false,
    false,
  ]);
});

test('a file that is cut short or is no model is refused with the reason', () => {
  for (const bad of [
    bytes.subarray(0, 100_000),
    Buffer.from('<html>Not found</html>'),
    new Uint8Array(0),
    Uint8Array.of(0x1f, 0x8b, 1),
  ]) {
    assert.throws(() => needsTesseract(bad), /not a \.traineddata file, or it is cut short/);
  }
});

test('damage to the headers is refused or harmless, never an unexplained error', () => {
  fc.assert(
    fc.property(fc.nat(700), fc.nat(255), (offset, value) => {
      const damaged = Uint8Array.from(bytes);
      damaged[offset] = value;
      try {
        const { layers } = readModel(damaged);
        assert.is(layers.output.inputs, 512);
      } catch (error) {
        assert.instance(error, HubError);
      }
    }),
    { seed: 4, numRuns: 150 },
  );
});

test.run();
