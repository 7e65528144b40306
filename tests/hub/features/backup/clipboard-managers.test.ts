import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import * as assert from 'uvu/assert';
import { fileDrop } from '../../../../extensions/hub/platform/desktop/windows/formats/file-drop.ts';
import { htmlFormat } from '../../../../extensions/hub/platform/desktop/windows/formats/html.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { need } from '../../../support/needs.ts';
import { makePng } from '../../../support/pictures.ts';
import { eventually, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite("other clipboard managers' history");
const png = makePng();
const token = `ghp_${'a1B2c3D4e'.repeat(4)}`;

const exported = (instance) => instance.json(['export']);
const summary = ({ text, type, pinned, tags }) => [text || type, pinned, ...tags];

test('the real CopyQ is imported from its folder and from its export', async () => {
  need('copyq');
  const desktop = await startDesktop({ windowManager: false });
  const [instance, second] = [createInstance(), createInstance()];
  const options = { env: { ...desktop.fullEnv, HOME: instance.work, XDG_RUNTIME_DIR: instance.work } };
  const server = desktop.start('copyq', [], options);
  const script = (source) => desktop.run('copyq', ['eval', '--', source], options);
  await eventually(async () => (await script('size()')).status === 0);
  const file = join(instance.work, 'all.cpq');
  const { status, stderr } = await script(`
    write(0, { 'text/plain': 'Gr\\u00fc\\u00dfe', 'text/html': '<b>Gr\\u00fc\\u00dfe</b>', 'application/x-copyq-user-copy-time': '2024-05-06 07:08:09' });
    write(0, { 'image/png': fromBase64('${png.toString('base64')}') });
    write(0, { 'text/uri-list': 'file:///srv/a%20b.txt' });
    write(0, { 'text/plain': '${token}' });
    write(0, { 'text/plain': 'kept', 'application/x-copyq-item-pinned': '', 'application/x-copyq-tags': 'one, two', 'application/x-copyq-item-notes': 'My note' });
    tab('&notes'); add('in a tab');
    exportData('${file}');
    exit();`);
  assert.is(status, 0, stderr);
  await server.exited;

  for (const [target, args] of [
    [instance, ['--from', 'copyq']],
    [second, [file]],
  ]) {
    const [{ imported, withheld }] = await target.json(['import', ...args]);
    assert.equal([imported, withheld], [5, 1]);
    const lines = await exported(target);
    const ofClipboard = lines.filter(({ text }) => text !== 'in a tab');
    assert.equal(ofClipboard.map(summary), [
      ['Grüße', false],
      ['picture', false],
      ['/srv/a b.txt', false],
      ['kept', true, 'one', 'two'],
    ]);
    assert.equal(summary(lines.find(({ text }) => text === 'in a tab')), ['in a tab', true, 'notes']);
    const [text, picture, files, noted] = ofClipboard;
    assert.equal([text.html, text.at], ['<b>Grüße</b>', new Date(2024, 4, 6, 7, 8, 9).toISOString()]);
    assert.equal(
      [picture.picture.base64, files.type, noted.title],
      [png.toString('base64'), 'files', 'My note'],
    );
  }
  assert.is((await second.json(['import', file]))[0].duplicates, 5);
  const cut = await second.cli(['import', second.file('cut.cpq', readFileSync(file).subarray(0, -9))]);
  assert.equal([cut.status, /damaged or cut short/.test(cut.stderr)], [1, true]);
});

function databaseOf(instance, name, schema, tables) {
  const path = instance.file(name, '');
  const database = new DatabaseSync(path);
  database.exec(schema);
  for (const [table, rows] of Object.entries(tables))
    for (const row of rows)
      database.prepare(`INSERT INTO ${table} VALUES (${row.map(() => '?')})`).run(...row);
  database.close();
  return path;
}

test("Maccy's times, pins, pictures and files come over, and its concealed items do not", async () => {
  const instance = createInstance();
  const seconds = (Date.UTC(2025, 1, 3) - Date.UTC(2001, 0, 1)) / 1000;
  const text = (item, value) => [item, 'public.utf8-plain-text', Buffer.from(value)];
  databaseOf(
    instance,
    'Library/Containers/org.p0deje.Maccy/Data/Library/Application Support/Maccy/Storage.sqlite',
    `CREATE TABLE ZHISTORYITEM (Z_PK INTEGER PRIMARY KEY, Z_ENT INTEGER, Z_OPT INTEGER, ZNUMBEROFCOPIES INTEGER,
       ZFIRSTCOPIEDAT TIMESTAMP, ZLASTCOPIEDAT TIMESTAMP, ZAPPLICATION VARCHAR, ZPIN VARCHAR, ZTITLE VARCHAR);
     CREATE TABLE ZHISTORYITEMCONTENT (Z_PK INTEGER PRIMARY KEY, Z_ENT INTEGER, Z_OPT INTEGER, ZITEM INTEGER, ZTYPE VARCHAR, ZVALUE BLOB)`,
    {
      'ZHISTORYITEM (Z_PK, ZNUMBEROFCOPIES, ZLASTCOPIEDAT, ZAPPLICATION, ZPIN)': [
        [1, 4, seconds + 9.5, 'com.apple.Safari', 'b'],
        ...[2, 3, 4, 5].map((key) => [key, 1, seconds + key, null, null]),
      ],
      'ZHISTORYITEMCONTENT (ZITEM, ZTYPE, ZVALUE)': [
        text(1, '東京'),
        [2, 'public.png', png],
        ...['a', 'b'].map((name) => [3, 'public.file-url', Buffer.from(`file:///Users/${name}.txt`)]),
        text(4, 'hunter2'),
        [4, 'org.nspasteboard.ConcealedType', null],
        [5, 'com.example.shape', Buffer.of(1)],
      ],
    },
  );
  const { stdout, stderr } = await instance.cli(['--json', 'import', '--from', 'maccy']);
  const { imported, withheld, failed } = JSON.parse(stdout);
  assert.equal([imported, withheld, failed], [3, 1, 1]);
  assert.match(stderr, 'holds no text');
  const lines = await exported(instance);
  assert.equal(lines.map(summary), [
    ['picture', false],
    ['/Users/a.txt\n/Users/b.txt', false],
    ['東京', true],
  ]);
  assert.equal([lines[2].at, lines[2].source.app, lines[2].uses], ['2025-02-03T00:00:09.500Z', 'Safari', 3]);
});

test("Ditto's formats, kept clips and groups come over, and a damaged database harms nothing", async () => {
  const instance = createInstance();
  const unicode = (clip, text) => [clip, 'CF_UNICODETEXT', Buffer.from(`${text}\0`, 'utf16le')];
  // A bitmap of one red pixel.
  const bitmap = Buffer.from(`28000000010000000100000001001800${'00'.repeat(24)}0000ff00`, 'hex');
  const clip = (id, text, { kept = 0, group = 0, parent = -1, sticky = -2147483647 } = {}) => [
    id,
    1_700_000_000 + id,
    text,
    0,
    kept,
    group,
    parent,
    '',
    sticky,
  ];
  const path = databaseOf(
    instance,
    'Ditto.db',
    `CREATE TABLE Main (lID INTEGER PRIMARY KEY AUTOINCREMENT, lDate INTEGER, mText TEXT, lShortCut INTEGER, lDontAutoDelete INTEGER,
       CRC INTEGER, bIsGroup INTEGER, lParentID INTEGER, QuickPasteText TEXT, clipOrder REAL, clipGroupOrder REAL, globalShortCut INTEGER,
       lastPasteDate INTEGER, stickyClipOrder REAL, stickyClipGroupOrder REAL, MoveToGroupShortCut INTEGER, GlobalMoveToGroupShortCut INTEGER);
     CREATE TABLE Data (lID INTEGER PRIMARY KEY AUTOINCREMENT, lParentID INTEGER, strClipBoardFormat TEXT, ooData BLOB)`,
    {
      'Main (lID, lDate, mText, lShortCut, lDontAutoDelete, bIsGroup, lParentID, QuickPasteText, stickyClipOrder)':
        [
          clip(1, 'Clients', { group: 1 }),
          clip(2, 'Renamed', { parent: 1 }),
          clip(3, 'CF_DIB', { sticky: 1 }),
          clip(4, 'Copied File - a.txt - C:\\a.txt'),
          clip(5, 'café', { kept: 1_700_000_099 }),
        ],
      'Data (lParentID, strClipBoardFormat, ooData)': [
        unicode(2, 'bold'),
        [2, 'HTML Format', htmlFormat('<b>bold</b>')],
        [3, 'CF_DIB', bitmap],
        [4, 'CF_HDROP', fileDrop(['C:\\a.txt'])],
        [5, 'CF_TEXT', Buffer.from('café\0', 'latin1')],
      ],
    },
  );
  await instance.json(['import', path]);
  const lines = await exported(instance);
  assert.equal(
    lines.map(({ type, pinned, tags }) => [type, pinned, ...tags]),
    [
      ['text', true, 'Clients'],
      ['picture', true],
      ['files', false],
      ['text', true],
    ],
  );
  assert.equal(
    [lines[0].title, lines[0].at, lines[1].picture.mediaType, lines[3].text],
    ['Renamed', '2023-11-14T22:13:22.000Z', 'image/png', 'café'],
  );
  assert.match(lines[0].html, '<b>bold</b>');
  assert.match(lines[2].text, /C:.a\.txt$/);
  const cut = await instance.cli(['import', instance.file('cut.db', readFileSync(path).subarray(0, 5000))]);
  assert.match(cut.stderr, 'The database cannot be read');
  assert.equal(await exported(instance), lines);
});

test.run();
