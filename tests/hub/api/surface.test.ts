import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Option } from 'commander';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { methods } from '#core/protocol/methods.ts';
import { packageRoot } from '../../../extensions/hub/base/installation.ts';
import { breaksSince } from '../../../scripts/api/breaks.ts';
import { readProgram } from '../../../scripts/api/commands.ts';
import { withReference } from '../../../scripts/api/reference.ts';
import { readOutputTypes } from '../../../scripts/api/results.ts';
import { surfaceOf } from '../../../scripts/api/surface.ts';
import { defer, scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('the public surface');
const [program, outgoing] = [await readProgram(), readOutputTypes()];
const today = surfaceOf(program, outgoing).join('\n');
const breaks = () => breaksSince(today, surfaceOf(program, outgoing));

function replace(object, key, value) {
  const before = object[key];
  object[key] = value;
  defer(() => {
    object[key] = before;
  });
}

test('docs/api.md says what the method map says', () => {
  const page = readFileSync(join(packageRoot, 'docs/api.md'), 'utf8').replaceAll('\r\n', '\n');
  assert.ok(withReference(page, outgoing) === page, 'docs/api.md is stale. Run "npm run api".');
});

test('nothing in the snapshot has broken', () => {
  const snapshot = readFileSync(join(import.meta.dirname, 'public-surface.txt'), 'utf8');
  assert.match(snapshot, 'smrthub search --limit: takes string');
  assert.equal(breaksSince(snapshot, today.split('\n')), []);
});

const search = methods['entry.search'];
const saved = outgoing.results.get('save.file');
const command = program.commands.find((one) => one.name() === 'search');
const text = { kind: 'plain', text: 'string' };
const params = (shape) => replace(search, 'params', search.params.extend(shape));
const result = (change) =>
  replace(
    saved,
    'fields',
    saved.fields.map((field) => (field.name === 'id' ? { ...field, ...change } : field)),
  );

test('additions and looser rules are no break', () => {
  params({ extra: z.object({ needed: z.string() }).optional(), query: z.string().optional() });
  replace(saved, 'fields', [...saved.fields, { name: 'extra', optional: false, shape: text }]);
  replace(command, 'options', [...command.options, new Option('--extra <value>')]);
  assert.is.not(surfaceOf(program, outgoing).join('\n'), today);
  assert.equal(breaks(), []);
});

for (const [expected, change] of Object.entries({
  'call entry.search: now needs extra': () => params({ extra: z.string() }),
  'call entry.search query: now at most 10': () => params({ query: z.string().max(10) }),
  'call entry.search limit: no longer defaults to 20': () => params({ limit: z.int().default(5) }),
  'call entry.search query: no longer takes string': () => params({ query: z.number() }),
  'result save.file id: no longer gives string': () => result({ optional: true }),
  'result save.file id: now gives null': () =>
    result({ shape: { kind: 'either', options: [text, { kind: 'plain', text: 'null' }] } }),
  'smrthub search --limit: no longer takes string': () => replace(command, 'options', []),
  'smrthub search: no longer exists': () => replace(command, '_name', 'find'),
})) {
  test(`a break is named: ${expected}`, () => {
    change();
    assert.match(breaks().join('\n'), expected);
  });
}

test.run();
