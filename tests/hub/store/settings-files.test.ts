import { lstatSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as assert from 'uvu/assert';
import { openSettings } from '../../../extensions/hub/store/settings/store.ts';
import { createInstance } from '../../support/instance.ts';
import { defer, eventually, scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('settings files');

test('edits apply after their folder is replaced, and through a link, which a write keeps', async () => {
  const { paths, file } = createInstance();
  const path = paths.config('hub', 'hub-config.json');
  const settings = openSettings(paths, {});
  defer(await settings.watch());
  const edit = (target, days) => {
    writeFileSync(target, JSON.stringify({ history: { days } }));
    return eventually(() => settings.values()['history.days'] === days);
  };

  rmSync(dirname(path), { recursive: true });
  mkdirSync(dirname(path));
  const kept = file('dotfiles/smrthub.json', '{}');
  await edit(path, 40);
  await edit(path, 50);
  rmSync(path);
  symlinkSync(kept, path);
  await edit(kept, 60);
  await edit(kept, 70);

  await settings.set('history.days', 80);
  assert.ok(lstatSync(path).isSymbolicLink());
  assert.is(JSON.parse(readFileSync(kept, 'utf8')).history.days, 80);
});

test('a stray byte in a UTF-8 file is reported by line', () => {
  const { paths } = createInstance();
  const path = paths.config('hub', 'hub-config.json');
  mkdirSync(dirname(path), { recursive: true });
  const start = Buffer.from('{"privacy": {"excludedApps": ["Clé privée à côté",\n');
  writeFileSync(path, Buffer.concat([start, Buffer.from('"Cl\xe9"]}}', 'latin1')]));
  assert.match(openSettings(paths, {}).resolved().problems[0].message, 'not UTF-8 on line 2');
});

test.run();
