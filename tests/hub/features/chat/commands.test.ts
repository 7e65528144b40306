import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import * as assert from 'uvu/assert';
import { linePng } from '../../../support/documents.ts';
import { createInstance } from '../../../support/instance.ts';
import { startKeyring } from '../../../support/keyring.ts';
import { scopedSuite } from '../../../support/scope.ts';
import { addVendor, keyEnv, profileOf, startVendor, testKey } from '../../../support/vendors.ts';
import { lease, longPages, pdfOf } from './support.ts';

const test = scopedSuite('the ask and provider commands');
const noKeys = { OPENAI_API_KEY: '', ANTHROPIC_API_KEY: '' };

async function refused(instance, args, message, options = {}) {
  const { status, stderr } = await instance.cli(args, options);
  assert.not.equal(status, 0);
  assert.match(stderr, message);
}

test('ask sends the text of each page and no bytes, whatever the OCR mode, and names the pages cited', async () => {
  const instance = createInstance({ ...keyEnv, SMRTHUB_CLOUD_OCR_MODE: 'cloud-first' });
  instance.file('lease.pdf', pdfOf(lease));
  await refused(instance, ['ask', 'lease.pdf', 'Deposit?'], 'No provider is set up');
  const server = await addVendor(instance, 'openai', { vision: true });
  const input = await linePng('Parcel number seven');
  const { stdout, stderr } = await instance.cli(['ask', '-', 'What', 'is', 'it?', '--dry-run'], { input });
  assert.match(stdout, /Parcel number seven[\s\S]*What is it\?\n$/);
  assert.match(stderr, `to OpenAI, small, at ${new URL(server.baseUrl).host}`);
  assert.equal(server.requests, []);

  server.replies.push('1,450 euros [p. 2].');
  const [{ answer, pages }] = await instance.json(['ask', 'lease.pdf', 'Deposit?']);
  assert.equal([answer, pages], ['1,450 euros [p. 2].', [2]]);
  const { content } = server.requests[0].body.messages[1];
  assert.match(content, '<page number="2">\nThe deposit is 1,450 euros.\n</page>');
  assert.not.match(content, instance.work);
  assert.equal([...instance.traces('Deposit'), ...instance.savedFiles()], []);
});

test('ask narrows a long document and says so, reads text as people save it, and keeps half an answer', async () => {
  const instance = createInstance(keyEnv);
  const server = await addVendor(instance, 'ollama');
  const log = longPages(30, { 21: 'The Café\r\nopens at nine.' }).join('\r\n');
  instance.file('note.txt', Buffer.from(`\ufeff${log}`, 'utf16le'));
  server.replies.push({ text: 'At', after: 'drop' });
  const [{ instructions, messages }] = await instance.json(['ask', 'note.txt', 'Cafe hours?', '--dry-run']);
  const { status, stdout, stderr } = await instance.cli(['ask', 'note.txt', 'Cafe hours?']);
  assert.equal([status, stdout], [1, 'At\n']);
  assert.match(stderr, /narrowed to the passages that match[\s\S]*broke off/);
  assert.equal(server.requests[0].body.messages, [{ role: 'system', content: instructions }, ...messages]);
  assert.match(messages[0].content, 'Café\nopens at nine');

  instance.file('blank.txt', ' \n');
  await refused(instance, ['ask', 'blank.txt', 'When?'], 'No text was found');
  await refused(instance, ['ask', 'note.txt', 'When?', '--profile', 'other'], 'Choose one of ollama/default');
  assert.is(server.requests.length, 1);
});

test('a key goes to the keyring and nowhere else, only to its own server, and goes with its profile', async () => {
  const { env, count: stored } = await startKeyring();
  const instance = createInstance({ ...noKeys, ...env });
  const [server, other] = [await startVendor('anthropic'), await startVendor('anthropic')];
  const add = ['provider', 'add', 'anthropic', 'Work', '--model', 'small', '--base-url'];
  const [profile] = await instance.json(
    [...add, `${server.baseUrl}/messages`, '--key-stdin', '--log-level', 'debug'],
    { input: `${testKey}\r\n` },
  );
  assert.equal(
    [profile.id, profile.key, profile.baseUrl, await stored()],
    ['anthropic/Work', 'keyring', server.baseUrl, 1],
  );
  await instance.json(['provider', 'test']);
  assert.equal(await instance.json(['provider', 'models', 'work']), [
    { id: 'large', contextTokens: 1_000_000, vision: true },
    { id: 'small' },
  ]);
  assert.equal(instance.traces(testKey), []);

  await instance.json([...add, other.baseUrl]);
  await refused(instance, ['provider', 'models'], 'no key for this address');
  assert.equal(other.requests, []);
  await instance.json(['provider', 'remove', 'anthropic/work']);
  assert.equal([await stored(), await instance.json(['provider', 'list'])], [0, []]);
});

test('without a keyring a key is refused, not written down; nor is one taken in an address or as a variable', async () => {
  const instance = createInstance(noKeys);
  const server = await startVendor('openai');
  const add = ['provider', 'add', 'openai', '--model', 'small', '--base-url'];
  await refused(instance, [...add, server.baseUrl, '--key-stdin'], 'keyring is locked or missing', {
    input: testKey,
  });
  assert.throws(
    () => profileOf(server, { baseUrl: `${server.baseUrl}?key=${testKey}` }),
    /without a password or a query/,
  );
  assert.throws(() => profileOf(server, { keyVariable: testKey }), /and not the key/);
  assert.throws(() => profileOf(server, { vendor: 'acme' }), /must be one of openai/);
  const file = instance.paths.config('cloud-providers', 'cloud-providers-config.json');
  assert.equal([existsSync(file), instance.traces(testKey)], [false, []]);

  await instance.json([...add, server.baseUrl, '--key-variable', 'TEAM_KEY']);
  await refused(instance, ['provider', 'models'], 'or set TEAM_KEY');
  await instance.json(['provider', 'models'], { env: { TEAM_KEY: testKey } });

  const edited = readFileSync(file, 'utf8').replace('128000', '"many"');
  writeFileSync(file, edited);
  await refused(
    instance,
    [...add, server.baseUrl],
    'contextTokens of profile 1 in cloud-providers-config.json',
  );
  assert.is(readFileSync(file, 'utf8'), edited);
});

test.run();
