import * as assert from 'uvu/assert';
import { createInstance } from '../../../support/instance.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';
import { addVendor, keyEnv, testKey } from '../../../support/vendors.ts';
import { longPages } from '../chat/support.ts';

const test = scopedSuite('a chat whose provider answers and fails');
const instance = createInstance({ ...keyEnv, SMRTHUB_WINDOW_MODE: 'address', SMRTHUB_LOG_LEVEL: 'debug' });
const hub = await instance.serve();
const question = 'What about the marmalade?';

async function setUp(vendor, path = undefined) {
  const server = await addVendor(instance, vendor);
  const { sessionId } = await (path ? hub.call('chat.sendDocument', { path }) : hub.call('chat.create', {}));
  const ask = (options, text = question) => hub.call('chat.ask', { sessionId, question: text }, options);
  return { server, sessionId, ask };
}

test('an answer streams, can be stopped, and is remembered in the next question', async () => {
  const { server, sessionId, ask } = await setUp('anthropic');
  const rest = Promise.withResolvers();
  server.replies.push({ text: 'Bitter 🍊', after: rest.promise }, { text: 'Well,', after: 'stall' });
  let streamed = '';
  const first = ask({ onProgress: ({ text }) => (streamed += text) });
  await eventually(() => streamed === 'Bitter 🍊');
  rest.resolve(' oranges.');
  assert.equal([(await first).answer, streamed], ['Bitter 🍊 oranges.', 'Bitter 🍊 oranges.']);

  const stopped = await ask({ onProgress: () => hub.call('chat.stop', { sessionId }) }, 'More?');
  assert.equal([stopped.status, stopped.answer], ['stopped', 'Well,']);
  await server.requests.at(-1).closed;
  assert.match(server.requests.at(-1).text, /marmalade\?\nBitter 🍊 oranges\.\nMore\?$/);
});

test('a failure keeps the question and half its answer, until another try takes its place', async () => {
  const { server, sessionId, ask } = await setUp('openai');
  const turns = async () =>
    (await hub.call('chat.show', { sessionId })).turns.map((turn) => [
      turn.status,
      turn.question,
      turn.answer,
    ]);
  await hub.call('config.set', { key: 'providers.timeoutSeconds', value: 2 });
  server.replies.push({ text: 'Half of', after: 'stall' }, { text: 'At last', after: 'length' });
  assert.is((await failureOf(ask())).code, 'timed_out');
  assert.equal(await turns(), [['failed', question, 'Half of']]);
  await hub.call('config.set', { key: 'providers.timeoutSeconds' });
  assert.match((await ask()).notes[0], 'cut short');
  assert.equal(await turns(), [['done', question, 'At last']]);
});

test('a model with less room than its profile says gets the matching passages', async () => {
  const path = instance.file('log.txt', longPages(12, { 8: 'The marmalade is from Seville.' }).join('\n'));
  const { server, ask } = await setUp('openai', path);
  server.contextTokens = 1500;
  assert.match((await ask()).notes[0], 'narrowed to the passages that match');
  assert.is(server.requests.length, 2);
  assert.match(server.requests[1].text, 'from Seville');

  const long = await setUp('anthropic', instance.file('long.txt', longPages(300, {}).join('\n')));
  long.server.contextTokens = 2048;
  assert.match((await long.ask({}, 'Summarise this')).notes[1], 'takes only 2048 tokens');
  assert.is(long.server.requests.length, 2);
});

test('no question, answer or key has reached the disk', () => {
  for (const text of ['marmalade', 'Half of', testKey]) assert.equal(instance.traces(text), []);
});

test.run();
