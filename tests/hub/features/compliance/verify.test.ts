import {
  appendFileSync,
  copyFileSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { zipSync } from 'fflate';
import * as assert from 'uvu/assert';
import { changesIn, contentsOf } from '../../../../extensions/hub/base/fs/folder-contents.ts';
import { packageRoot } from '../../../../extensions/hub/base/installation.ts';
import { logFile } from '../../../../extensions/hub/base/logs/logger.ts';
import { verifyExport } from '../../../../extensions/hub/features/compliance/bundles/verify-export.ts';
import { stage, writeZip } from '../../../../extensions/hub/features/compliance/bundles/zip/writer.ts';
import { createInstance } from '../../../support/instance.ts';
import { need } from '../../../support/needs.ts';
import { failureOf, filesUnder, run, scopedSuite, temporaryFolder } from '../../../support/scope.ts';
import { servedInstance, unpack } from './support.ts';

const test = scopedSuite('verification');
const sender = await servedInstance();
const { path: bundle } = await sender.call('support.bundle', {});
const key = sender.file('smrthub.pem', (await sender.cli(['guard', 'public-key'])).stdout);
const log = 'logs/hub/hub-log.txt';

function repacked(change) {
  const files = unpack(bundle);
  const path = join(temporaryFolder(), 'bundle.zip');
  writeFileSync(path, zipSync(change(files) ?? files));
  return path;
}

function check(path) {
  const page = readFileSync(join(packageRoot, 'docs/evidence.md'), 'utf8');
  const [, commands] = /```sh\r?\n(unzip .*?)```/s.exec(page);
  const cwd = temporaryFolder();
  copyFileSync(path, join(cwd, 'bundle.zip'));
  copyFileSync(key, join(cwd, 'smrthub.pem'));
  return run('sh', ['-ec', commands], { cwd });
}

test('a changed, missing, added or reordered item of a bundle fails by name', async () => {
  for (const [change, expected] of [
    [() => {}, []],
    [(files) => void files[log].fill('X', 0, 1), [`${log} was changed.`]],
    [(files) => ({ ...files, [log]: Buffer.alloc(5_000_000) }), [`${log} was changed.`]],
    [({ [log]: _, ...rest }) => rest, [`${log} is missing.`]],
    [(files) => ({ ...files, 'logs/extra.txt': Buffer.from('x') }), ['logs/extra.txt was added.']],
    [({ [log]: moved, ...rest }) => ({ ...rest, [log]: moved }), [`${log} is out of order.`]],
    [({ 'manifest.ed25519': _, ...rest }) => rest, ['manifest.ed25519 is missing.']],
    [({ 'manifest.json': _, ...rest }) => rest, ['manifest.json is missing.']],
  ])
    assert.equal((await verifyExport(repacked(change))).differences, expected);

  const edited = repacked((files) => ({
    ...files,
    'manifest.json': Buffer.from(String(files['manifest.json']).replace('support', 'suppose')),
  }));
  const { status, stdout } = await sender.cli(['verify', edited]);
  assert.is(status, 1);
  assert.match(stdout, 'manifest.json was changed');
});

test('a file that is no whole bundle is refused, and bytes added to one are noticed', async () => {
  const bytes = readFileSync(bundle);
  for (const content of ['', 'plain text', bytes.subarray(0, 3000), bytes.subarray(3000)])
    assert.is((await failureOf(verifyExport(sender.file('bad.zip', content)))).code, 'damaged');
  assert.match(
    (
      await verifyExport(sender.file('long.zip', Buffer.concat([bytes, Buffer.from('more')])))
    ).differences.join(),
    'added bytes',
  );
  assert.equal(
    (await verifyExport(sender.file('flipped.zip', Buffer.from(bytes).fill(0, 60, 70)))).differences.length >
      0,
    true,
  );
  sender.file('beside.zip.sha256', `${'0'.repeat(64)}  beside.zip\n`);
  assert.equal((await verifyExport(sender.file('beside.zip', bytes))).differences, [
    'beside.zip does not match the .sha256 beside it.',
  ]);
});

test('a ZIP that would unpack otherwise than it reads fails', async () => {
  const differences = async (path) => (await verifyExport(path)).differences.join();
  const withOptions = (options) => repacked((files) => ({ ...files, [log]: [files[log], options] }));
  assert.is(
    await differences(withOptions({ os: 3, attrs: 0o120777 << 16 })),
    `${log} was changed into a link.`,
  );
  const unicodePathField = 0x7075;
  const renamed = withOptions({ extra: { [unicodePathField]: Buffer.from('\x01....logs/other.txt') } });
  assert.is(await differences(renamed), `${log} is described in two ways inside the ZIP.`);

  const bytes = readFileSync(bundle);
  const end = bytes.length - 22;
  const fewer = Buffer.from(bytes).fill(bytes[end + 10] - 1, end + 10, end + 11);
  assert.match(await differences(sender.file('fewer.zip', fewer)), 'count of its files');

  const staging = temporaryFolder();
  const entries = [];
  for (const [name, content] of Object.entries(unpack(bundle)))
    entries.push(await stage(staging, name, [content]));
  const carrier = entries.find(({ path }) => path === log);
  appendFileSync(carrier.file, 'PK\x03\x04');
  carrier.packedBytes += 4;
  await writeZip(join(staging, 'carrier.zip'), entries);
  assert.is(await differences(join(staging, 'carrier.zip')), `${log} was changed.`);
});

test('plain and encrypted bundles made by version 0.1.0 verify', async () => {
  for (const [name, password] of [['bundle-0.1.0.zip'], ['bundle-0.1.0-encrypted.zip', 'correct horse']]) {
    const path = join(packageRoot, 'tests/fixtures', name);
    const { files, signer, differences } = await verifyExport(path, undefined, password);
    assert.equal([files, differences], [1, []]);
    assert.match(signer, /^[\da-f]{64}$/);
  }
});

test('an encrypted entry whose local header names another method fails', async () => {
  const bytes = readFileSync(join(packageRoot, 'tests/fixtures/bundle-0.1.0-encrypted.zip'));
  const methodAt = 8;
  const path = sender.file('method.zip', bytes.fill(0, methodAt, methodAt + 1));
  assert.equal((await verifyExport(path, undefined, 'correct horse')).differences, [
    'SHA256SUMS is described in two ways inside the ZIP.',
  ]);
});

test('an auditor needs only the public key, which no other signer passes', async () => {
  const auditor = createInstance();
  assert.is((await auditor.json(['verify', bundle]))[0].trusted, false);
  assert.is((await auditor.json(['verify', bundle, '--key', key]))[0].trusted, true);
  const [{ path: forged }] = await auditor.json(['bundle', '--categories', 'config']);
  const { path: unsigned } = await sender.call('support.bundle', { sign: false });
  for (const [path, expected] of [
    [forged, 'not signed by the given key'],
    [unsigned, 'is not signed'],
  ]) {
    const { status, stdout } = await auditor.cli(['verify', path, '--key', key]);
    assert.is(status, 1);
    assert.match(stdout, expected);
  }
});

test("the documentation's check with openssl and sha256sum passes a bundle, and fails a tampered one", async () => {
  need('openssl', 'unzip');
  const { status, stdout, stderr } = await check(bundle);
  assert.is(status, 0, stderr);
  assert.match(stdout, 'Signature Verified Successfully');
  assert.match(stdout, `${log}: OK`);
  for (const [change, expected] of [
    [(files) => void files[log].fill('X', 0, 1), `${log}: FAILED`],
    [({ [log]: _, ...rest }) => rest, `${log}: FAILED`],
    [(files) => ({ ...files, 'extra.txt': Buffer.from('x') }), 'extra.txt'],
    [(files) => ({ ...files, 'certificate.pem': Buffer.from('x') }), 'certificate.pem'],
    [(files) => void files.SHA256SUMS.fill('g', 0, 1), 'Signature Verification Failure'],
  ]) {
    const failed = await check(repacked(change));
    assert.is.not(failed.status, 0);
    assert.match(failed.stdout, expected);
  }
});

test('a certificate, given by its thumbprint, signs the manifest too', async () => {
  const [{ clientThumbprint }] = await sender.json(['guard', 'certificates']);
  const [{ path }] = await sender.json(['bundle', '--certificate', clientThumbprint]);
  const { status, stdout } = await check(path);
  assert.is(status, 0, stdout);
  assert.match(stdout, 'Verified OK');
  assert.equal((await verifyExport(path)).differences, []);
  assert.not.match(Object.values(unpack(path)).join(), 'PRIVATE KEY');
});

test('a changed, missing or added saved file fails by name, until reindex accepts it', async () => {
  const { save, cli, call, space, file } = await servedInstance();
  const [changed, missing] = [
    await save('first words'),
    await save('second words'),
    await save('third words'),
  ];
  await call('entry.forget', { id: (await save('forgotten words')).id, confirm: true });
  for (const name of ['edited', 'deep/removed', 'deep/kept']) file(`album/${name}`, name);
  const {
    id,
    files: [album],
  } = await call('save.file', { path: dirname(file('album/also kept', '')) });
  writeFileSync(join(album, 'edited'), 'EDITED');
  renameSync(join(album, 'deep/removed'), join(album, '__proto__'));
  for (const folder of [album, space]) writeFileSync(join(folder, 'Thumbs.db'), '');
  writeFileSync(changed.files[0], 'FIRST words');
  rmSync(missing.files[0]);
  writeFileSync(join(space, 'dropped.txt'), 'from elsewhere');
  const { status, stdout, stderr } = await cli(['verify']);
  assert.is(status, 1);
  assert.equal(stdout.trim().split('\n'), [
    `${changed.files[0]} was changed (save ${changed.id}).`,
    `${missing.files[0]} is missing (save ${missing.id}).`,
    `${join(album, 'deep/removed')} is missing (save ${id}).`,
    `${join(album, 'edited')} was changed (save ${id}).`,
    `${join(album, '__proto__')} was added (save ${id}).`,
  ]);
  assert.match(stderr, 'smrthub reindex');
  assert.match((await call('support.verify', { strict: true })).differences.at(-1), 'dropped.txt was added');
  await cli(['reindex']);
  assert.equal((await call('support.verify', { strict: true })).differences, []);

  const moved = join(space, 'album');
  renameSync(album, moved);
  writeFileSync(join(moved, 'edited'), 'again');
  assert.is((await call('archive.reindex', {})).edited, 1);
  assert.equal((await call('support.verify', { strict: true })).differences, []);
});

test('a folder too large to list is checked as a whole', async () => {
  const folder = temporaryFolder();
  for (let name = 0; name <= 2000; name++) symlinkSync('nowhere', join(folder, String(name)));
  const contents = await contentsOf(folder);
  assert.is(contents.length, 1);
  assert.equal(await changesIn(folder, contents), []);
  rmSync(join(folder, '7'));
  assert.equal(await changesIn(folder, contents), [['.', 'changed']]);
});

test('a changed, missing, added or reordered line of the encounter log or a tombstone fails by name', async () => {
  const { save, call, paths, evidencePaths } = await servedInstance();
  const [one, two] = [await save('one', { url: 'https://brief.example/' }), await save('two')];
  const [log] = filesUnder(paths.encounterLog);
  // A full disk leaves a half-written line like this one.
  appendFileSync(log, '{"formatVersion":1,"at":"20');
  await call('retention.addPolicy', { source: 'brief.example', days: 0 });
  await call('retention.preview', {});
  await call('retention.enforce', { on: true });
  await call('retention.run', {});
  const differences = async () => (await call('support.verify', {})).differences;
  const [first, second, ...rest] = readFileSync(log, 'utf8').split('\n');
  const tombstone = readFileSync(evidencePaths.tombstones, 'utf8');
  const line = (position, { id }, fault) => `The line for record ${position} (save ${id}) ${fault}.`;

  for (const [lines, tombstones, expected] of [
    [[`\ufeff${first}\r`, second, ...rest], tombstone, []],
    [
      [second, first, ...rest],
      tombstone.replace(/"policyId":"/, '$&x') + JSON.stringify({ id: two.id }),
      [
        line(1, one, 'is out of order in the encounter log'),
        line(3, one, 'was changed in tombstones.ndjson'),
        'A line that names no record was added to tombstones.ndjson.',
      ],
    ],
    [
      [first.replace('"web"', '"app"'), second, second],
      '',
      [
        line(1, one, 'was changed in the encounter log'),
        line(2, two, 'was added a second time to the encounter log'),
        line(3, one, 'is missing from the encounter log'),
        line(3, one, 'is missing from tombstones.ndjson'),
      ],
    ],
  ]) {
    writeFileSync(log, lines.join('\n'));
    writeFileSync(evidencePaths.tombstones, tombstones);
    assert.equal(await differences(), expected);
  }
  await call('archive.reindex', {});
  assert.equal(await differences(), []);
  assert.match(readFileSync(logFile(paths, 'retention-verifier'), 'utf8'), 'ledger.changes.accepted lines=4');
});

test('a chain that was cut short or reordered fails, and a torn line of the encounter log does not', async () => {
  const { save, call, paths } = await servedInstance();
  const saves = [await save('one'), await save('two'), await save('three')];
  appendFileSync(join(paths.encounterLog, 'encounter-log-20000101.ndjson'), '{"formatVersion":1,"at":"20');
  assert.is((await call('retention.verify', {})).errorCount, 0);
  const database = new DatabaseSync(join(paths.archive, 'archive.db'), { timeout: 5000 });
  database.exec(`DROP TRIGGER recordsNeverGo; DROP TRIGGER recordsNeverChange;
    DELETE FROM records WHERE position = 3; DELETE FROM entries WHERE id = '${saves[2].id}';
    UPDATE entries SET space = 'Elsewhere' WHERE id = '${saves[0].id}'`);
  assert.equal((await call('support.verify', {})).differences, [
    `Save ${saves[0].id} differs from its record.`,
    `Record 3 (save ${saves[2].id}) is in the encounter log but missing from the archive.`,
    'Record 3 is not the one that retention-verification.json holds.',
  ]);
  database.exec("UPDATE records SET position = 3 WHERE position = 1; UPDATE entries SET files = 'x'");
  database.close();
  assert.match((await call('support.verify', {})).differences.join(), 'Record 2 does not follow');
});

test.run();
