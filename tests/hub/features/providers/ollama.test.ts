import { once } from 'node:events';
import { createServer } from 'node:net';
import * as assert from 'uvu/assert';
import { tinyModel } from '../../../support/gguf.ts';
import { createInstance } from '../../../support/instance.ts';
import { need, ollama } from '../../../support/needs.ts';
import { eventually, failureOf, run, scopedSuite, start } from '../../../support/scope.ts';

const test = scopedSuite('a real Ollama, with a model of random weights');
need('ollama');

const probe = createServer();
await once(probe.listen(0, '127.0.0.1'), 'listening');
const host = `127.0.0.1:${probe.address().port}`;
await once(probe.close(), 'close');

const instance = createInstance();
const env = { ...instance.env, OLLAMA_HOST: host, OLLAMA_NO_CLOUD: '1' };
start(ollama, ['serve'], { env });
await eventually(() => fetch(`http://${host}/api/version`));
const weights = instance.file('tiny.gguf', tinyModel(1024));
for (const [name, words] of [
  ['brief', 12],
  ['endless', 10_000],
]) {
  const lines = [
    `FROM ${weights}`,
    'TEMPLATE "{{ range .Messages }}{{ .Content }} {{ end }}"',
    'PARAMETER num_thread 1',
    `PARAMETER num_predict ${words}`,
  ];
  const { status, stderr } = await run(
    ollama,
    ['create', name, '-f', instance.file('Modelfile', lines.join('\n'))],
    { env },
  );
  assert.is(status, 0, stderr);
}
const hub = await instance.serve();

async function ask(model, question, options) {
  await hub.call('provider.save', { vendor: 'ollama', baseUrl: `http://${host}`, model });
  const { sessionId } = await hub.call('chat.create', { quiet: true });
  return hub.call('chat.ask', { sessionId, question }, options?.(sessionId));
}

test('an answer streams to its limit, and the models are listed', async () => {
  let streamed = '';
  const onProgress = ({ text }) => {
    streamed += text;
  };
  const turn = await ask('brief', 'Hello', () => ({ onProgress }));
  assert.equal([turn.status, turn.answer.trim().split(' ').length, streamed], ['done', 12, turn.answer]);
  assert.equal(turn.notes, ['The answer was cut short at the limit of its length. Ask for the rest.']);
  assert.equal(
    (await hub.call('provider.models', { profile: 'ollama' })).map(({ id }) => id),
    ['brief:latest', 'endless:latest'],
  );
});

test('a prompt that Ollama cuts without a word is reported', async () => {
  assert.match((await ask('brief', 'Why so long? '.repeat(200))).notes.join(), 'dropped its start');
});

test('stopping keeps what has arrived, and a missing model is named as such', async () => {
  const turn = await ask('endless', 'Hello', (sessionId) => ({
    onProgress: () => void hub.call('chat.stop', { sessionId }),
  }));
  assert.equal([turn.status, turn.answer.length > 0], ['stopped', true]);
  assert.match((await failureOf(ask('absent', 'Hello'))).message, 'no such model');
});

test.run();
