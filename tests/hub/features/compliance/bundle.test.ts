import { createHash, randomUUID } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import * as assert from 'uvu/assert';
import { methods } from '#core/protocol/methods.ts';
import { filterOf } from '#core/support/options.ts';
import { buildBundle } from '../../../../extensions/hub/features/compliance/bundles/build.ts';
import { verifyExport } from '../../../../extensions/hub/features/compliance/bundles/verify-export.ts';
import { bin, createInstance, jsonLines } from '../../../support/instance.ts';
import { eventually, failureOf, run, scopedSuite, start, temporaryFolder } from '../../../support/scope.ts';
import { sensitiveSamples } from './sensitive-samples.ts';
import { append, readJson, servedInstance, unpack } from './support.ts';

const test = scopedSuite('support bundles');
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const hoursAgo = (hours) => new Date(Date.now() - hours * 3_600_000).toISOString();
const line = (fields) =>
  `${JSON.stringify({ time: hoursAgo(0.1), level: 'info', component: 'hub', event: 'test.line', ...fields })}\n`;
const manyLines = (count) =>
  Array.from({ length: count }, (_, number) => line({ number, correlationId: randomUUID() })).join('');
const shared = await servedInstance();

test('a bundle has the documented layout, and its manifest the hash of every file', async () => {
  const { json, call, work } = shared;
  await call('retention.verify', {});
  const [{ path, sha256: stated }] = await json(['bundle', '--out', 'out']);
  assert.match(basename(path), /^smrthub-support-\d{8}-\d{6}\.zip$/);
  assert.equal(readdirSync(join(work, 'out')), [basename(path)]);
  assert.is(sha256(readFileSync(path)), stated);
  const files = unpack(path);
  const retention = [
    'retention-policy.json',
    'legal-holds.json',
    'retention-verification.json',
    'retention-verification.sig',
    'retention-health.json',
    'providers/local.ndjson',
  ];
  const system = [
    'system-info.json',
    'storage-guard.json',
    'storage-guard.sig',
    'storage-guard-verification.json',
    ...retention.map((name) => `retention/${name}`),
  ];
  for (const name of [
    'review/report.html',
    'review/legal-report.html',
    'review/compliance-report.html',
    'logs/hub/hub-log.json',
    'config/config-snapshot.json',
    ...system.map((name) => `system-info/${name}`),
  ])
    assert.ok(files[name], name);
  const manifest = JSON.parse(files['manifest.json']);
  assert.is(manifest.manifestVersion, '1.1');
  assert.is(manifest.files.length, Object.keys(files).length - 6);
  for (const { path, sha256: hash, bytes } of manifest.files)
    assert.equal([sha256(files[path]), files[path].length], [hash, bytes]);
  assert.match(String(files['manifest.sig']), sha256(files['manifest.json']));
  assert.is(manifest.retentionEvidence.signatureVerified, true);
  assert.is(
    manifest.retentionEvidence.policySha256,
    sha256(files['system-info/retention/retention-policy.json']),
  );
  assert.is(JSON.parse(files['system-info/storage-guard-verification.json']).copyIsVerbatim, true);
});

test('nothing planted in any input reaches the ZIP, and versions, times and ids do', async () => {
  const variableKey = 'a key with no telling shape';
  const { call, save, evidencePaths, paths, work, file } = await servedInstance({
    MY_GATEWAY_KEY: variableKey,
  });
  const clip = 'the walrus signs the lease on Thursday';
  const { id } = await save(clip, {
    title: 'Walrus lease notes',
    url: 'https://intranet.example.org/walrus',
  });
  await call('guard.snapshot', {});
  await call('guard.keys', {});
  await save('hub log');
  append(paths.config('hub', 'bridge-token'), `smrthub_${'b'.repeat(43)}\n`);
  const keys = [
    variableKey,
    readJson(evidencePaths.secrets).primary.secret,
    readFileSync(evidencePaths.signingKey, 'utf8').split('\n')[1],
    `smrthub_${'b'.repeat(43)}`,
  ];
  const items = [
    ...Object.values(sensitiveSamples).flatMap((kind) => fc.sample(kind, { seed: 7, numRuns: 3 })),
    ...[clip, ...keys].map((secret) => ({ text: secret, secret })),
    { text: 'text="never in the archive"', secret: 'never in the archive' },
  ];
  const all = items.map(({ text }) => text).join(' ; ');
  const [time, correlationId] = [hoursAgo(1), randomUUID()];
  const needed = `version 4.17.21 at ${time} for ${correlationId}`;
  append(
    join(paths.logs('hub'), 'hub-log.json'),
    `${line({ message: `${needed} ${all}`, level: 'error', event: all })}{"torn": "${all}\n`,
  );
  append(join(paths.logs('hub'), 'hub-log.txt'), `${time} ERROR test.line ${needed} ${all}\n`);
  append(join(paths.logs('cli'), 'windows.log'), Buffer.from(`\ufeff${needed} ${all}\r\n`, 'utf16le'));
  append(join(paths.logs('cli'), 'zqname@example.org notes.txt'), 'x\n');
  append(join(paths.logs('cli'), 'legacy.log'), Buffer.from('déjà écrit à zqnameé@example.org\r', 'latin1'));
  append(
    join(paths.logs('cli'), 'odd.json'),
    `{"time":1e20,"level":"error","event":{"toString":0}}\n${'['.repeat(9000)}${']'.repeat(9000)}\n${'walrus '.repeat(400_000)}\n{"after":1}`,
  );
  append(join(paths.encounterLog, 'encounter-log-20260101.ndjson'), line({ note: all }));
  append(
    join(evidencePaths.diagnostics, 'hub', 'crash-1.json'),
    JSON.stringify({ error: { message: all }, logTail: [needed] }, null, 2),
  );
  append(
    join(evidencePaths.diagnostics, 'hub', 'core.dmp'),
    Buffer.concat([Buffer.alloc(2000, 1), Buffer.from(all)]),
  );
  symlinkSync(file('private.txt', 'behind a link'), join(evidencePaths.diagnostics, 'hub', 'link.txt'));
  for (const path of [join(evidencePaths.providerLogs, 'smb.ndjson'), evidencePaths.tombstones])
    append(path, line({ notes: [all] }));
  await call('retention.placeHold', {
    name: items[0].text,
    reason: all.slice(0, all.lastIndexOf(' ; ', 1000)),
  });
  await call('retention.addPolicy', { name: items[3].text, days: 30 });
  await call('space.create', { name: items[1].text, root: join(work, 'zqspace') });
  await call('config.set', { key: 'privacy.excludedPatterns', value: ['project nightjar'] });
  await call('config.set', { key: 'retention.environmentName', value: all });
  await call('retention.verify', {});

  const { path, redactions, errors } = await call('support.bundle', { htmlLog: true });
  const files = unpack(path);
  const secrets = [
    ...items.map(({ secret }) => secret),
    'walrus',
    'Walrus',
    'nightjar',
    'behind a link',
    'zqname',
    work,
  ];
  for (const [name, bytes] of Object.entries(files)) {
    for (const secret of secrets)
      assert.not.ok(`${name} ${bytes}`.includes(secret), `${secret} is in ${name}`);
    if (/(?:(?:log|odd)\.json|\.ndjson)$/.test(name)) jsonLines(String(bytes));
    else if (name.endsWith('.json')) JSON.parse(bytes);
  }
  for (const name of [
    'logs/hub/hub-log.json',
    'logs/hub/hub-log.txt',
    'logs/cli/windows.log',
    'diagnostics/hub/crash-1.json',
  ])
    assert.match(String(files[name]), needed);
  assert.match(String(files['logs/hub/hub-log.txt']), `id=${id}`);
  assert.match(String(files['logs/cli/odd.json']), /more than 1 MiB was left out.\]"}\n{"after":1}\n$/);
  assert.match(String(files['logs/cli/legacy.log']), 'déjà écrit à [redacted-pii]');
  for (const [kind, count] of Object.entries(redactions)) assert.ok(count > 0, kind);
  assert.match(errors.join(), 'core.dmp: It is not text');

  const raw = Object.entries(
    unpack((await call('support.bundle', { redact: 'paths', rawPreview: true })).path),
  );
  const textOf = (start) =>
    raw.flatMap(([name, bytes]) => (name.startsWith(start) ? String(bytes) : [])).join();
  assert.match(textOf('logs/'), items[0].secret);
  assert.not.match(textOf('logs/'), items[9].secret);
  assert.match(textOf('raw-preview/'), items[9].secret);
  for (const secret of [clip, ...keys]) assert.not.match(textOf(''), secret);
});

test('categories, time windows, severities, modules and reports choose what is in it', async () => {
  const { call, paths, cli } = shared;
  const lines = [
    [100, 'error'],
    [30, 'warn'],
    [2, 'info'],
    [1, 'error'],
  ];
  for (const [hours, level] of lines) {
    append(
      join(paths.logs('hub-window'), 'hub-window-log.json'),
      line({ time: hoursAgo(hours), level, hours }),
    );
    append(
      join(paths.logs('hub-window'), 'hub-window-log.txt'),
      `${hoursAgo(hours)} ${level.toUpperCase()} test.line\n    at frame-${hours}\n`,
    );
  }
  for (const [options, expected] of [
    [{ hours: 24 }, [2, 1]],
    [{ since: hoursAgo(101), until: hoursAgo(3) }, [100, 30]],
    [{ since: hoursAgo(200), days: 2, severities: 'Warning, Error' }, [30, 1]],
  ]) {
    const files = unpack(
      (
        await call('support.bundle', {
          ...options,
          categories: 'logs',
          modules: 'hub-window',
          reports: 'legal',
        })
      ).path,
    );
    assert.equal(
      Object.keys(files).filter((name) => name.includes('/')),
      [
        'logs/hub-window/hub-window-log.json',
        'logs/hub-window/hub-window-log.txt',
        'review/legal-report.html',
      ],
    );
    assert.equal(
      jsonLines(String(files['logs/hub-window/hub-window-log.json'])).map(({ hours }) => hours),
      expected,
    );
    assert.equal(
      String(files['logs/hub-window/hub-window-log.txt'])
        .match(/(?<=frame-)\d+/g)
        .map(Number),
      expected,
    );
  }
  for (const [options, message] of [
    [{ categories: 'log' }, 'must be some of logs'],
    [{ redact: '' }, 'is empty'],
    [{ modules: 'hubb' }, 'no such module'],
    [{ since: '2026-02-30' }, 'must be a date'],
    [{ since: '2026-02-02', until: '2026-02-01' }, 'ends before it starts'],
    [{ prefix: '../up' }, 'prefix'],
    [{ hours: 'many' }, 'hours'],
  ])
    assert.match((await failureOf(call('support.bundle', options))).message, message);
  assert.is((await cli(['bundle', '--severities', 'loud'])).status, 2);
});

test('the size cap keeps the newest lines and says what it left out', async () => {
  const { call, paths } = shared;
  append(join(paths.logs('smrt-space'), 'smrt-space-log.json'), manyLines(20_000));
  const { path, errors } = await call('support.bundle', { maxMegabytes: 0.2 });
  assert.ok(
    statSync(path).size <= 0.2 * 1024 * 1024 && statSync(path).size > 0.1 * 1024 * 1024,
    String(statSync(path).size),
  );
  const numbers = jsonLines(String(unpack(path)['logs/smrt-space/smrt-space-log.json'])).map(
    ({ number }) => number,
  );
  assert.is(numbers.at(-1), 19_999);
  assert.match(errors.join(), `Its oldest ${numbers[0]} lines were left out`);
});

test('the same input gives the same bytes, unless times are kept', async () => {
  const build = async (given) => {
    const options = methods['support.bundle'].params.parse({
      categories: 'logs',
      modules: 'hub-window,hub',
      ...given,
    });
    const order = {
      staging: temporaryFolder(),
      kind: 'support',
      options,
      filter: filterOf(options, now),
      generatedUtc: new Date(now).toISOString(),
      texts: {},
      errors: [],
    };
    return buildBundle(order, { paths: shared.paths, progress() {} });
  };
  const now = Date.now() - 1000;
  const [first, second, timed] = [await build(), await build(), await build({ deterministic: false })];
  assert.is(first.sha256, second.sha256);
  const names = Object.keys(unpack(first.file));
  assert.equal(names, names.toSorted());
  const dates = async ({ file }) =>
    new Set((await run('unzip', ['-Z', '-T', file])).stdout.match(/ \d{8}\.\d{6} /g));
  assert.equal([...(await dates(first))], [' 19800101.000000 ']);
  assert.not.ok((await dates(timed)).has(' 19800101.000000 '));
  assert.is((await shared.cli(['verify', timed.file])).status, 0);
});

test('progress is reported, and a cancelled bundle leaves nothing behind', async () => {
  const { call, paths, work, env, hub } = await servedInstance();
  append(join(paths.logs('cli'), 'cli-log.1.json'), manyLines(1000).repeat(400));
  const out = join(work, 'new', 'folder');
  const controller = new AbortController();
  const onProgress = ({ done, total }) => done > 0 && done < total && controller.abort();
  assert.is(
    (await failureOf(call('support.bundle', { out }, { signal: controller.signal, onProgress }))).code,
    'cancelled',
  );
  assert.not.ok(existsSync(join(work, 'new')));

  mkdirSync(out, { recursive: true });
  const isStaging = () => readdirSync(out, { recursive: true }).length > 1;
  const command = start(process.execPath, [bin, 'bundle', '--out', out], { env });
  await eventually(isStaging);
  command.kill('SIGINT');
  assert.equal([(await command.exited)[0], readdirSync(out)], [130, []]);

  call('support.bundle', { out }).catch(() => {});
  await eventually(isStaging);
  process.kill(hub.pid, 'SIGKILL');
  await eventually(() => readdirSync(out).length === 0);
});

test('a password encrypts it as other programs expect', async () => {
  const { json, cli, work } = shared;
  const [{ path }] = await json(['bundle', '--password-file', '-'], { input: 'correct horse\n' });
  assert.not.ok((await run('unzip', ['-Z', path])).stdout.includes('defN'));
  const extract = (password) =>
    run('bsdtar', ['-xf', path, '--passphrase', password, '-C', join(work, 'plain')]);
  mkdirSync(join(work, 'plain'));
  assert.is((await extract('correct horse')).status, 0);
  await json(['verify', 'plain']);
  await json(['verify', path, '--password-file', '-'], { input: 'correct horse' });
  assert.match(
    (await cli(['verify', path, '--password-file', '-'], { input: 'wrong' })).stderr,
    'password is not that of',
  );
  assert.match((await cli(['verify', path])).stderr, 'is encrypted');
});

test('the compliance report comes with its hash and a summary', async () => {
  const { json, work } = shared;
  const [{ path, hashPath, summaryPath }] = await json(['compliance-report', '--out', 'audit']);
  assert.is((await run('sha256sum', ['-c', hashPath], { cwd: join(work, 'audit') })).status, 0);
  const [summary, files] = [readJson(summaryPath), unpack(path)];
  assert.match(summaryPath, /smrthub-compliance-[\d-]+\.compliance\.json$/);
  assert.equal(
    [summary.bundleSha256, summary.manifestSha256],
    [sha256(readFileSync(path)), sha256(files['manifest.json'])],
  );
  assert.is(
    Math.round((Date.parse(summary.logWindow.endUtc) - Date.parse(summary.logWindow.startUtc)) / 3_600_000),
    168,
  );
  assert.equal([summary.aclDriftCount, summary.retention.signatureVerified], [0, true]);
  assert.is(
    summary.retentionConfigHash,
    JSON.parse(files['system-info/storage-guard.json']).retentionConfigHash,
  );
  const modules = new Set(summary.artifacts.flatMap(({ path }) => /^logs\/([^/]+)/.exec(path)?.[1] ?? []));
  assert.equal([...modules], ['retention-verifier', 'storage-guard-service']);
  assert.equal((await verifyExport(path)).differences, []);
  writeFileSync(summaryPath, JSON.stringify({ ...summary, aclDriftCount: 7 }));
  assert.match(
    (await verifyExport(path)).differences.join(),
    /json differs from the bundle in aclDriftCount\.$/,
  );
});

test('a hub that cannot open leaves a crash record, and a bundle can still be made', async () => {
  const { json, cli, paths } = createInstance();
  append(join(paths.archive, '..', 'placeholder'), '');
  writeFileSync(paths.archive, 'a file where the folder should be');
  assert.is((await cli(['serve'])).status, 1);
  const files = unpack((await json(['bundle']))[0].path);
  assert.match(String(files['review/report.html']), 'A file is in the way of a folder');
  assert.ok(Object.keys(files).some((name) => name.startsWith('diagnostics/hub/crash-')));
});

test('an uncaught error and a kill each leave a crash record, and a bundle if that is asked for', async () => {
  const trap = join(temporaryFolder(), 'trap.cjs');
  writeFileSync(trap, "process.on('SIGUSR2', () => { throw new RangeError('quotes the clip'); });");
  const { hub, evidencePaths, connect, home } = await servedInstance({
    NODE_OPTIONS: `--require ${trap}`,
    SMRTHUB_SUPPORT_BUNDLE_ON_CRASH: 'true',
  });
  const records = () =>
    readdirSync(join(evidencePaths.diagnostics, 'hub')).map((name) =>
      readJson(evidencePaths.diagnostics, 'hub', name),
    );
  process.kill(hub.pid, 'SIGUSR2');
  const [crash] = await eventually(() => records().length === 1 && records());
  assert.equal([crash.error.error, crash.environment.nodeVersion], ['RangeError', process.versions.node]);
  assert.match(crash.logTail.join('\n'), /hub\.ready.*hub\.crashed/s);
  assert.not.match(JSON.stringify(crash), 'quotes the clip');
  await eventually(() =>
    readdirSync(join(home, 'SmrtHub-Bundles')).some((name) => name.startsWith('smrthub-crash-')),
  );
  process.kill((await connect()).pid, 'SIGKILL');
  await eventually(() => records().length === 2);
  assert.is(records()[1].error.exit, 'SIGKILL');
});

test('evidence passes the size cap, and a redacted copy of the holds is declared', async () => {
  const { call, evidencePaths } = await servedInstance();
  await call('retention.placeHold', { name: 'Case', source: 'example.org' });
  await call('retention.verify', {});
  append(evidencePaths.tombstones, '{"id":"0123456789abcdef"}\n');
  const files = unpack((await call('support.bundle', { maxMegabytes: 0.015 })).path);
  for (const name of ['tombstones.ndjson', 'providers/local.ndjson'])
    assert.ok(files[`system-info/retention/${name}`], name);
  assert.equal(JSON.parse(files['manifest.json']).retentionEvidence.copyIsVerbatim, {
    policies: true,
    holds: false,
  });
  const report = String(files['review/compliance-report.html']);
  assert.match(report, 'legal-holds.json, so that copy has another hash');
  assert.not.match(report, 'retention-policy.json, so that copy');
});

test.run();
