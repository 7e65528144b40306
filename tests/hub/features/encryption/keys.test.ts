import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { startDesktop } from '../../../support/desktop.ts';
import { legibleFiles, turnOn } from '../../../support/encryption.ts';
import { createInstance } from '../../../support/instance.ts';
import { startKeyring } from '../../../support/keyring.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite("the archive's key");
const given = (passphrase) => ({ env: { SMRTHUB_PASSPHRASE: passphrase } });
const archiveOf = ({ paths }) => readFileSync(join(paths.archive, 'archive.db'));
const finds = async (instance, options) =>
  assert.is((await instance.json(['search', 'zebrafish'], options)).length, 1);

async function refused(instance, args, options, code, words) {
  const { status, stdout, stderr } = await instance.cli(['--json', ...args], options);
  const { error } = JSON.parse(stdout || stderr);
  assert.equal([status, error.code], [1, code]);
  assert.match(error.message, words);
}

async function withEntry(env) {
  const instance = createInstance(env);
  await instance.json(['import', '-'], { input: '{"text": "zebrafish"}' });
  return instance;
}

test('a wrong passphrase is refused by name and harms nothing, and a new one rewrites no archive', async () => {
  const instance = await withEntry();
  await refused(instance, ['encryption', 'on'], {}, 'no_keyring', 'SMRTHUB_PASSPHRASE');
  const key = await turnOn(instance, given('café'));
  assert.is((await instance.json(['encryption', 'on'], given('café')))[0].recoveryKey, undefined);
  const bytes = archiveOf(instance);
  await refused(instance, ['search', 'z'], {}, 'locked', 'SMRTHUB_PASSPHRASE');
  await refused(instance, ['search', 'z'], given('cafe'), 'wrong_passphrase', 'Wrong passphrase');
  await refused(
    instance,
    ['encryption', 'off'],
    given('0'.repeat(64)),
    'wrong_passphrase',
    'Wrong recovery key',
  );
  assert.equal(await instance.json(['encryption', 'status']), [
    { state: 'on', locked: true, keyFrom: 'passphrase', hasUnseenRecoveryKey: false },
  ]);
  assert.ok(archiveOf(instance).equals(bytes));

  await instance.json(['encryption', 'passphrase', '--passphrase-file', '-'], {
    ...given('café'.normalize('NFD')),
    input: 'zebrafish two\n',
  });
  // Opening the archive changes a few pages. Rewriting it would change them all.
  const [now, pages] = [archiveOf(instance), bytes.length / 4096];
  const changed = Array.from({ length: pages }).filter((_, page) =>
    bytes.compare(now, page * 4096, (page + 1) * 4096, page * 4096, (page + 1) * 4096),
  );
  assert.ok(changed.length < pages / 4, `${changed.length} of ${pages} pages changed`);
  await refused(instance, ['search', 'z'], given('café'), 'wrong_passphrase', 'Wrong passphrase');
  await finds(instance, given('zebrafish two'));
  assert.equal(legibleFiles(instance, new RegExp(`zebrafish|${key}`)), []);
});

test("a lost key file, or another archive's, is never taken for damage", async () => {
  const [instance, other] = [await withEntry(), createInstance()];
  const { keyFile, archive } = instance.paths;
  const key = await turnOn(instance, given('one'));
  await turnOn(other, given('two'));
  writeFileSync(keyFile, '{');
  await finds(instance, given('one'));
  writeFileSync(keyFile, readFileSync(other.paths.keyFile));
  await refused(instance, ['search', 'z'], given('two'), 'locked', 'encrypted with another key');
  for (const path of [keyFile, `${keyFile}.bak`]) rmSync(path);
  await refused(instance, ['search', 'z'], {}, 'locked', 'recovery key');
  await finds(instance, given(key.replaceAll('0', 'O')));
  assert.not.ok(readdirSync(archive).some((name) => name.startsWith('damaged')));
});

test('a locked hub keeps nothing, and is unlocked by a command', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const instance = await withEntry(desktop.env);
  await turnOn(instance, given('one'));
  const hub = await instance.serve();
  assert.is(hub.state().locked, true);
  assert.is((await instance.cli(['status'])).status, 1);
  await desktop.copy('zebrafish while locked');
  const copy = hub.call('clipboard.add', { fragments: [{ type: 'text', content: 'zebrafish' }] });
  assert.is((await failureOf(copy)).code, 'locked');
  await refused(instance, ['save', '-'], { input: 'zebrafish' }, 'locked', 'smrthub encryption unlock');
  await refused(instance, ['encryption', 'unlock'], given('two'), 'wrong_passphrase', 'Wrong passphrase');
  assert.equal([legibleFiles(instance, /zebrafish/), instance.savedFiles()], [[], []]);
  await instance.json(['bundle', '--out', instance.work]);

  await instance.json(['queue', 'list'], given('one'));
  await eventually(() => !hub.state().locked);
  await desktop.copy('read again');
  await eventually(async () => (await hub.search('read again')).length === 1);
  await finds(instance);
});

test('the keyring gives the key unasked, the recovery key stands in for it, and it is emptied afterwards', async () => {
  const keyring = await startKeyring();
  const instance = await withEntry(keyring.env);
  const noKeyring = { DBUS_SESSION_BUS_ADDRESS: 'disabled:' };
  const key = await turnOn(instance);
  assert.is(await keyring.count(), 1);
  assert.equal(legibleFiles(instance, new RegExp(`zebrafish|${key}`)), []);
  await refused(instance, ['search', 'z'], { env: noKeyring }, 'locked', 'keyring is locked or missing');
  await finds(instance, { env: { ...noKeyring, SMRTHUB_PASSPHRASE: key } });

  const hub = await instance.serve();
  assert.is((await hub.search('zebrafish')).length, 1);
  assert.is((await hub.call('encryption.protect', { passphrase: 'one' })).keyFrom, 'passphrase');
  assert.is(await keyring.count(), 0);
  await instance.json(['encryption', 'passphrase', '--keyring']);
  assert.is(await keyring.count(), 1);
  await instance.json(['encryption', 'off']);
  assert.is(await keyring.count(), 0);
});

test.run();
