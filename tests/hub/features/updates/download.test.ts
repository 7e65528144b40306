import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as assert from 'uvu/assert';
import { packageRoot } from '../../../../extensions/hub/base/installation.ts';
import { quoteForShell } from '../../../../extensions/hub/base/process/quoting.ts';
import { unpack } from '../../../../extensions/hub/features/updates/worker/unpack.ts';
import { pack } from '../../../../scripts/package/archive.ts';
import { makeKey } from '../../../../scripts/release/keys.ts';
import { createInstance } from '../../../support/instance.ts';
import { eventually, run, scopedSuite, temporaryFolder } from '../../../support/scope.ts';
import { installBuild, startUpdateServer } from '../../../support/updates.ts';

const test = scopedSuite('downloading an update');

const versionsIn = ({ folder }) =>
  readdirSync(join(folder, 'updates')).filter((name) => /^(?:\d|draft)/.test(name));

async function assertRefused(build, message, options) {
  const { status, stderr } = await build.cli(['update', '--yes'], options);
  assert.match(stderr, message);
  assert.is(status, 1);
  if (existsSync(join(build.folder, 'updates'))) assert.equal(versionsIn(build), []);
}

test('nothing is requested until the user agrees, once', async () => {
  const server = await startUpdateServer();
  const archive = server.publish('1.1.0');
  const build = installBuild(server.updates);
  const hub = await build.serve();
  assert.is(hub.state().update.kind, 'offer');
  assert.is((await hub.call('update.check', {}).catch((error) => error)).code, 'permission_denied');
  await hub.stop();
  assert.match((await build.cli(['update', '--check'])).stderr, /not been agreed to.*127\.0\.0\.1.*--yes/);
  const atTerminal = (input) =>
    run('script', ['-qec', `${quoteForShell(join(build.folder, 'smrthub'))} update --check`, '/dev/null'], {
      env: build.env,
      input,
    });
  assert.match((await atTerminal('n\n')).stdout, /Agree\?[\s\S]*not been agreed to/);
  assert.equal(server.requests, []);

  assert.match((await atTerminal('y\n')).stdout, /1\.1\.0 is available[\s\S]*Pastes sooner\./);
  assert.not.ok(server.requests.includes(basename(archive)));
  const both = await Promise.all([build.json(['update']), build.json(['update'])]);
  assert.equal(
    both.flat().map(({ status }) => status),
    ['ready', 'ready'],
  );
  assert.is(server.requests.filter((name) => name === basename(archive)).length, 1);
  assert.equal(versionsIn(build), ['1.1.0']);
  assert.is(await build.version(), '1.0.0');
});

test('a running hub downloads in the background, once that is agreed', async () => {
  const server = await startUpdateServer();
  server.publish('1.1.0');
  const hub = await installBuild(server.updates).serve();
  await hub.call('config.set', { key: 'updates.mode', value: 'automatic' });
  await eventually(() => hub.state().update?.kind === 'ready', 60_000);
  assert.is(hub.state().update.detail, 'Pastes sooner.');
});

test('what is not the signed, current, newer build for this platform is refused', async () => {
  const server = await startUpdateServer();
  const build = installBuild(server.updates);
  await assertRefused(build, /status 404/);
  server.publish('0.9.0');
  await assertRefused(build, /offers 0\.9\.0, which is older than 1\.0\.0/);
  server.publish('1.0.1', (app) =>
    writeFileSync(join(app, 'package.json'), '{"version":"1.0.1","platform":"macos-arm64"}'),
  );
  await assertRefused(build, /another platform/);
  const replayed = readFileSync(join(server.folder, 'timestamp.json'));
  cpSync(
    join(server.folder, 'smrthub-0.9.0-linux-x64.tar.gz'),
    join(server.folder, 'smrthub-1.0.2-linux-x64.tar.gz'),
  );
  server.sign();
  await assertRefused(build, /does not hold version 1\.0\.2/);

  const archive = server.publish('1.1.0');
  const bytes = readFileSync(archive);
  const serveInstead = (file, answer) => {
    server.answer = (name, response) => name === file && (answer(response) ?? true);
  };
  serveInstead('timestamp.json', (response) => response.end(replayed));
  await assertRefused(build, /older than what it has served/);
  serveInstead('targets.json', (response) => response.end('<h1>Sign in to the Wi-Fi</h1>'));
  await assertRefused(build, /metadata is damaged/);
  serveInstead(basename(archive), (response) => response.end(Buffer.from(bytes).fill(0, 5000, 5001 + 8)));
  await assertRefused(build, /not the file that was signed/);
  // This answer never ends.
  serveInstead(basename(archive), (response) => void response.write(Buffer.concat([bytes, bytes])));
  await assertRefused(build, /past its stated size/);
  serveInstead(
    basename(archive),
    (response) => void response.write(bytes.subarray(0, 99), () => response.destroy()),
  );
  await assertRefused(build, /could not be reached/);
  server.answer = undefined;
  server.sign({ days: -1 });
  await assertRefused(build, /has expired/);
  const other = join(temporaryFolder(), 'other');
  makeKey(other);
  server.sign({ key: other });
  await assertRefused(build, /not signed with the key of this build/);
  const checks = (await build.cli(['doctor'])).stdout;
  assert.match(checks, /warning +updates +The update was refused/);

  server.sign();
  assert.is((await build.json(['update']))[0].status, 'ready');
});

test('the release script replaces a key, after which the old one is refused', async () => {
  const server = await startUpdateServer();
  const build = installBuild(server.updates);
  server.publish('1.0.0');
  const release = (...args) => run(process.execPath, [join(packageRoot, 'scripts/release/main.ts'), ...args]);
  assert.match((await release('key', join(packageRoot, 'key'))).stderr, /outside the repository/);
  const next = join(temporaryFolder(), 'next');
  assert.is((await release('key', next, '--replaces', server.key)).status, 0);
  assert.is((await release('sign', '--key', next, '--out', server.folder)).status, 0);
  assert.equal(await build.json(['update', '--yes']), [
    { status: 'current', version: '1.0.0', latest: '1.0.0' },
  ]);
  rmSync(join(server.folder, '2.root.json'));
  server.sign();
  await assertRefused(build, /not signed with the key/);
});

test('where it must not update, it asks nothing and names the right way', async () => {
  const server = await startUpdateServer();
  const build = installBuild(server.updates);
  await assertRefused(build, /not update itself in CI/, { env: { CI: 'true' } });
  await assertRefused(build, /turned off/, { env: { SMRTHUB_UPDATES_MODE: 'off' } });
  await build.json(['config', 'set', 'updates.mode', 'off']);
  await assertRefused(build, /turned off/);
  await assertRefused(installBuild(undefined), /This build has no updates/);
  assert.equal(server.requests, []);
  assert.match((await createInstance().cli(['update', '--yes'])).stderr, /runs from a clone.*git pull/);
});

test('the ZIP archive for Windows unpacks whole', async () => {
  const [folder, out] = [join(temporaryFolder(), 'smrthub-1'), temporaryFolder()];
  cpSync(join(packageRoot, 'resources/models'), join(folder, 'app/modèles'), { recursive: true });
  writeFileSync(join(folder, 'empty'), '');
  pack(folder, join(out, 'build.zip'));
  await unpack(join(out, 'build.zip'), join(out, 'unpacked'));
  assert.is((await run('sha256sum', ['-c', 'SHA256SUMS'], { cwd: join(out, 'unpacked') })).status, 0);
});

test.run();
