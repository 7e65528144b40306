import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import * as assert from 'uvu/assert';
import { seededRandom } from '../../../bench/prose.ts';
import { wipeDraft } from '../../../extensions/hub/store/archive/slack-space.ts';
import { scopedSuite, temporaryFolder } from '../../support/scope.ts';

const test = scopedSuite('wiping slack');

function using(path, task) {
  const database = new DatabaseSync(path);
  try {
    return task(database);
  } finally {
    database.close();
  }
}

const rowsOf = (path) => using(path, (database) => database.prepare('SELECT * FROM t ORDER BY id').all());

/** With interior, overflow and free pages, and stale bytes in many. Its values would pass for page headers. */
function churned(pragmas) {
  const path = join(temporaryFolder(), 'churned.db');
  const random = seededRandom(1);
  using(path, (database) => {
    database.exec(`${pragmas}; BEGIN; CREATE TABLE t (id INTEGER PRIMARY KEY, key UNIQUE, value)`);
    const put = database.prepare('REPLACE INTO t VALUES (?, ?, ?)');
    for (let count = 0; count < 1500; count++) {
      const value = Buffer.alloc(Math.floor(random() ** 6 * 9000), Buffer.from([13, 0, 0, 0, 1, 1, 0]));
      put.run(Math.floor(random() * 900), String(random()), value);
    }
    database.exec('DELETE FROM t WHERE id % 3 = 0; COMMIT');
  });
  return path;
}

test('every row stays, at any page size and with auto-vacuum', () => {
  for (const pageSize of [512, 4096, 65_536]) {
    for (const vacuum of ['NONE', 'INCREMENTAL']) {
      const path = churned(`PRAGMA page_size = ${pageSize}; PRAGMA auto_vacuum = ${vacuum}`);
      const [rows, bytes] = [rowsOf(path), readFileSync(path)];
      wipeDraft(path);
      assert.not.ok(readFileSync(path).equals(bytes), 'there was nothing to wipe');
      const verdict = using(path, (database) => database.prepare('PRAGMA integrity_check(1)').get());
      assert.is(verdict.integrity_check, 'ok', `${pageSize}, ${vacuum}`);
      assert.ok(JSON.stringify(rowsOf(path)) === JSON.stringify(rows));
    }
  }
});

test('rows under a damaged page header, and a file that is no database, are left alone', () => {
  const path = join(temporaryFolder(), 'small.db');
  using(path, (database) => database.exec("CREATE TABLE t (id); INSERT INTO t VALUES ('first'), ('second')"));
  const damaged = readFileSync(path);
  // The cells now seem to start at the end of the page.
  damaged.writeUInt16BE(4095, 4096 + 5);
  for (const bytes of [damaged, Buffer.alloc(20_000, Buffer.from([13, 0, 0, 0, 0, 2, 0, 0]))]) {
    writeFileSync(path, bytes);
    wipeDraft(path);
    assert.ok(readFileSync(path).equals(bytes));
  }
});

test.run();
