import { appendFileSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { need } from '../../../support/needs.ts';
import { scopedSuite } from '../../../support/scope.ts';
import { readJson, servedInstance, unpack } from './support.ts';

const test = scopedSuite('signed statements');

async function report({ call }, method = 'support.compliance', params = {}) {
  const files = unpack((await call(method, params)).path);
  const page = String(files['review/compliance-report.html']);
  const [, intact] = /records intact\?.*?<b[^>]*>(\w+)/s.exec(page);
  return { page, intact, files, evidence: JSON.parse(files['manifest.json']).retentionEvidence };
}

test('a report says "intact" only of files that it has just found as they were saved', async () => {
  const instance = await servedInstance();
  const { call, save, evidencePaths } = instance;
  const [edited, deleted] = [await save('first words'), await save('second words')];
  const before = await report(instance);
  assert.is(before.intact, 'Yes');
  assert.match(before.page, 'the SHA-256 of 2 saved files');
  appendFileSync(edited.files[0], '!');

  const reused = await report(instance, 'support.bundle');
  assert.equal([reused.intact, reused.evidence.isCurrent], ['Unknown', false]);
  assert.match(reused.page, 'not checked for this report');

  await call('retention.addPolicy', { days: 9 });
  const policies = readFileSync(evidencePaths.policies);
  writeFileSync(evidencePaths.policies, '{');
  assert.is((await report(instance)).intact, 'Unknown');
  writeFileSync(evidencePaths.policies, policies);

  await call('config.set', { key: 'retention.providers', value: ['dropbox'] });
  const filtered = await report(instance);
  assert.equal([filtered.intact, filtered.evidence.providers], ['No', []]);

  rmSync(deleted.files[0]);
  await call('archive.reindex', {});
  const accepted = await report(instance);
  assert.is(accepted.intact, 'No');
  assert.equal(accepted.evidence.changedFiles, [
    { id: edited.id, change: 'edited', accepted: true },
    { id: deleted.id, change: 'missing', accepted: true },
  ]);
  assert.not.match(Object.values(accepted.files).join(), 'first words');
  const exported = await call('retention.export', {});
  assert.is(readJson(exported.path, 'changed-files.json').changedFiles[0].path, edited.files[0]);
  const { path } = await call('support.provenance', { id: edited.id });
  assert.is(readJson(path, 'provenance.json').save.files[0].state, 'changed');
});

test('a support bundle checks the files anew, and counts those of an offline space as not checked', async () => {
  const instance = await servedInstance({ SMRTHUB_RETENTION_VERIFIER_ENABLED: 'true' });
  await instance.save('words');
  assert.is((await report(instance, 'support.bundle')).intact, 'Yes');
  renameSync(instance.space, join(instance.work, 'away'));
  const { intact, evidence } = await report(instance, 'support.bundle');
  assert.equal([intact, evidence.totals.filesNotChecked, evidence.totals.filesMissing], ['Unknown', 1, 0]);
  assert.match((await instance.call('support.verify', {})).differences.join(), 'is offline, so 1 file');
});

test('no bundle has the name or reason of a hold, even with redaction off', async () => {
  const instance = await servedInstance();
  const { id } = await instance.call('retention.placeHold', { name: 'Zebulon', reason: 'The quarry affair' });
  const { files, page } = await report(instance, 'support.bundle', { rawPreview: true, redact: 'none' });
  assert.not.match(Object.values(files).join(), /Zebulon|quarry/);
  assert.match(page, id);
});

test('with Run deleted, commands and a second start still find the one hub', async () => {
  need('linux');
  const { paths, json, cli, hub } = await servedInstance();
  rmSync(paths.run, { recursive: true });
  const [second, [{ id }]] = await Promise.all([
    cli(['serve']),
    json(['save', '-'], { input: 'one writer' }),
  ]);
  assert.match(second.stderr, 'already running');
  assert.is((await json(['status']))[0].pid, hub.pid);
  assert.is((await hub.search('writer'))[0].id, id);
  assert.ok(existsSync(join(paths.run, 'instance.lock')));
});

test.run();
