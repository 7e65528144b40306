import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatBinding, parseBinding } from '#core/settings/binding.ts';
import { settingDefinitions } from '#core/settings/definitions.ts';
import { resolveSettings, valueFromText } from '#core/settings/layers.ts';
import { variableName } from '#core/settings/names.ts';

const definitions = settingDefinitions('linux');
const layer = (origin, values) => ({ origin, place: () => origin, values });

test('SmrtSearch avoids the terminal copy key on Linux only', () => {
  assert.is(definitions['hotkeys.HOTKEY_SMRTSEARCH'].initial, 'Super+Shift+C');
  assert.is(settingDefinitions('win32')['hotkeys.HOTKEY_SMRTSEARCH'].initial, 'Ctrl+Shift+C');
});

test('bindings are read in any case, order and spelling', () => {
  assert.is(formatBinding(parseBinding(' alt + WIN+shift+control+pgup')), 'Ctrl+Super+Shift+Alt+PageUp');
  assert.is(formatBinding(parseBinding('f9')), 'F9');
  for (const bad of ['S', 'Shift+S', 'Ctrl+', 'Ctrl+Shift', 'Ctrl+A+B', 'Hyper+S', 'Ctrl+F25'])
    assert.type(parseBinding(bad), 'string', bad);
});

test('later layers win, and a bad value leaves the one beneath', () => {
  const { values, origins, problems } = resolveSettings(definitions, [
    layer('file', { 'history.days': 7, 'log.level': 'warn', 'histroy.days': 1 }),
    layer('environment', { 'history.days': -1, 'log.level': 'error' }),
    layer('flag', { 'log.level': 'debug' }),
  ]);
  assert.equal([values['history.days'], origins['history.days'], values['log.level']], [7, 'file', 'debug']);
  assert.equal(
    problems.map(({ key }) => key),
    ['histroy.days', 'history.days'],
  );
});

test('two hotkeys may swap keys but not share them', () => {
  const [save, toggle] = ['hotkeys.HOTKEY_SMRTSAVE', 'hotkeys.HUBWINDOW_TOGGLE'];
  assert.equal(
    resolveSettings(definitions, [layer('file', { [save]: 'Ctrl+Shift+H', [toggle]: 'Ctrl+Shift+S' })])
      .problems,
    [],
  );
  const clash = resolveSettings(definitions, [layer('file', { [save]: 'shift+ctrl+h' })]);
  assert.match(clash.problems[0].message, `has the same keys as ${toggle}`);
  assert.is(clash.values[save], 'Ctrl+Shift+S');
});

test('an invalid pattern is reported without being quoted', () => {
  const { problems } = resolveSettings(definitions, [
    layer('file', { 'privacy.excludedPatterns': ['fine', 'hunter2('] }),
  ]);
  assert.match(problems[0].message, 'position 2');
  assert.not.match(problems[0].message, 'hunter2');
});

test('text becomes the type of its setting', () => {
  assert.is(variableName('clipboard.maxBytes'), 'SMRTHUB_CLIPBOARD_MAX_BYTES');
  assert.is(valueFromText(definitions, 'privacy.paused', 'on'), true);
  assert.equal(valueFromText(definitions, 'privacy.excludedPatterns', '[0-9]{16}'), ['[0-9]{16}']);
  assert.equal(valueFromText(definitions, 'privacy.excludedApps', '["a", "b"]'), ['a', 'b']);
});

test.run();
