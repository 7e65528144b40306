import * as assert from 'uvu/assert';
import lockfile from '../../package-lock.json' with { type: 'json' };
import { scopedSuite } from '../support/scope.ts';

const test = scopedSuite('the lockfile');

test('keeps npm from compiling the SQLite driver', () => {
  const driver = lockfile.packages['node_modules/better-sqlite3-multiple-ciphers'];
  assert.is(driver.gypfile, false, 'Run "node scripts/setup.js", and commit package-lock.json.');
});

test.run();
