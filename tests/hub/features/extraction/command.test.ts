import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as assert from 'uvu/assert';
import { logFile } from '../../../../extensions/hub/base/logs/logger.ts';
import { linePng } from '../../../support/documents.ts';
import { bin, createInstance, jsonLines } from '../../../support/instance.ts';
import { nextReader, readersOf } from '../../../support/readers.ts';
import { eventually, filesUnder, isAlive, run, scopedSuite, start } from '../../../support/scope.ts';

const test = scopedSuite('smrthub ocr and extract');
const png = await linePng('Open the harbour');
const outcomes = (stdout) => jsonLines(stdout).map(({ file, text, error }) => [file, text ?? error.code]);

function startCommand(instance, args, env = {}) {
  return start(process.execPath, [bin, ...args], { env: { ...instance.env, ...env }, cwd: instance.work });
}

test('a batch reports each input in order, by its content, and goes on after a failure', async () => {
  const instance = createInstance();
  const files = {
    'picture.pdf': png,
    'notes.png': 'plain words',
    'empty.png': '',
    'cut.pdf': '%PDF-1.7\n1 0 obj',
  };
  for (const [name, content] of Object.entries(files)) instance.file(name, content);
  const { status, stdout } = await instance.cli(['ocr', '--json', ...Object.keys(files), 'gone.png', '-'], {
    input: png,
  });
  assert.is(status, 1);
  assert.equal(outcomes(stdout), [
    ['picture.pdf', 'Open the harbour'],
    ['notes.png', 'unsupported'],
    ['empty.png', 'damaged'],
    ['cut.pdf', 'damaged'],
    ['gone.png', 'not_found'],
    ['-', 'Open the harbour'],
  ]);
  assert.equal(
    [readersOf(instance), instance.traces('harbour'), readdirSync(instance.paths.run)],
    [[], [], []],
  );
});

test('folders, recursion, and files that a limit skips', async () => {
  const instance = createInstance();
  mkdirSync(join(instance.work, 'in/deeper'), { recursive: true });
  for (const name of ['2', '10', 'deeper/3']) instance.file(`in/${name}.html`, `<p>${name}</p>`);
  instance.file('in/notes.ini', 'plain words');
  const extract = (args, env) => instance.cli(['extract', '--json', 'in', ...args], { env });

  const flat = await extract([]);
  assert.equal(
    [flat.status, outcomes(flat.stdout)],
    [
      0,
      [
        ['in/2.html', '2'],
        ['in/10.html', '10'],
      ],
    ],
  );
  assert.match(flat.stderr, 'in/deeper, in/notes.ini');
  for (const limit of [
    { SMRTHUB_LOCAL_OCR_MAX_FILES_PER_RUN: '2' },
    { SMRTHUB_LOCAL_OCR_MAX_FILE_BYTES: '10' },
  ]) {
    const { stdout, stderr } = await extract(['--recursive'], limit);
    assert.equal(outcomes(stdout).slice(1), [
      ['in/10.html', '10'],
      ['in/deeper/3.html', 'too_large'],
    ]);
    assert.match(stderr, Object.keys(limit)[0]);
  }
  assert.match((await extract([], { SMRTHUB_LOCAL_OCR_MAX_FILES_PER_RUN: 'many' })).stderr, 'whole number');
});

test('--out never overwrites', async () => {
  const instance = createInstance();
  instance.file('a.html', '<h1>Tides</h1>');
  instance.file('a.md', 'mine');
  const { stdout } = await instance.cli(['extract', 'a.html', '--format', 'md', '--out', '.']);
  assert.is(stdout, `${join(instance.work, 'a (2).md')}\n`);
  assert.equal(
    ['a.md', 'a (2).md'].map((name) => readFileSync(join(instance.work, name), 'utf8')),
    ['mine', '# Tides\n'],
  );
});

test('--save is idempotent by request id, searchable, and logged without content or names', async () => {
  const instance = createInstance();
  instance.file('qzxname.html', '<h1>Qzxtides</h1>');
  const save = async () =>
    (await instance.json(['extract', 'qzxname.html', '--save', '--request-id', 'r-1']))[0];
  const first = await save();
  await instance.serve();
  assert.equal((await save()).files, first.files);
  assert.equal(instance.savedFiles(), first.files);
  assert.is(basename(first.files[0]), 'qzxname r-1.json');
  assert.is(JSON.parse(readFileSync(first.files[0], 'utf8')).text, 'Qzxtides');
  assert.equal((await instance.json(['search', 'qzxtides']))[0].files, first.files);

  const events = (component) =>
    jsonLines(readFileSync(logFile(instance.paths, component, 'json'), 'utf8'))
      .filter(({ kind, eventVersion, runId }) => kind === 'structured-output' && eventVersion === 1 && runId)
      .map(({ event, outcome }) => `${event.replace('structured-output.', '')} ${outcome}`);
  assert.equal(events('hub'), [
    'persisted saved',
    'worker.completed success',
    'persisted duplicate-suppressed',
  ]);
  assert.equal(events('cli').slice(0, 2), ['post.completed success', 'persist.summary summary']);
  for (const file of filesUnder(dirname(instance.paths.logs('hub'))))
    assert.not.match(readFileSync(file, 'utf8'), /qzx/i);
});

test('the file verbs take relative paths, and work without a desktop', async () => {
  const instance = createInstance();
  await instance.serve();
  instance.file('a.png', png);
  await instance.json(['--action', 'ocr-file', '--file', 'a.png', '--out', 'a.txt', '--local-only']);
  assert.is(readFileSync(join(instance.work, 'a.txt'), 'utf8'), 'Open the harbour\n');
  const [{ files, copied }] = await instance.json(['--action', 'extract-structured-file', '--path', 'a.png']);
  assert.equal([files, copied], [instance.savedFiles(), false]);
  assert.is((await instance.cli(['--action', 'ocr-file'])).status, 2);
});

test('files are tried again after a crash, and blamed only when they crash the reader alone', async () => {
  const instance = createInstance();
  for (const name of ['a', 'b']) instance.file(name, png);
  const command = startCommand(instance, ['ocr', 'a', 'b']);
  const killed = [];
  while (killed.length < 2) {
    killed.push(await nextReader(instance, killed));
    process.kill(killed.at(-1), 'SIGKILL');
  }
  assert.is((await command.exited)[0], 1);
  await eventually(() => command.output.includes('==> b <==\nOpen the harbour'));
  assert.match(command.output, 'smrthub: a: The reader crashed');
});

test('a stopped reader is killed at the time-out, and the batch goes on', async () => {
  const instance = createInstance();
  for (const name of ['a', 'b']) instance.file(name, '<p>Tides</p>');
  const command = startCommand(instance, ['ocr', 'a', 'b'], { SMRTHUB_LOCAL_OCR_TIMEOUT_SECONDS: '3' });
  const stopped = [];
  while (stopped.length < 2) {
    stopped.push(await nextReader(instance, stopped));
    process.kill(stopped.at(-1), 'SIGSTOP');
  }
  await command.exited;
  await eventually(() => command.output.includes('==> b <==\nTides'));
  assert.match(command.output, 'smrthub: a: Reading timed out');
  assert.equal(stopped.filter(isAlive), []);
});

test('neither Ctrl+C nor a kill leaves a reader behind', async () => {
  const instance = createInstance();
  instance.file('a', png);
  for (const [signal, ending] of [
    ['SIGINT', [130, null]],
    ['SIGKILL', [null, 'SIGKILL']],
  ]) {
    const command = startCommand(instance, ['ocr', ...Array(250).fill('a')]);
    const reader = await nextReader(instance);
    command.kill(signal);
    assert.equal(await command.exited, ending);
    await eventually(() => !isAlive(reader));
  }
});

test('a terminal sees progress', async () => {
  const instance = createInstance({ TERM: 'xterm' });
  instance.file('a', '<p>Tides</p>');
  const line = `"${process.execPath}" "${bin}" ocr a a`;
  const { stdout } = await run('script', ['-qec', line, '/dev/null'], {
    env: instance.env,
    cwd: instance.work,
  });
  assert.match(stdout, 'Reading file 2 of 2');
});

test.run();
