import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as assert from 'uvu/assert';
import { actions } from '#core/actions.ts';
import { methods } from '#core/protocol/methods.ts';
import { settingDefinitions } from '#core/settings/definitions.ts';
import { packageRoot, packageVersion } from '../../../../extensions/hub/base/installation.ts';
import { createInstance, jsonLines } from '../../../support/instance.ts';
import { filesUnder, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('usage, settings and logs');

function writeSettings({ paths }, content) {
  const path = paths.config('hub', 'hub-config.json');
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

test('wrong usage exits 2, and a failure exits 1 with no stack trace', async () => {
  const { cli } = createInstance();
  const wrong = [
    'bogus',
    '--bogus',
    'show',
    'search',
    'search x --limit 0',
    'search x --limt',
    'status extra',
    'space',
    '--action nope',
    '--set log.level=loud status',
  ];
  for (const words of wrong) assert.is((await cli(words.split(' '))).status, 2, words);
  for (const words of ['status', 'show 123', 'copy 123', 'source', 'config get nope']) {
    const { status, stdout, stderr } = await cli(words.split(' '));
    assert.equal([status, stdout], [1, ''], words);
    assert.match(stderr, /^smrthub: .+\nLog: .+\n$/);
  }
  assert.match((await cli(['show', '123', '--log-level', 'debug'])).stderr, '    at ');
  assert.is((await cli(['--version'])).stdout.trim(), packageVersion());
  assert.is((await cli(['search', '->'])).status, 0);
});

test('settings are layered: file, variable, flag', async () => {
  const { json, cli, paths } = createInstance();
  const days = async (args, env) =>
    (await cli([...args, 'config', 'get', 'history.days'], { env })).stdout.trim();
  assert.is(await days([]), '30');
  await json(['config', 'set', 'history.days', '7']);
  await json(['config', 'set', 'history.days', '8']);
  assert.is(JSON.parse(readFileSync(paths.config('hub', 'hub-config.json.bak'))).history.days, 7);
  assert.is(await days([]), '8');
  assert.is(await days([], { SMRTHUB_HISTORY_DAYS: '9' }), '9');
  assert.is(await days(['--set', 'history.days=10'], { SMRTHUB_HISTORY_DAYS: '9' }), '10');
  await json(['config', 'reset', 'history.days']);
  assert.is(await days([]), '30');
});

test('bad values are refused when set', async () => {
  const { cli, json } = createInstance();
  const refusals = {
    'privacy.excludedPatterns (': 'invalid regular expression',
    'history.days soon': 'whole number',
    'HOTKEY_SMRTSAVE Ctrl+Shift+H': 'same keys',
  };
  for (const [words, reason] of Object.entries(refusals))
    assert.match((await cli(['config', 'set', ...words.split(' ')])).stderr, reason);
  assert.ok((await json(['config', 'list'])).every(({ origin }) => origin === 'default'));
});

test('a bad file is reported by key and left untouched', async () => {
  const instance = createInstance();
  const cases = {
    '{"history": {"days": "many"}}': 'history.days in hub-config.json',
    '{"history":\n {"days": 3,}}': 'not valid JSON (line 2',
    '{"formatVersion": 2}': 'newer SmrtHub',
  };
  for (const [content, report] of Object.entries(cases)) {
    const path = writeSettings(instance, content);
    for (const command of [
      ['config', 'list'],
      ['config', 'set', 'log.level', 'warn'],
    ]) {
      const { status, stderr } = await instance.cli(command);
      assert.is(status, 1);
      assert.match(stderr, report);
    }
    assert.is(readFileSync(path, 'utf8'), content);
  }
});

test('a settings file saved by Notepad works', async () => {
  const instance = createInstance();
  writeSettings(instance, Buffer.from('\ufeff{\r\n"privacy": {"excludedApps": ["Clé"]}\r\n}', 'utf16le'));
  assert.equal((await instance.json(['config', 'get', 'privacy.excludedApps']))[0].value, ['Clé']);
});

test('logs rotate, carry correlation ids, and hold no content or path', async () => {
  const instance = createInstance({
    SMRTHUB_LOG_MAX_BYTES: '1024',
    SMRTHUB_LOG_KEPT_FILES: '3',
    SMRTHUB_LOG_LEVEL: 'debug',
  });
  const { call } = await instance.serve();
  const path = instance.file('Qzxname.txt', 'Qzxbody');
  for (let round = 0; round < 12; round++)
    await call('save.file', { path, title: `Qzxtitle ${round}`, url: 'https://qzxhost.example' });
  await instance.cli(['save', 'Qzxmissing']);
  await call('entry.search', { query: 'Qzxquery' });
  await call('save.file', { path, title: 'last' });

  const folder = instance.paths.logs('hub');
  assert.equal(
    readdirSync(folder).sort(),
    ['1.json', '1.txt', '2.json', '2.txt', 'json', 'txt'].map((suffix) => `hub-log.${suffix}`),
  );
  const { correlationId } = jsonLines(readFileSync(filesUnder(instance.paths.encounterLog)[0], 'utf8')).at(
    -1,
  );
  const records = filesUnder(folder)
    .filter((file) => file.endsWith('.json'))
    .flatMap((file) => jsonLines(readFileSync(file, 'utf8')));
  assert.ok(
    records.some((record) => record.event === 'save.completed' && record.correlationId === correlationId),
  );
  for (const file of filesUnder(dirname(folder)))
    assert.not.match(readFileSync(file, 'utf8'), new RegExp(`qzx|${instance.work}`, 'i'));
});

test('the manual covers every command, action, method and setting', async () => {
  const manual = filesUnder(`${packageRoot}/docs`)
    .filter((path) => path.endsWith('.md'))
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n');
  const { stdout } = await createInstance().cli(['--help']);
  const commands = [...stdout.split('Commands:')[1].matchAll(/^ {2}([a-z-]+)/gm)].map(
    ([, name]) => `smrthub ${name}`,
  );
  const keys = Object.keys(settingDefinitions('linux')).map((key) => key.replace('hotkeys.', ''));
  const names = [...commands, ...actions.map(({ verb }) => verb), ...Object.keys(methods), ...keys];
  assert.equal(
    names.filter((name) => !manual.includes(`\`${name}`) && name !== 'smrthub help'),
    [],
  );
});

test.run();
