import { randomBytes } from 'node:crypto';
import * as assert from 'uvu/assert';
import { decrypt, decryptedSize, encrypt, sourceOf } from '../../../extensions/hub/base/encryption/stream.ts';
import { scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('encrypted files');
const key = 'ab'.repeat(32);
const [first, later] = [16_328, 16_368];
const encrypted = (bytes) => Buffer.concat([...encrypt(key, sourceOf(bytes))]);

test('any range reads back, at sizes around the ends of segments', () => {
  const edges = [0, first, first + later].flatMap((edge) => [edge - 1, edge, edge + 1]).slice(1);
  for (const size of edges) {
    const bytes = randomBytes(size);
    const stored = encrypted(bytes);
    assert.is(decryptedSize(stored.length), size);
    const source = decrypt(key, sourceOf(stored));
    for (const start of edges)
      for (const length of [0, 1, 2, later, 100_000])
        assert.ok(
          source.read(start, length).equals(bytes.subarray(start, start + length)),
          `${size}, ${start}, ${length}`,
        );
  }
});

test('a changed byte, a cut at the end of a segment and another key are refused', () => {
  const stored = encrypted(randomBytes(40_000));
  const changed = Buffer.from(stored);
  changed[20_000] ^= 1;
  for (const [withKey, bytes] of [
    [key, changed],
    [key, stored.subarray(0, 32_768)],
    [key, stored.subarray(0, 10)],
    ['cd'.repeat(32), stored],
  ])
    assert.throws(() => decrypt(withKey, sourceOf(bytes)).read(0, 40_000), /damaged/);
});

test.run();
