import * as assert from 'uvu/assert';
import { createInstance, jsonLines } from '../../../support/instance.ts';
import { makePng } from '../../../support/pictures.ts';
import { scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('export and import');
const lines = (...values) => values.map((value) => JSON.stringify(value)).join('\n');

test('an export imports whole elsewhere, and a second import adds nothing', async () => {
  const [from, to] = [createInstance(), createInstance()];
  const picture = { mediaType: 'image/png', base64: makePng().toString('base64') };
  await from.json(['import', '-'], {
    input: lines(
      { text: 'nul \0 and\ttab', html: '<b>x</b>', at: '2020-01-02T03:04:05Z' },
      { text: '', picture },
    ),
  });
  await from.json(['save', '-', '--url', 'example.org/a'], { input: 'saved twice' });
  await from.json(['save', '-', '--title', 'Again'], { input: 'saved twice' });
  await from.json(['save', from.file('dot.png', makePng(2))]);
  const { stdout: exported } = await from.cli(['export']);

  assert.is((await to.json(['import', '-'], { input: exported }))[0].imported, 5);
  assert.is((await to.cli(['export'])).stdout, exported);
  assert.equal(jsonLines(exported)[1].picture, picture);
  assert.is(jsonLines(exported)[0].text, 'nul \0 and\ttab');
  assert.is((await to.json(['import', '-'], { input: exported }))[0].duplicates, 5);
  assert.equal(await to.json(['verify']), [{ records: 3, differences: [] }]);
});

test('bad lines are named, and the good ones go in', async () => {
  const { cli, json } = createInstance({ SMRTHUB_CLIPBOARD_MAX_BYTES: '100', TZ: 'America/New_York' });
  const input = [
    '{"text": "good"}',
    '',
    '{broken',
    lines(
      { body: 'x' },
      { text: 'x', at: 'last week' },
      { text: 'y'.repeat(101) },
      { text: 'z'.repeat(200_000) },
      { text: 'x', formatVersion: 2 },
      { text: 'x', at: '2026-02-30' },
      [{ text: 'x' }],
      { text: 'fine', at: '2026-03-09' },
    ),
  ].join('\r\n');
  const { status, stdout } = await cli(['import', '-', '--json'], { input });
  assert.is(status, 1);
  const expected = [
    [3, 'invalid_input'],
    [4, 'invalid_input'],
    [5, 'invalid_input'],
    [6, 'too_large'],
    [7, 'too_large'],
    [8, 'newer_format'],
    [9, 'invalid_input'],
    [10, 'invalid_input'],
  ];
  assert.equal(
    JSON.parse(stdout).errors.map(({ line, code }) => [line, code]),
    expected,
  );
  assert.equal(
    (await json(['export'])).map(({ text }) => text),
    ['fine', 'good'],
  );
  assert.is((await json(['search', 'after:2026-03-09 before:2026-03-10'])).length, 1);
});

test('any encoding imports alike', async () => {
  const text = `${lines({ text: 'plain' })}\r\n${lines({ text: 'déjà vu à Noël' })}\r\n`;
  for (const bytes of [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
  ]) {
    const { json, file } = createInstance();
    await json(['import', file('in.jsonl', bytes)]);
    assert.equal(
      (await json(['export'])).map((line) => line.text),
      ['plain', 'déjà vu à Noël'],
    );
  }
});

test('a long import reports progress and can be cancelled', async () => {
  const instance = createInstance();
  const { call, search } = await instance.serve();
  const path = instance.file(
    'many.jsonl',
    Array.from({ length: 50_000 }, (_, index) => lines({ text: `entry ${index};` })).join('\n'),
  );
  const controller = new AbortController();
  const outcome = await call(
    'archive.import',
    { path },
    { signal: controller.signal, onProgress: () => controller.abort() },
  ).catch(({ code }) => code);
  assert.is(outcome, 'cancelled');
  assert.equal([(await search('entry 100;')).length > 0, (await search('49999;')).length], [true, 0]);
});

test.run();
