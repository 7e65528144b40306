import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { packageRoot } from '../../../extensions/hub/base/installation.ts';
import { createInstance } from '../../support/instance.ts';
import { scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('commands beside a running hub');

test('they answer as the whole command line does, errors and help included', async () => {
  const instance = createInstance();
  await instance.json(['import', '-'], { input: '{"text":"pears -> plums"}\n{"text":"more pears"}' });
  const [{ id }] = await instance.json(['search', 'plums']);
  const commands = [
    ['search', 'pears'],
    ['--json', 'search', '->', '--limit', '1'],
    ['search', 'paers', '--sort', 'best', '--json'],
    ['search', 'quinces'],
    ['search', '--limt'],
    ['search'],
    ['show', id],
    ['show', 'none'],
    ['forget', id],
    ...['pin', 'unpin', 'tag', 'untag', 'copy', 'paste', 'queue'].map((name) => [name, '--help']),
  ];
  async function outputs() {
    const all = [];
    for (const args of commands) {
      const { status, stdout, stderr } = await instance.cli(args);
      all.push({ args, status, stdout, stderr });
    }
    return all;
  }
  const alone = await outputs();
  assert.match(alone[0].stdout, 'more pears');
  await instance.serve();
  assert.equal(await outputs(), alone);
});

test('neither the client nor the first screen loads the schemas', () => {
  const read = (...path) => readFileSync(join(packageRoot, ...path), 'utf8');
  const scripts = read('resources/window/index.html').match(/assets\/[^"]+\.js/g);
  const sources = [read('dist/client.js'), ...scripts.map((path) => read('resources/window', path))];
  assert.ok(sources.length > 1);
  assert.not.ok(sources.some((source) => source.includes('ZodError')));
});

test.run();
