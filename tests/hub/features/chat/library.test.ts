import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { createInstance } from '../../../support/instance.ts';
import { failureOf, scopedSuite } from '../../../support/scope.ts';
import { addVendor } from '../../../support/vendors.ts';
import { longPages } from './support.ts';

const test = scopedSuite('asking a space');

async function setUp() {
  const instance = createInstance();
  const server = await addVendor(instance, 'ollama');
  const hub = await instance.serve();
  const save = (name, text, folder) => hub.call('save.file', { path: instance.file(name, text), folder });
  const lease = await save(
    'Lease.txt',
    longPages(30, { 21: 'The deposit is returned within thirty days.' }).join('\n\n'),
    'Home',
  );
  await save('租约.txt', '押金在三十天内退还。');
  await save('Bicycle.txt', 'The bicycle deposit was forty euros.', 'Hire');
  await hub.call('clipboard.add', {
    fragments: [{ type: 'text', content: 'Private: the deposit went on a holiday.' }],
  });
  await hub.call('space.create', { name: 'Other', use: true });
  await save('Bank.txt', 'A deposit was returned by the bank.');
  return { instance, server, hub, lease };
}

test('the command sends the matching passages of one space, and names the saves cited', async () => {
  const { instance, server, lease } = await setUp();
  const sent = async (...args) => (await instance.json(['ask', '--dry-run', ...args]))[0].messages[0].content;
  const request = await sent('--space', 'SmrtSpace', 'When are depsoits returned?');
  assert.match(request, /title="Lease.txt">[^<]*within thirty days/);
  assert.not.match(request, /holiday|bank/);
  assert.ok(request.length < 3000, `${request.length} characters`);
  assert.match(await sent('--space', 'SmrtSpace', '--history', 'Where did the deposit go?'), 'holiday');
  assert.match(await sent('--space', 'SmrtSpace', '押金什么时候退还？'), '三十天');
  assert.not.match(
    await sent('--folder', join(instance.space, 'Hire'), 'How much was the deposit?'),
    'Lease',
  );
  assert.match(
    (await instance.cli(['ask', '--space', 'SmrtSpace', 'Who invented zeppelins?'])).stderr,
    'No save there',
  );
  assert.equal(server.requests, []);

  server.replies.push('Within thirty days [result 1].');
  const { stdout } = await instance.cli(['ask', '--space', 'SmrtSpace', 'When is the deposit returned?']);
  assert.is(stdout, `Within thirty days [result 1].\n\n[result 1] ${lease.files[0]}\n`);
});

test('a saved key is not sent, even after its file has been edited', async () => {
  const { hub } = await setUp();
  const keyFile = (letters) => `deposit=ghp_${letters.repeat(12)}`;
  await hub.call('clipboard.add', { fragments: [{ type: 'text', content: keyFile('aB3') }] });
  const { files } = await hub.call('save.clipboard', {});
  writeFileSync(files[0], keyFile('cD4'));
  await hub.call('archive.reindex', {});
  assert.is((await hub.search('cD4cD4')).length, 1);
  const { passages } = await hub.call('chat.findPassages', { question: 'Which deposit?', tokens: 4000 });
  assert.equal(
    passages.map(({ title }) => title),
    ['Bank.txt'],
  );
});

test("a chat keeps a save's number, opens each turn's own passage, and loses a forgotten one", async () => {
  const { hub, lease } = await setUp();
  const { sessionId } = await hub.call('chat.create', { quiet: true });
  await hub.call('chat.setLibrary', { sessionId, space: 'SmrtSpace' });
  for (const question of [
    'When is the deposit returned?',
    'What does routine entry 93 record about the inspection?',
  ])
    assert.equal((await hub.call('chat.ask', { sessionId, question })).sources[0], {
      number: 1,
      title: 'Lease.txt',
    });
  const passage = async (turn) => (await hub.call('chat.source', { sessionId, number: 1, turn })).text;
  assert.match(await passage(0), 'thirty days');
  assert.match(await passage(1), 'entry 93 ');
  await hub.call('entry.forget', { id: lease.id, confirm: true });
  assert.is((await failureOf(passage(0))).code, 'not_found');
});

test.run();
