import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, join, relative } from 'node:path';
import * as assert from 'uvu/assert';
import { bin, createInstance, jsonLines } from '../../../support/instance.ts';
import { makePng } from '../../../support/pictures.ts';
import { filesUnder, run, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('save');

test('standard input is filed, found and shown with no hub running', async () => {
  const { json, space, paths } = createInstance();
  const text = 'Line one\r\nLine two\n';
  const [{ id, files }] = await json(
    ['save', '-', '--title', 'Otters: a study', '--url', 'https://www.example.org/otters'],
    { input: text },
  );
  assert.equal(files, [join(space, 'example.org', 'Otters - a study.txt')]);
  assert.is(readFileSync(files[0], 'utf8'), text);
  const [hit] = await json(['search', 'two', 'site:example.org']);
  assert.equal(
    [hit.id, hit.kind, hit.title, hit.files, hit.source.path],
    [id, 'saved', 'Otters: a study', files, 'https://www.example.org/otters'],
  );
  assert.is((await json(['show', id]))[0].text, text);
  const [encounter] = jsonLines(readFileSync(filesUnder(paths.encounterLog)[0], 'utf8'));
  assert.equal([encounter.id, encounter.action, encounter.sourceType], [id, 'save', 'web']);
  assert.equal(
    readdirSync(paths.run).filter((name) => name.startsWith('input')),
    [],
  );
});

test('twenty commands at once overwrite nothing and lose nothing', async () => {
  const { json, savedFiles } = createInstance();
  const inputs = Array.from({ length: 20 }, (_, index) => `note ${index}`);
  await Promise.all(
    inputs.map((input, index) => json(['save', '-', '--title', index % 2 ? 'Same' : 'SAME'], { input })),
  );
  assert.equal(
    savedFiles()
      .map((path) => readFileSync(path, 'utf8'))
      .sort(),
    inputs.toSorted(),
  );
  assert.is(new Set(savedFiles().map((path) => path.toLowerCase())).size, 20);
  assert.equal(await json(['verify']), [{ records: 20, differences: [] }]);
});

test('each input gets its line, and a bad one does not stop the rest', async () => {
  const { cli, file, work } = createInstance();
  await run('mkfifo', [join(work, 'pipe')]);
  const { status, stdout, stderr } = await cli([
    'save',
    '--json',
    file('a.md', '# A'),
    'missing.txt',
    'pipe',
    '',
    file('b.png', makePng()),
  ]);
  const lines = jsonLines(stdout);
  assert.is(status, 1);
  assert.equal(
    lines.map((line) => line.error?.code ?? basename(line.files[0])),
    ['a.md', 'not_found', 'invalid_input', 'not_found', 'b.png'],
  );
  assert.is(lines[1].file, 'missing.txt');
  assert.ok(readFileSync(lines[4].files[0]).equals(makePng()));
  assert.ok(existsSync(/^Log: (.*)$/m.exec(stderr)[1]));
});

test('a file keeps its bytes, and is searchable however it was encoded', async () => {
  const { json, file } = createInstance();
  const french = 'Le café est très bon à Genève';
  const russian = 'Привет, это обычный русский текст для проверки поиска';
  const samples = {
    'bom.txt': [french, Buffer.from(`\ufeff${french}`)],
    'utf16.txt': [french, Buffer.from(`\ufeff${french}`, 'utf16le')],
    'utf16be-bare.txt': [french, Buffer.from(french, 'utf16le').swap16()],
    'western.txt': [french, Buffer.from(french, 'latin1')],
    'cyrillic.txt': [
      russian,
      Buffer.from(
        [...russian].map((letter) => (letter > 'z' ? letter.charCodeAt(0) - 0x350 : letter.charCodeAt(0))),
      ),
    ],
  };
  for (const [name, [text, bytes]] of Object.entries(samples)) {
    const [{ id, files }] = await json(['save', file(name, bytes)]);
    assert.ok(readFileSync(files[0]).equals(bytes), name);
    assert.is((await json(['show', id]))[0].text, text, name);
  }
  assert.is((await json(['search', 'geneve'])).length, 4);
});

test('a folder is copied whole, but not into itself', async () => {
  const { json, cli, work } = createInstance();
  mkdirSync(join(work, 'Été 2026/inner'), { recursive: true });
  writeFileSync(join(work, 'Été 2026/inner/x.txt'), 'x');
  symlinkSync('..', join(work, 'Été 2026/loop'));
  const [{ files }] = await json(['save', 'Été 2026']);
  assert.is(readFileSync(join(files[0], 'inner/x.txt'), 'utf8'), 'x');
  assert.is(readlinkSync(join(files[0], 'loop')), '..');
  assert.match((await cli(['save', '.'])).stderr, 'holds the SmrtSpace itself');
});

test('piped input is typed by content, and refused when empty or endless', async () => {
  const { json, cli, env } = createInstance({ SMRTHUB_CLIPBOARD_MAX_BYTES: '100000' });
  assert.match((await json(['save', '-'], { input: makePng() }))[0].files[0], /Picture .*\.png$/);
  assert.match(
    (await json(['save', '-'], { input: Buffer.from([0, 1, 2, 3, 4, 5, 0, 0, 9]) }))[0].files[0],
    /\.bin$/,
  );
  assert.match((await cli(['save', '-'], { input: ' \n' })).stderr, 'The input is empty');
  const endless = await run('sh', ['-c', 'yes | "$0" "$1" save -', process.execPath, bin], { env });
  assert.is(endless.status, 1);
  assert.match(endless.stderr, 'larger than 97.7 KiB');
});

test('spaces are created, switched and removed without touching files', async () => {
  const { json, cli, work } = createInstance();
  await json(['space', 'create', 'Client work', 'clients']);
  await json(['space', 'use', 'client WORK']);
  assert.equal(
    (await json(['space', 'list'])).map(({ name, active }) => [name, active]),
    [
      ['SmrtSpace', false],
      ['Client work', true],
    ],
  );
  const [{ files }] = await json(['save', '-'], { input: 'invoice' });
  assert.is(relative(work, files[0]), 'clients/Clipboard/invoice.txt');
  assert.match((await cli(['space', 'create', 'client work'])).stderr, 'A space with that name exists');
  await json(['space', 'remove', 'Client work']);
  assert.ok(existsSync(files[0]));
  assert.match((await cli(['save', '-'], { input: 'x' })).stderr, 'No SmrtSpace is active');
});

test('a space that has gone is not made again', async () => {
  const { json, cli, space } = createInstance();
  await json(['space', 'list']);
  renameSync(space, `${space}-unplugged`);
  assert.match((await cli(['save', '-'], { input: 'x' })).stderr, 'Mount its disk');
  assert.not.ok(existsSync(space));
});

test('a read-only space is named as the cause', async () => {
  const { json, space, env } = createInstance();
  await json(['space', 'list']);
  chmodSync(space, 0o555);
  // Root ignores modes until it gives up that privilege.
  const asUser =
    process.getuid() === 0
      ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override']
      : ['env'];
  const { status, stderr } = await run(asUser[0], [...asUser.slice(1), process.execPath, bin, 'save', '-'], {
    env,
    input: 'x',
  });
  assert.is(status, 1);
  assert.match(stderr, 'The active SmrtSpace is read-only');
});

test('without SMRTHUB_HOME, data follows XDG, is private, and the space is in Documents', async () => {
  const { json, work } = createInstance({ SMRTHUB_HOME: '' });
  mkdirSync(join(work, '.config'));
  writeFileSync(join(work, '.config/user-dirs.dirs'), 'XDG_DOCUMENTS_DIR="$HOME/Dokumente"\n');
  const [{ files }] = await json(['save', '-'], { input: 'hallo' });
  assert.is(relative(work, files[0]), 'Dokumente/SmrtSpace/Clipboard/hallo.txt');
  const own = [
    '.local/share/SmrtHub/SmrtDB/smart-space-archive/archive.db',
    '.local/state/SmrtHub/Logs/hub',
    '.config/SmrtHub/Config/smrt-space',
  ];
  for (const path of own) assert.is(statSync(join(work, path)).mode & 0o077, 0, path);
});

test.run();
