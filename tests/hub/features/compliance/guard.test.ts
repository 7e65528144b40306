import { createHash, createHmac } from 'node:crypto';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readFileSync,
  renameSync,
  statfsSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import {
  thumbprintsOf,
  writeIdentity,
} from '../../../../extensions/hub/features/compliance/signing/certificates.ts';
import { createIdentity } from '../../../../extensions/hub/features/compliance/signing/self-signed.ts';
import { bin, createInstance } from '../../../support/instance.ts';
import { eventually, failureOf, run, scopedSuite, start } from '../../../support/scope.ts';
import { readJson, servedInstance, unpack } from './support.ts';

const test = scopedSuite('Storage Guard');
const hmacOf = (secret, content) =>
  createHmac('sha512', Buffer.from(secret, 'base64')).update(content).digest('hex');

test('a snapshot holds what the probes find, names no folder, and is signed', async () => {
  const { call, evidencePaths, space, work, file } = await servedInstance();
  mkdirSync(join(work, 'shared/.stfolder'), { recursive: true });
  await call('space.create', { name: 'Synced', root: join(work, 'shared/clips') });
  await call('space.create', { name: 'Unplugged', root: join(work, 'stick') });
  renameSync(join(work, 'stick'), join(work, 'elsewhere'));
  await call('retention.addPolicy', { days: 30 });
  copyFileSync('/bin/sleep', file('syncthing', ''));
  chmodSync(join(work, 'syncthing'), 0o700);
  start(join(work, 'syncthing'), ['60']);

  const {
    volumes: [first, synced, unplugged],
    retention,
    issues,
  } = (await call('guard.snapshot', {})).snapshot;
  const { blocks, bsize } = statfsSync(space);
  assert.equal(
    [first.totalBytes, first.sync.provider, first.forecast.trend],
    [blocks * bsize, 'none', 'unknown'],
  );
  assert.is(
    first.fileSystem,
    (await run('findmnt', ['-n', '-o', 'FSTYPE', '-T', space])).stdout.trim().split('\n').at(-1),
  );
  assert.equal(synced.sync, { provider: 'syncthing', running: true });
  assert.equal(
    [unplugged.freeBytes, unplugged.encryption.state, unplugged.permissions.state],
    [null, 'unknown', 'unknown'],
  );
  assert.ok(issues.some(({ code, spaceId }) => code === 'unreachable' && spaceId === unplugged.spaceId));
  assert.is(retention.policies[0].days, 30);

  const [content, { primary }] = [readFileSync(evidencePaths.snapshot), readJson(evidencePaths.secrets)];
  assert.not.match(String(content), work);
  const { sha512, hmac } = readJson(evidencePaths.snapshot.replace('.json', '.sig'));
  assert.equal(
    [sha512, hmac],
    [createHash('sha512').update(content).digest('hex'), hmacOf(primary.secret, content)],
  );
  assert.equal(
    [Buffer.from(primary.secret, 'base64').length, statSync(evidencePaths.secrets).mode & 0o777],
    [64, 0o600],
  );
});

test('changed permissions are drift until accepted, and low space stands in the window', async () => {
  const { call, space, hub } = await servedInstance({ SMRTHUB_GUARD_INTERVAL_SECONDS: '1' });
  await call('guard.snapshot', {});
  chmodSync(space, 0o777);
  const { snapshot } = await call('guard.snapshot', {});
  assert.equal([snapshot.aclDriftCount, snapshot.volumes[0].permissions.othersCanWrite], [1, true]);
  assert.is((await call('guard.accept', {})).snapshot.aclDriftCount, 0);
  const warns = () =>
    hub.state().problems.some((problem) => problem.startsWith('SmrtSpace: Its disk is low on space'));
  await call('config.set', { key: 'guard.lowSpacePercent', value: 100 });
  await eventually(warns);
  await call('config.set', { key: 'guard.lowSpacePercent', value: 0 });
  await call('config.set', { key: 'guard.lowSpaceBytes', value: 0 });
  await eventually(() => !warns());
});

test('a record stays valid through a rotation, until its secret is retired; a changed one is reported', async () => {
  const { call, json, cli, evidencePaths } = await servedInstance({ SMRTHUB_GUARD_ENABLED: 'false' });
  await call('retention.verify', {});
  const evidence = async () =>
    JSON.parse(unpack((await call('support.bundle', { categories: 'system-info' })).path)['manifest.json'])
      .retentionEvidence;
  const { primary: old } = await call('guard.keys', {});
  const staged = await call('guard.rotate', { stage: true });
  const [rotated] = await json(['guard', 'rotate']);
  assert.equal([staged.primary, rotated.primary, rotated.trusted], [old, staged.trusted[0], [old]]);
  assert.is((await call('guard.status', {})).signature.keyId, rotated.primary);
  assert.is((await evidence()).signatureVerified, true);
  assert.match((await failureOf(call('guard.retire', { keyId: rotated.primary }))).message, 'primary');
  await json(['guard', 'retire', old]);
  assert.match((await evidence()).signatureError, 'No trusted secret');

  writeFileSync(
    evidencePaths.snapshot,
    readFileSync(evidencePaths.snapshot, 'utf8').replace('"aclDriftCount": 0', '"aclDriftCount": 7'),
  );
  const { status, stdout } = await cli(['guard', 'status']);
  assert.equal(
    [status, stdout],
    [1, 'storage-guard.json is not valid. It was changed after it was signed.\n'],
  );
  assert.match(
    String(unpack((await call('support.bundle', {})).path)['review/compliance-report.html']),
    'Not valid. It was changed',
  );
});

test('curl gets the three endpoints only with an allowed certificate and a trusted secret', async () => {
  const { json, cli, env, work } = createInstance({ SMRTHUB_GUARD_INTERVAL_SECONDS: '86400' });
  assert.match((await cli(['guard', 'serve', '--port', '0'])).stderr, 'guard certificates');
  const [{ server, client, clientKey }] = await json(['guard', 'certificates']);
  const [{ header, secret }] = await json(['guard', 'header']);
  const serving = start(process.execPath, [bin, 'guard', 'serve', '--port', '0'], { env });
  const url = await eventually(() => /https:\S+/.exec(serving.output)?.[0]);
  const curl = async (path, ...options) => {
    const { stdout } = await run('curl', [
      '-s',
      '--noproxy',
      '*',
      '-4',
      '--cacert',
      server,
      '-w',
      '%{http_code}',
      ...options,
      url + path,
    ]);
    return { code: stdout.slice(-3), body: stdout.slice(0, -3) };
  };
  const [allowed, withSecret] = [
    ['--cert', client, '--key', clientKey],
    ['-H', `${header}: ${secret}`],
  ];

  const health = JSON.parse((await curl('/healthz', ...allowed, ...withSecret)).body);
  assert.equal(
    { ...health, lastIssuedAtUtc: '' },
    { status: 'healthy', lastIssuedAtUtc: '', consecutiveFailures: 0, lastError: null },
  );
  const { body: snapshot } = await curl('/v1/storage-guard/snapshot', ...allowed, ...withSecret);
  assert.is(
    JSON.parse((await curl('/v1/storage-guard/signature', ...allowed, ...withSecret)).body).hmac,
    hmacOf(secret, snapshot),
  );

  await json(['guard', 'certificates', '--renew']);
  assert.is((await curl('/healthz', ...allowed, ...withSecret)).code, '200');

  const other = async (name, now) => {
    const identity = await createIdentity('client', now);
    writeIdentity(join(work, `${name}.pem`), identity);
    return {
      options: ['--cert', join(work, `${name}.pem`), '--key', join(work, `${name}.key`)],
      sha1: thumbprintsOf(identity.certificate)[1],
    };
  };
  const [unlisted, expired] = [await other('stranger'), await other('expired', Date.parse('2020-01-01'))];
  for (const [code, path, ...options] of [
    ['000', '/healthz', ...withSecret],
    ['403', '/healthz', ...unlisted.options, ...withSecret],
    ['401', '/v1/storage-guard/snapshot', ...allowed],
    ['401', '/healthz', ...allowed, '-H', `${header}: wrong`],
    ['404', '/v1/other', ...allowed, ...withSecret],
    ['405', '/healthz', ...allowed, ...withSecret, '-X', 'POST'],
  ])
    assert.is((await curl(path, ...options)).code, code, options.join(' '));

  await json([
    'config',
    'set',
    'guard.allowedThumbprints',
    JSON.stringify([unlisted.sha1.toUpperCase(), expired.sha1]),
  ]);
  const codes = async () =>
    Promise.all(
      [unlisted.options, expired.options, allowed].map(
        async (options) => (await curl('/healthz', ...options, ...withSecret)).code,
      ),
    );
  assert.equal(await codes(), ['200', '403', '403']);
  const [{ trusted }] = await json(['guard', 'rotate']);
  assert.is((await codes())[0], '200');
  await json(['guard', 'retire', trusted[0]]);
  assert.is((await codes())[0], '401');
  serving.kill('SIGTERM');
  assert.is((await serving.exited)[0], 0);
});

test('for development, it makes its own certificate and asks clients for none', async () => {
  const { json, env, paths } = createInstance({
    SMRTHUB_GUARD_ALLOW_CERTIFICATE_FALLBACK: 'true',
    SMRTHUB_GUARD_ALLOW_CLIENT_BYPASS: 'true',
    SMRTHUB_GUARD_INTERVAL_SECONDS: '1',
  });
  const [{ header, secret }] = await json(['guard', 'header']);
  const serving = start(process.execPath, [bin, 'guard', 'serve', '--port', '0'], { env });
  const url = await eventually(() => /https:\S+/.exec(serving.output)?.[0]);
  const certificate = paths.config('storage-guard', 'certificates/server.pem');
  const health = async (...options) =>
    JSON.parse(
      (
        await run('curl', [
          '-s',
          '--noproxy',
          '*',
          '-4',
          '--cacert',
          certificate,
          ...options,
          `${url}/healthz`,
        ])
      ).stdout,
    );
  assert.match((await health()).error, header);
  const issued = async () => (await health('-H', `${header}: ${secret}`)).lastIssuedAtUtc;
  const first = await issued();
  await eventually(async () => (await issued()) > first);
});

test.run();
