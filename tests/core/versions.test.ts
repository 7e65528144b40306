import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compareVersions, versionPattern } from '../../src/core/updates/version.ts';

test('versions are ordered as Semantic Versioning orders them', () => {
  const ordered = [
    '0.9.0',
    '0.10.0',
    '1.0.0-9',
    '1.0.0-alpha',
    '1.0.0-alpha.1',
    '1.0.0-alpha.beta',
    '1.0.0-beta.2',
    '1.0.0-beta.11',
    '1.0.0-rc.1',
    '1.0.0',
    '1.0.1',
    '10.0.0',
  ];
  for (const [i, a] of ordered.entries())
    for (const [j, b] of ordered.entries())
      assert.ok(Math.sign(compareVersions(a, b)) === Math.sign(i - j), `${a} ${b}`);
});

test('a version cannot name another folder', () => {
  for (const text of ['..', '1.0.0/..', '1.0.0-a/b', '1.0.0-..', '1.0', '1.0.0\n', 'current'])
    assert.not.ok(versionPattern.test(text), text);
});

test.run();
