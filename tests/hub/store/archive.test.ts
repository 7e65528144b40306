import {
  closeSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import Driver from 'better-sqlite3-multiple-ciphers';
import * as assert from 'uvu/assert';
import { unknownSource } from '#core/clips/source.ts';
import { seededRandom } from '../../../bench/prose.ts';
import { cipherSettings } from '../../../extensions/hub/base/encryption/database-key.ts';
import { openArchive } from '../../../extensions/hub/store/archive/archive.ts';
import { automaticBackupPath } from '../../../extensions/hub/store/archive/backup/backup-file.ts';
import { databasePath, openDatabaseFile } from '../../../extensions/hub/store/archive/database-file.ts';
import { setRecognisedText } from '../../../extensions/hub/store/archive/entries.ts';
import { compactIndex } from '../../../extensions/hub/store/archive/gram-index.ts';
import { migrations } from '../../../extensions/hub/store/archive/migrations.ts';
import { createInstance } from '../../support/instance.ts';
import { makePng } from '../../support/pictures.ts';
import { filesUnder, scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('archive');
const dayMs = 86_400_000;

async function instanceWithSaves(...texts) {
  const instance = createInstance();
  const ids = [];
  for (const input of texts) ids.push((await instance.json(['save', '-'], { input }))[0].id);
  return { ...instance, ids, database: join(instance.paths.archive, 'archive.db') };
}

function tamper(path, sql) {
  const database = new DatabaseSync(path);
  database.exec(sql);
  database.close();
}

test('the chain verifies, also over a tombstone', async () => {
  const { json, ids } = await instanceWithSaves('one', 'two', 'three');
  await json(['forget', ids[1], '--confirm']);
  assert.equal(await json(['verify']), [{ records: 4, differences: [] }]);
});

test('a changed, removed or unrecorded save is named', async () => {
  const { cli, ids, database } = await instanceWithSaves('one', 'two', 'three', 'four');
  assert.throws(() => tamper(database, 'DELETE FROM records'), /append-only/);
  tamper(
    database,
    "UPDATE contents SET text = 'uno' WHERE text = 'one'; DELETE FROM contents WHERE text = 'two'",
  );
  tamper(database, `UPDATE entries SET kind = 'history' WHERE id = '${ids[3]}'`);
  tamper(database, 'DROP TRIGGER recordsNeverGo; DELETE FROM records WHERE position = 3');
  const { status, stdout } = await cli(['verify']);
  assert.is(status, 1);
  for (const line of [
    `${ids[0]} differs`,
    `${ids[1]} is missing`,
    `${ids[2]} has no record`,
    `${ids[3]} differs`,
    'Record 4 does not follow',
  ])
    assert.match(stdout, line);
});

test('forget leaves no trace while the hub runs, and keeps the rest', async () => {
  const instance = createInstance();
  const hub = await instance.serve();
  const filler = (from) =>
    Array.from({ length: 400 }, (_, index) =>
      JSON.stringify({ text: `filler ${from + index} `.repeat(8) }),
    ).join('\n');
  await instance.json(['import', '-'], { input: filler(0) });
  const [{ id, files }] = await instance.json(
    ['save', '-', '--title', 'Qzxtitle', '--url', 'https://qzxhost.example/'],
    { input: 'Qzxbody '.repeat(3000) },
  );
  await instance.json(['import', '-'], { input: filler(400) });
  assert.ok(instance.traces('Qzxbody').length > 0);

  assert.is((await instance.cli(['forget', id])).status, 2);
  assert.equal((await instance.json(['forget', id, '--confirm']))[0].keptFiles, files);
  assert.equal(['Qzxbody', 'Qzxtitle', 'qzxhost'].flatMap(instance.traces), []);
  assert.equal(await hub.search('qzx'), []);
  assert.is((await hub.search('filler')).length, 800);
  assert.equal(instance.savedFiles(), files);
});

async function scrubsEveryCopy({ key, isOlder }) {
  const instance = createInstance();
  const archive = openArchive(instance.paths, { read: key, write: key });
  const { database } = archive;
  const random = seededRandom(1);
  const words = (index) => `Qzx${index}x `.repeat(1 + random() * 60);
  const rows = Array.from({ length: 1200 }, (_, index) =>
    archive.addToHistory({
      content: { type: 'text', text: words(index) },
      source: unknownSource,
      at: Date.now(),
    }),
  );
  database.transaction('quick', () => {
    for (const [index, row] of rows.entries())
      if (random() < 0.5) setRecognisedText(database, row, words(index));
  });
  await archive.backup.update();
  archive.erase(rows.filter((_, index) => index % 10 > 0).sort(() => random() - 0.5));
  if (isOlder) {
    // An older version let SQLite checkpoint, and wiped nothing then.
    database.run("DELETE FROM notes WHERE name = 'isWiped'");
    database.one('PRAGMA wal_checkpoint(TRUNCATE)');
  }
  await archive.scrub();
  const files = filesUnder(instance.home).filter((path) => !path.endsWith('.db'));
  const databases = [databasePath(instance.paths.archive), automaticBackupPath(instance.paths.archive)];
  const left = [
    ...files.map((path) => readFileSync(path)),
    ...databases.map((path) => pagesOf(path, key)),
  ].flatMap((bytes) => bytes.toString('latin1').match(/qzx\d+x/gi) ?? []);
  const indexBytes = () => database.one('SELECT sum(length(block)) AS bytes FROM grams_data').bytes;
  const before = indexBytes();
  await compactIndex(database);
  assert.ok(indexBytes() < before / 4, 'the index keeps erased tokens');
  assert.is(database.one('PRAGMA integrity_check').integrity_check, 'ok');
  database.close();
  assert.equal(
    [...new Set(left.map((word) => Number(word.slice(3, -1))))].sort((a, b) => a - b),
    Array.from({ length: 120 }, (_, index) => index * 10),
  );
}

/** Every byte of every page, as the driver decrypts it. */
function pagesOf(path, key) {
  if (!key) return readFileSync(path);
  const database = new Driver(path, { readonly: true });
  for (const [name, value] of Object.entries(cipherSettings(key))) database.pragma(`${name} = "${value}"`);
  try {
    return database.serialize();
  } finally {
    database.close();
  }
}

for (const [kind, options] of Object.entries({
  plain: {},
  encrypted: { key: 'ab'.repeat(32) },
  "an older version's": { isOlder: true },
}))
  test(`a scrub leaves none of the copies that moves between pages made, and a sound database: ${kind}`, () =>
    scrubsEveryCopy(options));

test('a file that was rewritten is saved again, whatever its time says', async () => {
  const { file, json } = createInstance();
  const path = file('note.txt', 'first');
  const [first] = await json(['save', path]);
  assert.is((await json(['save', path]))[0].duplicate, true);
  const { atime, mtime } = statSync(first.files[0]);
  writeFileSync(first.files[0], 'other');
  utimesSync(first.files[0], atime, mtime);
  assert.is(readFileSync((await json(['save', path]))[0].files[0], 'utf8'), 'first');
});

test('history expires with its pictures, unless pinned', async () => {
  const { paths, json } = createInstance();
  const archive = openArchive(paths);
  const remember = (content, daysOld) =>
    archive.addToHistory({ content, source: unknownSource, at: Date.now() - daysOld * dayMs });
  remember({ type: 'picture', picture: { mediaType: 'image/png', bytes: makePng() } }, 31);
  remember({ type: 'text', text: 'stale' }, 31);
  const { id } = remember({ type: 'text', text: 'treasured' }, 20);
  remember({ type: 'text', text: 'recent' }, 20);
  archive.database.close();
  const titles = async () => (await json(['search', ''])).map(({ title }) => title);

  await json(['pin', id]);
  assert.equal(await titles(), ['recent', 'treasured']);
  assert.equal(readdirSync(paths.historyPictures), []);
  await json(['config', 'set', 'history.days', '10', '--confirm']);
  assert.equal(await titles(), ['treasured']);
});

test('a longer period outlasts the loss of its setting by a week, and an import keeps its duplicate', async () => {
  const { paths, json, cli } = createInstance();
  await json(['config', 'set', 'history.days', '365']);
  const inArchive = (task) => {
    const archive = openArchive(paths);
    task(archive);
    archive.database.close();
  };
  inArchive(({ addToHistory }) => {
    for (const text of ['months old', 'imported too'])
      addToHistory({ content: { type: 'text', text }, source: unknownSource, at: Date.now() - 90 * dayMs });
  });
  rmSync(paths.config('hub', 'hub-config.json'));
  const { stderr } = await cli(['import', '-'], { input: '{"text": "imported too"}' });
  assert.match(stderr, 'history.days is lower than it was, which erases 2 entries');
  assert.is((await json(['search', ''])).length, 2);
  inArchive(({ database }) =>
    database.setNote(
      'lowerLimits',
      JSON.stringify({ 'history.days': { value: 30, since: Date.now() - 8 * dayMs } }),
    ),
  );
  assert.equal(
    (await json(['search', ''])).map(({ title }) => title),
    ['imported too'],
  );
});

const damages = {
  emptied: (path) => truncateSync(path, 0),
  truncated: (path) => truncateSync(path, 5000),
  overwritten: (path) => writeFileSync(path, 'not a database '.repeat(500)),
  'left without its format number': (path) => writeFileSync(path, readFileSync(path).fill(0, 60, 64)),
  'overwritten past its header': (path) => {
    const file = openSync(path, 'r+');
    writeSync(file, Buffer.alloc(statSync(path).size - 4096, 0xab), 0, undefined, 4096);
    closeSync(file);
  },
};
for (const [how, damage] of Object.entries(damages)) {
  test(`an archive that was ${how} is set aside, and saves are found again`, async () => {
    const { cli, json, paths, database } = await instanceWithSaves('The walrus report');
    damage(database);
    const damaged = readFileSync(database);
    const { stdout, stderr } = await cli(['search', 'walrus']);
    assert.match(stderr, 'The archive was damaged');
    assert.match(stdout, 'The walrus report.txt');
    const kept = filesUnder(paths.archive).find((path) => /damaged-.*archive\.db$/.test(path));
    assert.ok(readFileSync(kept).equals(damaged));
    assert.is((await json(['search', 'walrus'])).length, 1);
    assert.match((await cli(['doctor'])).stdout, 'A damaged archive was set aside');
  });
}

test('a newer format is refused and left untouched', async () => {
  const { cli, database } = await instanceWithSaves('one');
  tamper(database, 'PRAGMA user_version = 99');
  const before = readFileSync(database);
  for (const command of [['search', 'one'], ['serve']]) {
    const { status, stderr } = await cli(command);
    assert.is(status, 1);
    assert.match(stderr, 'newer SmrtHub');
  }
  assert.ok(readFileSync(database).equals(before));
});

test('a migration runs after a backup, and a failed one changes nothing', async () => {
  const { paths } = await instanceWithSaves('one');
  assert.throws(
    () => openDatabaseFile(paths.archive, [...migrations, 'DELETE FROM contents; NONSENSE']),
    /syntax/,
  );
  const migrated = openDatabaseFile(paths.archive, [...migrations, "UPDATE contents SET text = text || '!'"]);
  const backup = new DatabaseSync(join(paths.archive, `before-format-${migrations.length + 1}.db`));
  assert.equal(
    [migrated, backup].map((database) => database.prepare('SELECT text FROM contents').get().text),
    ['one!', 'one'],
  );
  migrated.close();
  backup.close();
});

test.run();
