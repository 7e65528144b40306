import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { createInstance, jsonLines } from '../../../support/instance.ts';
import { scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('detect');
const python = 'def greet(self, name):\n    if name is None:\n        return "Grüße"\n    print(name)\n';

test('content decides, in any encoding and whatever the name', async () => {
  const app = createInstance();
  const files = [
    app.file('query.sql', python),
    app.file('wide', Buffer.from(`\ufeff${python}`, 'utf16le')),
    app.file('legacy', Buffer.from(python, 'latin1')),
  ];
  const results = await app.json(['detect', ...files, '-', '-'], { input: python });
  const expected = {
    typeId: 'code.python',
    group: 'code',
    confidence: results[0].confidence,
    extension: '.py',
  };
  assert.equal(
    results,
    [...files, '-', '-'].map((file) => ({ file, ...expected })),
  );
  assert.ok(expected.confidence > 0.5);
});

test('an input that fails gets its line, and the rest go on', async () => {
  const app = createInstance();
  const pipe = join(app.work, 'pipe');
  execFileSync('mkfifo', [pipe]);
  const binary = app.file('binary', Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)));
  const inputs = [
    binary,
    app.file('paper', '%PDF-1.7\n1 0 obj'),
    'absent',
    app.work,
    pipe,
    app.file('empty', ''),
  ];
  const { status, stdout } = await app.cli(['detect', '--json', ...inputs]);
  assert.is(status, 1);
  assert.equal(
    jsonLines(stdout).map(({ error, extension, confidence }) => error?.code ?? `${extension} ${confidence}`),
    ['unsupported', 'unsupported', 'not_found', 'invalid_input', 'invalid_input', '.txt 0'],
  );
});

test('it prints a line for people, and wants an input', async () => {
  const app = createInstance();
  const { stdout } = await app.cli(['detect', '-'], { input: '{"dry": true}' });
  assert.is(stdout, '-: data.json (.json), confidence 1.00\n');
  assert.is((await app.cli(['detect'])).status, 2);
});

test.run();
