import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import * as assert from 'uvu/assert';
import { createInstance } from '../../../support/instance.ts';
import { scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('types, formats and duplicates');
const python =
  'def merge_spans(spans, gap=0):\r\n    merged = []\r\n    for start, end in sorted(spans):\r\n        merged.append([start, end])\r\n    return merged\r\n';
const letter = 'Dear Ann, please select a date from the list and update me where you can.';

function setUp() {
  const instance = createInstance();
  const save = async (input, ...flags) => {
    const [saved] = await instance.json(['save', '-', ...flags], { input });
    return { ...saved, names: saved.files.map((path) => relative(instance.space, path)) };
  };
  return { ...instance, save };
}

test('code is filed under its type and its function, bytes unchanged', async () => {
  const { save, json } = setUp();
  const utf16 = Buffer.from(`\ufeff${python}`, 'utf16le');
  const { names, files, id } = await save(utf16, '--url', 'https://example.org/a');
  assert.equal(names, ['example.org/Python/merge_spans.py']);
  assert.ok(readFileSync(files[0]).equals(utf16));
  assert.match((await save(letter)).names[0], /^Clipboard\/Dear Ann.*\.txt$/);
  for (const query of ['type:python', 'type:py', 'type:code'])
    assert.equal(
      (await json(['search', query])).map((hit) => [hit.id, hit.fileType]),
      [[id, 'code.python']],
    );
});

test('name, type and folder can each be chosen', async () => {
  const { save, cli, work } = setUp();
  assert.equal((await save(python, '--type', 'txt', '--title', 'Spans')).names, ['Clipboard/Spans.txt']);
  assert.equal(
    (await save(letter, '--type', '.sql', '--title', 'note.sql', '--folder', 'Work/../Q1: plans')).names,
    ['Work/Q1 - plans/note.sql'],
  );
  mkdirSync(join(work, 'elsewhere'));
  assert.equal((await save(python, '--folder', './elsewhere')).files, [
    join(work, 'elsewhere/merge_spans.py'),
  ]);
  const { status, stderr } = await cli(['save', '-', '--type', 'nonsense'], { input: 'x' });
  assert.is(status, 2);
  assert.match(stderr, 'no such file type');
});

test("a space's format applies to prose, and not to code", async () => {
  const { save, json } = setUp();
  await json(['space', 'format', 'SmrtSpace', 'markdown']);
  const note = await save(letter, '--title', 'To Ann', '--url', 'https://example.org/a');
  assert.equal(note.names, ['example.org/To Ann.md']);
  assert.match(readFileSync(note.files[0], 'utf8'), /^---\n.*https:\/\/example\.org\/a.*\n---\n.*Dear Ann/s);
  assert.equal((await save(python)).names, ['Clipboard/Python/merge_spans.py']);

  await json(['space', 'format', 'SmrtSpace', 'reader']);
  assert.equal((await save(letter, '--title', 'To Ann')).names, [
    'Clipboard/To Ann/To Ann.html',
    'Clipboard/To Ann/To Ann.txt',
  ]);
  const second = await save('Another letter, with the same name.', '--title', 'To Ann');
  assert.match(readFileSync(second.files[0], 'utf8'), 'SmrtSpace/Clipboard/To Ann (2)');
  assert.equal((await save(letter, '--format', 'text', '--title', 'To Ann')).names, ['Clipboard/To Ann.txt']);
});

test('the same clip is not written twice, unless the first has changed or gone', async () => {
  const { save, cli, savedFiles } = setUp();
  const first = await save(letter);
  assert.equal(await save(letter), { ...first, duplicate: true });
  assert.match((await cli(['save', '-'], { input: letter })).stderr, 'Already saved');
  assert.equal(savedFiles(), first.files);
  appendFileSync(first.files[0], ' P.S.');
  const second = await save(letter);
  assert.match(second.names[0], '(2).txt');
  rmSync(second.files[0]);
  assert.not.ok((await save(letter)).duplicate);
});

test('a file is saved again only after it has changed', async () => {
  const { json, file } = setUp();
  const path = file('plan.txt', 'first');
  await json(['save', path]);
  assert.ok((await json(['save', path]))[0].duplicate);
  writeFileSync(path, 'other');
  assert.is(readFileSync((await json(['save', path]))[0].files[0], 'utf8'), 'other');
});

test.run();
