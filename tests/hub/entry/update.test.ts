import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { processTree } from '../../../bench/processes.ts';
import { mountVolume } from '../../../stress/volume.ts';
import { Unmet } from '../../support/needs.ts';
import { defer, eventually, isAlive, run, scopedSuite } from '../../support/scope.ts';
import { installBuild, startUpdateServer, withMigration } from '../../support/updates.ts';

const test = scopedSuite('switching to an update');

const migrates = withMigration('CREATE TABLE later (x)');
const prepend = (file, code) => writeFileSync(file, `${code}\n${readFileSync(file, 'utf8')}`);

async function withSave(server, options) {
  const build = installBuild(server.updates, options);
  const [{ id }] = await build.json(['save', '-', '--title', 'Note'], { input: 'zyzzyva' });
  return { build, id };
}

test('two starts at once switch once, say what changed, and keep the data where it was', async () => {
  const server = await startUpdateServer();
  server.publish('1.1.0', migrates);
  const { build, id } = await withSave(server);
  await build.json(['update', '--yes']);
  await (await build.serve(['serve'], { SMRTHUB_UPDATES_MODE: 'off' })).stop();
  assert.is(await build.version(), '1.0.0');

  const starts = [build.start([]), build.start([])];
  await eventually(() => starts.some(({ exitCode }) => exitCode === 0), 60_000);
  const hub = await build.connect();
  assert.is((await hub.call('hub.status', {})).version, '1.1.0');
  const output = starts.map((each) => each.output).join('');
  assert.equal(output.match(/SmrtHub was updated.*\n.*/g), ['SmrtHub was updated to 1.1.0.\nPastes sooner.']);
  assert.equal(hub.state().update, {
    kind: 'updated',
    title: 'SmrtHub was updated to 1.1.0',
    detail: 'Pastes sooner.',
  });
  await hub.call('update.dismiss', {});
  await eventually(() => hub.state().update === null);
  assert.is((await hub.search('zyzzyva'))[0].id, id);
  await build.json(['forget', id, '--confirm']);
  assert.equal(build.traces('zyzzyva'), []);
  await hub.call('hub.exit', {});
  await Promise.all(starts.map(({ exited }) => exited));

  // Other users may run the same folder.
  for (const path of ['updates', 'updates/current'])
    assert.ok(statSync(join(build.folder, path)).mode & 0o004, path);

  // A shortcut that 1.1.0 makes must outlive its folder.
  await build.json(['register']);
  for (const version of ['1.2.0', '1.3.0']) {
    server.publish(version, migrates);
    await build.json(['update']);
    await (await build.serve()).stop();
  }
  assert.equal(
    readdirSync(join(build.folder, 'updates')).filter((name) => /^\d/.test(name)),
    ['1.2.0', '1.3.0'],
  );
  const applications = join(build.work, '.local/share/applications');
  assert.is((await run(join(applications, 'smrthub.sh'), ['--version'])).stdout, '1.3.0\n');
  assert.ok(existsSync(/^Icon=(.*)/m.exec(readFileSync(join(applications, 'smrthub.desktop'), 'utf8'))[1]));
  // The executable, and a shortcut on Windows, start the launcher that was unpacked.
  const app = join(build.folder, 'app');
  assert.is((await run(join(app, 'node'), [join(app, 'dist/launcher.js'), '--version'])).stdout, '1.3.0\n');
  writeFileSync(join(app, 'package.json'), '{"version":"2.0.0","type":"module"}');
  assert.is(await build.version(), '2.0.0');
});

test('a version that does not come up is given up, with the data as it was', async () => {
  const server = await startUpdateServer();
  const { build, id } = await withSave(server);
  await build.json(['config', 'set', 'updates.mode', 'manual']);
  const [settings, stray] = [build.paths.config('hub', 'added.json'), join(build.paths.archive, 'stray')];
  const faults = [
    [withMigration('DROP TABLE entries'), /unexpected error/],
    [(app) => rmSync(join(app, 'node')), /cannot run on this system/],
    [(app) => writeFileSync(join(app, 'dist/cli.js'), '{'), /command does not run/],
    [
      (app) =>
        prepend(
          join(app, 'dist/hub.js'),
          `for (const path of ${JSON.stringify([settings, stray])}) process.getBuiltinModule('fs').writeFileSync(path, '');
           process.kill(process.pid, 'SIGKILL');`,
        ),
      /crashed as it started/,
    ],
  ];
  for (const [index, [fault, reason]] of faults.entries()) {
    server.publish(`1.1.${index}`, fault);
    await build.json(['update']);
    const hub = await build.serve();
    assert.is(hub.version, '1.0.0');
    assert.match(hub.supervisor.output, reason);
    assert.is(hub.state().update.title, `SmrtHub 1.1.${index} did not start properly`);
    assert.is((await hub.search('zyzzyva'))[0].id, id);
    await hub.stop();
  }
  assert.equal([settings, stray, build.paths.beforeUpdate].filter(existsSync), []);
  await build.json(['verify']);

  // The background leaves that version alone.
  rmSync(join(build.folder, 'updates/metadata'), { recursive: true });
  const record = join(build.folder, 'updates/record.json');
  writeFileSync(record, readFileSync(record, 'utf8').replace(/"checkedAt": "\d+/, '"checkedAt": "2001'));
  const hub = await build.serve();
  await hub.call('config.set', { key: 'updates.mode', value: 'automatic' });
  await eventually(async () => !(await hub.call('update.status', {})).checkedAt.startsWith('2001'), 60_000);
  assert.is((await hub.call('update.status', {})).news[0].kind, 'rejected');
});

test('after a kill in a trial that hangs, nothing forgotten is kept or comes back', async () => {
  const server = await startUpdateServer();
  const { build, id } = await withSave(server);
  const sign = join(build.work, 'migrated');
  server.publish('1.1.0', (app) => {
    migrates(app);
    prepend(
      join(app, 'dist/hub.js'),
      `process.on('exit', () => { process.getBuiltinModule('fs').writeFileSync(${JSON.stringify(sign)}, ''); for (;;); });`,
    );
  });
  await build.json(['update', '--yes']);
  for (const round of [1, 2, 3]) {
    const starting = build.start();
    await eventually(() => existsSync(sign), 60_000);
    rmSync(sign);
    const all = processTree(starting.pid);
    process.kill(-starting.pid, 'SIGKILL');
    await eventually(() => !all.some(isAlive));
    if (round > 1) continue;
    assert.ok(build.traces('zyzzyva').some((path) => path.startsWith(build.paths.beforeUpdate)));
    await build.json(['forget', id, '--confirm']);
    assert.equal(build.traces('zyzzyva'), []);
  }
  const hub = await build.serve();
  assert.match(hub.supervisor.output, /cut short 3 times/);
  assert.is(hub.version, '1.0.0');
  assert.equal(build.traces('zyzzyva'), []);
});

test('behind a passphrase, the update waits for the key, and its trial still guards the data', async () => {
  const server = await startUpdateServer();
  const { build, id } = await withSave(server);
  const passphrase = 'correct horse battery';
  const env = { SMRTHUB_PASSPHRASE: passphrase };
  await build.json(['encryption', 'on'], { env });
  server.publish('1.1.0', withMigration('DROP TABLE entries'));
  await build.json(['update', '--yes']);
  let hub = await build.serve(['serve'], env);
  assert.is(hub.state().update.kind, 'rejected');
  await hub.stop();

  server.publish('1.2.0', migrates);
  await build.json(['update']);
  hub = await build.serve(['serve'], { SMRTHUB_PASSPHRASE: 'a wrong one' });
  assert.match(hub.supervisor.output, /waits for a later start.*choose Restart/);
  await hub.call('encryption.unlock', { passphrase });
  defer(() => build.cli(['--action', 'exit-smrthub']));
  await hub.call('update.restart', {});
  await hub.supervisor.exited;
  await eventually(async () => (await build.cli(['status'])).stdout.includes('1.2.0'), 90_000);
  hub = await build.connect();
  assert.is((await hub.call('hub.status', {})).status, 'locked');
  assert.not.match(readFileSync(`/proc/${hub.pid}/environ`, 'utf8'), 'SMRTHUB_PASSPHRASE');
  await hub.call('encryption.unlock', { passphrase });
  assert.is((await hub.search('zyzzyva'))[0].id, id);
  assert.equal(build.traces('zyzzyva'), []);
});

test('on a full disk the old version goes on, and the update follows when there is room', async () => {
  const volume = mountVolume(96);
  if (!volume) throw new Unmet([], 'the right to mount a tmpfs');
  const server = await startUpdateServer();
  server.publish('1.1.0', migrates);
  const { build, id } = await withSave(server, { place: volume.path });
  await build.json(['update', '--yes', '--check']);
  for (const spare of [0, 1 << 20, 5 << 20]) {
    volume.fill(spare);
    assert.match((await build.cli(['update'])).stderr, /The disk is full/);
    assert.equal(
      readdirSync(join(build.folder, 'updates')).filter((name) => /^(?:\d|draft)/.test(name)),
      [],
    );
  }
  volume.free();
  await build.json(['update']);
  volume.fill(0);
  let hub = await build.serve();
  assert.match(hub.supervisor.output, /waits for a later start\. It needs [\d.]+ MiB free/);
  assert.is(hub.version, '1.0.0');
  await hub.stop();
  volume.free();
  hub = await build.serve();
  assert.is(hub.version, '1.1.0');
  assert.is((await hub.search('zyzzyva'))[0].id, id);
});

test.run();
