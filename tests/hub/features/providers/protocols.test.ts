// The provider worker's code, without the process that each question costs.
import * as assert from 'uvu/assert';
import { ask } from '../../../../extensions/hub/features/providers/worker/ask.ts';
import { listModels } from '../../../../extensions/hub/features/providers/worker/models.ts';
import { eventually, failureOf, scopedSuite } from '../../../support/scope.ts';
import { keyEnv, profileOf, startVendor } from '../../../support/vendors.ts';

const test = scopedSuite("the vendors' protocols");
Object.assign(process.env, keyEnv, { WRONG_KEY: 'sk-wrong-77aa' });

async function setUp(vendor, options = {}) {
  const server = await startVendor(vendor, options);
  const heard = { text: '' };
  const target = ({ timeoutSeconds = 60, ...fields } = {}) => ({
    profile: profileOf(server, fields),
    timeoutSeconds,
  });
  async function answer(replies, { exact, ...fields } = {}) {
    server.replies.push(...replies);
    heard.text = '';
    const question = {
      instructions: 'Be brief.',
      messages: [{ role: 'user', content: 'About the marmalade?' }],
    };
    const ending = await ask({ ...target(fields), ...question, exact }, ({ text = '', thinking }) => {
      heard.text += text;
      heard.thinking ||= thinking;
    });
    return [heard.text, ending];
  }
  async function fails(replies, code, advice, { kept = '', ...fields } = {}) {
    const error = await failureOf(answer(replies, fields));
    assert.equal([error.code, heard.text, server.replies], [code, kept, []], error.message);
    assert.match(error.message, advice);
  }
  return { server, heard, target, answer, fails };
}

const speakers = {
  "OpenAI's Chat Completions": ['openai'],
  "OpenAI's Responses": ['openai', { onlyResponses: true }],
  "Anthropic's Messages": ['anthropic'],
  'a compatible server': ['ollama'],
};

for (const [name, speaker] of Object.entries(speakers)) {
  test(`${name}: an answer streams, at an address with or without its version`, async () => {
    const { server, heard, target, answer } = await setUp(...speaker);
    const rest = Promise.withResolvers();
    const first = answer([{ text: 'Bitter 🍊', after: rest.promise }]);
    await eventually(() => heard.text === 'Bitter 🍊');
    rest.resolve(' oranges.');
    assert.equal(await first, ['Bitter 🍊 oranges.', 'complete']);

    assert.is(server.requests.at(-1).body.store, speaker[0] === 'openai' ? false : undefined);

    const { origin } = new URL(server.baseUrl);
    for (const baseUrl of [origin, `${origin}/`, `${origin}/v1/`, origin + server.requests.at(-1).url]) {
      assert.equal(await answer([], { baseUrl }), ['Yes.', 'complete']);
      assert.equal(
        (await listModels(target({ baseUrl }))).map(({ id }) => id),
        ['large', 'small'],
      );
    }
  });

  test(`${name}: each fault says what to do, and keeps what had arrived`, async () => {
    const { server, answer, fails } = await setUp(...speaker);
    const [text, kept] = ['Half of', 'Half of'];
    await fails([], 'key_refused', /^(?!.*sk-).*\(HTTP 401\)\. Enter a valid key/, {
      keyVariable: 'WRONG_KEY',
    });
    await fails(
      [{ status: 429, headers: { 'Retry-After': '90' } }],
      'rate_limited',
      'Try again in 90 seconds',
    );
    const down = { status: speaker[0] === 'anthropic' ? 529 : 503, headers: { 'Retry-After': '0' } };
    await fails([down, down, down], 'provider_failed', `(HTTP ${down.status}). Try again`);
    for (const after of ['drop', 'end'])
      await fails([{ text, after }], 'provider_failed', 'broke off', { kept });
    await fails([{ text, after: 'error' }], 'provider_failed', 'overloaded', { kept });
    await fails([{ text, after: 'stall' }], 'timed_out', 'sent nothing for 2 seconds. Try again', {
      kept,
      timeoutSeconds: 2,
    });
    await fails([{ text: '' }], 'provider_failed', 'empty answer');
    await fails([], 'provider_failed', 'no such model', { model: 'huge' });
    assert.equal(await answer([{ text, after: 'length' }]), [kept, 'length']);
    server.contextTokens = 5;
    await fails([], 'context_too_long', 'Shorten the question');
  });
}

test('a short Retry-After is waited for, a date is understood, and a failed server gets one more try', async () => {
  const { server, answer, fails } = await setUp('openai');
  assert.equal(await answer([{ status: 429, headers: { 'Retry-After': '1' } }]), ['Yes.', 'complete']);
  assert.ok(server.requests[1].at - server.requests[0].at >= 990);
  const inAnHour = new Date(Date.now() + 3_600_000).toUTCString();
  await fails([{ status: 429, headers: { 'Retry-After': inAnHour } }], 'rate_limited', 'in 60 minutes');
  await fails([{ status: 500 }, { status: 502 }], 'provider_failed', '(HTTP 502). Try again');
});

test('silence, a redirect and a wrong address are told apart', async () => {
  const { server, fails } = await setUp('anthropic');
  const elsewhere = await startVendor('anthropic');
  await fails(['silence'], 'timed_out', 'sent nothing', { timeoutSeconds: 2 });
  await fails(
    [{ status: 307, headers: { Location: `${elsewhere.baseUrl}/messages` } }],
    'provider_failed',
    'redirects',
  );
  assert.equal(elsewhere.requests, []);
  await fails([], 'provider_failed', 'encryption', { baseUrl: server.baseUrl.replace('http', 'https') });
  await fails([], 'provider_failed', 'no API at that address', {
    baseUrl: server.baseUrl.replace('v1', 'api'),
  });
});

for (const vendor of ['openai', 'lm-studio']) {
  test(`${vendor}: a stream ends at its end mark, in CRLF, without a reason, and left open`, async () => {
    const { answer, fails } = await setUp(vendor);
    const said = 'data:{"choices":[{"index":0,"delta":{"content":"Use\\ndata: [DONE]"}}]}\r\n\r\n';
    assert.equal(await answer([{ raw: `${said}data: [DONE]` }]), ['Use\ndata: [DONE]', 'complete']);
    await fails([{ raw: `${said}data: {"cho\n\ndata: [DONE]\n\n` }], 'provider_failed', 'as its API should', {
      kept: 'Use\ndata: [DONE]',
    });
  });
}

test('a server that cannot stream is answered in one piece, and asked no more often than it must be', async () => {
  const { server, answer, fails } = await setUp('openai');
  const message = { role: 'assistant', content: 'All at once.' };
  const json = { object: 'chat.completion', choices: [{ index: 0, message, finish_reason: 'stop' }] };
  assert.equal(await answer([{ json }]), [message.content, 'complete']);
  const unverified = { error: { message: 'Your organization must be verified', param: 'stream' } };
  assert.equal(await answer([{ status: 400, json: unverified }, { json }]), [message.content, 'complete']);
  assert.equal(
    server.requests.map(({ body }) => body.stream),
    [true, true, undefined],
  );
  await fails(
    [{ json: { error: { code: 429, message: 'Slow down' } } }].flatMap((reply) => [reply, reply, reply]),
    'rate_limited',
    'Try again',
  );
  await fails([{ json: { error: 'Unexpected endpoint or method.' } }], 'provider_failed', 'no API at that');
  await fails([{ json: { hello: 'world' } }], 'provider_failed', 'as its API should');
});

test('a stream that ends in good form after a fault or a refusal is not taken for an answer', async () => {
  const { fails } = await setUp('ollama');
  const ended = (content, finish_reason) => ({
    raw: `data: ${JSON.stringify({ choices: [{ delta: { content }, finish_reason }] })}\n\ndata: [DONE]\n\n`,
  });
  await fails([ended('Half of', 'error')], 'provider_failed', 'Try again', { kept: 'Half of' });
  await fails([ended('', 'content_filter')], 'provider_failed', 'declined');
  await fails([ended('<think>Let me', 'length')], 'provider_failed', 'ran out of room');
});

test("a compatible server's list gives the size of a context where it has a sound one", async () => {
  const { server, target } = await setUp('openai-compatible');
  const sizes = [{ max_model_len: 32_768 }, { context_length: 131_072 }, { context_length: null }];
  server.replies.push({ json: { data: sizes.map((size, at) => ({ id: `m${at}`, ...size })) } });
  assert.equal(
    (await listModels(target())).map(({ contextTokens }) => contextTokens),
    [32_768, 131_072, undefined],
  );
});

test('a local model thinks unseen, and may tell of a full context inside its stream', async () => {
  const { answer, fails } = await setUp('lm-studio');
  for (const error of ['Context size has been exceeded', { message: 'Context size has been exceeded' }])
    await fails([{ after: 'error', error }], 'context_too_long', 'larger context');
  assert.is(
    (await answer(['<think> Let me see. </think>\n\nThe <think> tag opens it.']))[0],
    'The <think> tag opens it.',
  );
});

test('a transcription asks for temperature 0, and only a known good ending makes it complete', async () => {
  const { server, answer } = await setUp('ollama');
  const ended = (finish_reason) => ({
    raw: `data: ${JSON.stringify({ choices: [{ delta: { content: 'Half' }, finish_reason }] })}\n\ndata: [DONE]\n\n`,
  });
  const endings = {
    'content_filter: RECITATION': 'filtered',
    model_length: 'length',
    tired: 'unknown',
    stop: 'complete',
  };
  for (const [stated, meaning] of Object.entries(endings))
    assert.equal(await answer([ended(stated)], { exact: true }), ['Half', meaning], stated);
  assert.equal(await answer([ended(null)], { exact: true }), ['Half', 'unknown']);
  await answer([{ status: 400, message: "Unsupported value: 'temperature' does not support 0" }], {
    exact: true,
  });
  assert.equal(
    server.requests.slice(-2).map(({ body }) => body.temperature),
    [0, undefined],
  );
});

test("Anthropic's thinking is shown, waited for and left room, and its limits are named", async () => {
  const { server, heard, answer, fails } = await setUp('anthropic');
  assert.equal(await answer([{ text: 'So.', thinkingMs: 2500 }], { timeoutSeconds: 2 }), ['So.', 'complete']);
  assert.ok(heard.thinking && server.requests[0].body.max_tokens > 32_000);
  const limit =
    'You have reached your specified API usage limits. You will regain access on 2027-01-01 at 00:00 UTC.';
  await fails([{ status: 400, message: limit }], 'provider_failed', 'wait until 2027-01-01');
  await fails(
    [{ status: 400, message: 'Output blocked by content filtering policy' }],
    'provider_failed',
    'content filter',
  );
});

test('a rate limit with no Retry-After is tried again, and a bare list of models is read', async () => {
  const { server, target, answer } = await setUp('openai-compatible');
  assert.equal(await answer([{ status: 429 }]), ['Yes.', 'complete']);
  server.replies.push({ json: [{ id: 'large', context_length: 32_768 }] });
  assert.equal((await listModels(target()))[0].contextTokens, 32_768);
});

test.run();
