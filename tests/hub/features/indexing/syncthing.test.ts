import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join, relative } from 'node:path';
import * as assert from 'uvu/assert';
import { need } from '../../../support/needs.ts';
import { eventually, filesUnder, scopedSuite } from '../../../support/scope.ts';
import { syncFolders } from '../../../support/syncthing.ts';
import { removeDue, servedInstance } from '../compliance/support.ts';
import { finds, isRecord, published, recordsText } from './support.ts';

const test = scopedSuite('two machines and Syncthing');
const site = (name) => `https://${name}.example/page`;

test('saves, moves, holds and forgetting reach the other machine, also from while they were apart', async () => {
  need('syncthing');
  const [a, b] = await Promise.all([servedInstance(), servedInstance()]);
  // Syncthing keeps the draft of a transfer that a conflict overtook.
  const contents = ({ space }) =>
    filesUnder(space)
      .filter((path) => isRecord(path) || !path.endsWith('.tmp'))
      .map((path) => [relative(space, path), readFileSync(path, 'utf8')]);
  const inSync = () => eventually(() => assert.equal(contents(a), contents(b)) ?? true, 90_000);
  const heron = await a.save('The heron report', { url: site('heron') });
  const secret = await a.save('Qzxsecret', { url: site('qzxsite') });
  await published(a.space, secret.id);
  const sync = await syncFolders([a.space, b.space]);
  await inSync();
  await finds(b, 'heron', { id: heron.id, url: site('heron') });
  await finds(b, 'qzxsecret', { id: secret.id });

  await sync.part();
  const sameName = { title: 'Notes', folder: 'Both' };
  const fromA = await a.save('Written on the first', { url: site('first'), ...sameName });
  const fromB = await b.save('Written on the second', { url: site('second'), ...sameName });
  const [held, free] = [
    await b.save('An exhibit', { url: site('court') }),
    await b.save('Unneeded', { url: site('brief') }),
  ];
  await a.call('retention.placeHold', { name: 'Case', source: 'court.example' });
  renameSync(heron.files[0].replace(a.space, b.space), join(b.space, 'Sorted.txt'));
  await b.call('entry.forget', { id: secret.id, confirm: true });
  await Promise.all([published(a.space, fromA.id), published(b.space, free.id)]);
  await sync.rejoin();
  await inSync();

  for (const machine of [a, b]) {
    await finds(machine, 'written first', { id: fromA.id, url: site('first'), fileState: undefined });
    await finds(machine, 'written second', { id: fromB.id, url: site('second'), fileState: undefined });
    await finds(machine, 'heron', { id: heron.id, files: [join(machine.space, 'Sorted.txt')] });
    await finds(machine, 'qzx');
    await eventually(() => !/qzx/i.test(recordsText(machine.space)), 90_000);
  }
  await b.call('retention.addPolicy', { source: 'court.example', days: 0 });
  await removeDue(b, { source: 'brief.example', days: 0 });
  // A run waits if Syncthing is receiving a record at that moment.
  await eventually(async () => (await b.call('retention.run', {})) && !existsSync(free.files[0]), 90_000);
  await inSync();
  await finds(a, 'unneeded');
  await finds(a, 'exhibit', { id: held.id, files: [held.files[0].replace(b.space, a.space)] });
  assert.ok(existsSync(secret.files[0]));
  assert.equal(
    filesUnder(a.space).filter((path) => isRecord(path) && path.includes('conflict')),
    [],
  );
});

test.run();
