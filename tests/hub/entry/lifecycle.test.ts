import { statSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import * as assert from 'uvu/assert';
import { startDesktop } from '../../support/desktop.ts';
import { bin, createInstance, jsonLines } from '../../support/instance.ts';
import { createOwner } from '../../support/owner.ts';
import {
  defer,
  eventually,
  failureOf,
  isAlive,
  scopedSuite,
  signalGroup,
  start,
  temporaryFolder,
} from '../../support/scope.ts';

const test = scopedSuite('the hub and its supervisor');

const restarted = (instance, pid) =>
  eventually(async () => (await instance.json(['status'])).find((status) => status.pid !== pid));

test('a killed hub comes back with its history and hotkeys', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const instance = createInstance(desktop.env);
  const hub = await instance.serve();
  await desktop.copy('first');
  await hub.source();
  await desktop.copy('second');
  process.kill(hub.pid, 'SIGKILL');
  await restarted(instance, hub.pid);
  await instance.json(['source']);
  assert.equal(
    (await instance.json(['search', ''])).map(({ title }) => title),
    ['second', 'first'],
  );
  await desktop.press('ctrl+shift+s');
  await eventually(() => instance.savedFiles().length === 1);
});

test('while the X server is gone the hub fails its health, and then takes up its clipboard and keys again', async () => {
  // A display number far from those in use, so that no other test's server takes it in between.
  const options = { windowManager: false, display: 2000 + (process.pid % 2000) };
  const first = await startDesktop(options);
  const instance = createInstance(first.env);
  const hub = await instance.serve();
  const owner = await createOwner(first);
  await owner.offer({ UTF8_STRING: 'never' });
  await eventually(() => owner.requested.includes('UTF8_STRING'));
  first.server.kill();
  await first.server.exited;
  await eventually(() => hub.state().problems.join().includes('was lost'));
  assert.is((await instance.cli(['status'])).status, 1);
  assert.is((await instance.json(['save', '-'], { input: 'still works' })).length, 1);

  const second = await startDesktop(options);
  await eventually(() => hub.state().problems.length === 0);
  assert.is((await instance.json(['status']))[0].pid, hub.pid);
  await second.copy('after the restart');
  await second.press('ctrl+shift+s');
  await eventually(async () => (await hub.search('after the restart'))[0].kind === 'saved');

  // A new login has another display, which the hub learns from the command.
  const third = await startDesktop({ windowManager: false });
  second.server.kill();
  await eventually(() => hub.state().problems.length > 0);
  await hub.call('config.set', { key: 'window.mode', value: 'address' });
  await instance.json([], { env: third.env });
  await third.copy('in the new session');
  await eventually(async () => (await hub.search('new session')).length === 1);
});

test('a second hub is refused, but one started during a shutdown waits its turn', async () => {
  const instance = createInstance();
  let hub = await instance.serve();
  const second = await instance.cli(['serve']);
  assert.is(second.status, 1);
  assert.match(second.stderr, 'already running');
  for (const signal of ['SIGTERM', 'SIGKILL', 'SIGINT']) {
    signalGroup(hub.supervisor.pid, signal);
    const supervisor = start(process.execPath, [bin, 'serve'], { env: instance.env });
    hub = { supervisor, pid: (await restarted(instance, hub.pid)).pid };
  }
  await instance.json(['--action', 'exit-smrthub']);
  assert.equal(await hub.supervisor.exited, [0, null]);
  assert.not.ok(isAlive(hub.pid));
});

test('the hub does not outlive its supervisor', async () => {
  const hub = await createInstance().serve(['serve', '--log-level', 'debug']);
  assert.is((await hub.call('config.get', { key: 'log.level' })).origin, 'flag');
  hub.supervisor.kill('SIGKILL');
  await eventually(() => !isAlive(hub.pid));
});

test('a hub whose supervisor was killed makes way for the next at once', async () => {
  const instance = createInstance();
  const hub = await instance.serve();
  hub.supervisor.kill('SIGKILL');
  await hub.supervisor.exited;
  const next = start(process.execPath, [bin, 'serve'], { env: instance.env });
  await restarted(instance, hub.pid);
  assert.is(next.exitCode, null);
});

test('flags and the environment reach a restarted hub unchanged', async () => {
  const instance = createInstance({ SMRTHUB_HISTORY_DAYS: '41' });
  const first = await instance.serve(['serve', '--set', `privacy.excludedApps=["it's $HOME"]`]);
  process.kill(first.pid, 'SIGKILL');
  await restarted(instance, first.pid);
  const hub = await instance.connect();
  assert.equal((await hub.call('config.get', { key: 'privacy.excludedApps' })).value, ["it's $HOME"]);
  assert.is((await hub.call('config.get', { key: 'history.days' })).value, 41);
  first.supervisor.kill('SIGTERM');
  assert.equal(await first.supervisor.exited, [0, null]);
  assert.not.ok(isAlive(hub.pid));
});

test('a burst of copies that ends in a quit is kept whole', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const instance = createInstance(desktop.env);
  const hub = await instance.serve();
  const owner = await createOwner(desktop);
  const texts = Array.from({ length: 30 }, (_, index) => `quick copy ${index}`);
  for (const text of texts) {
    owner.requested.length = 0;
    await owner.offer({ UTF8_STRING: text });
    while (!owner.requested.includes('UTF8_STRING')) await new Promise(setImmediate);
  }
  hub.supervisor.kill('SIGTERM');
  await hub.supervisor.exited;
  const kept = await instance.json(['search', 'quick', '--limit', '50']);
  assert.equal(kept.map(({ title }) => title).reverse(), texts);
});

test('the socket is private, also under a home too deep for one', async () => {
  for (const home of ['short', 'deep '.repeat(30)]) {
    const instance = createInstance({ SMRTHUB_HOME: join(temporaryFolder(), home) });
    await instance.serve();
    assert.equal(
      [statSync(instance.paths.socket).mode & 0o777, statSync(dirname(instance.paths.socket)).mode & 0o777],
      [0o600, 0o700],
    );
  }
});

test('malformed messages get errors and harm nothing', async () => {
  const instance = createInstance();
  const hub = await instance.serve();
  assert.is((await failureOf(hub.call('constructor', {}))).code, 'unknown_method');
  assert.match((await failureOf(hub.call('entry.search', { query: 1 }))).message, 'query');
  assert.is((await failureOf(hub.call('entry.forget', { id: 'x' }))).code, 'bad_request');

  const socket = connect(instance.paths.socket).on('error', () => {});
  defer(() => socket.destroy());
  let received = '';
  socket.on('data', (chunk) => {
    received += chunk;
  });
  socket.write('not json\nnull\n{"v":2,"type":"call","id":"a","method":"hub.status"}\n');
  await eventually(() => received.split('\n').length === 4);
  assert.equal(
    jsonLines(received).map(({ error }) => error.code),
    ['bad_request', 'bad_request', 'unsupported_version'],
  );
  socket.write('x'.repeat(2_000_000));
  await eventually(() => received.includes('too_large'));
  assert.is((await hub.call('hub.status', {})).pid, hub.pid);
});

test.run();
