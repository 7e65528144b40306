import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkProfile, writeProfiles } from '../../extensions/hub/features/providers/profiles.ts';
import { defer } from './scope.ts';

export const testKey = 'sk-test-4f9a1c7e5b2d8036';

const data = (value) => `data: ${JSON.stringify(value)}\n\n`;
const event = (type, rest = {}) => `event: ${type}\n${data({ type, ...rest })}`;
const chunk = (delta, finish_reason = null) =>
  data({
    id: 'chatcmpl-1',
    object: 'chat.completion.chunk',
    created: 1,
    model: 'small',
    choices: [{ index: 0, delta, finish_reason }],
  });

/** Chat Completions, as OpenAI, Ollama and LM Studio speak it. */
const completions = {
  path: '/v1/chat/completions',
  keyOf: ({ authorization }) => authorization?.replace('Bearer ', ''),
  isValid: (body) => body.messages.every(({ role }) => /^(system|developer|user|assistant)$/.test(role)),
  models: {
    object: 'list',
    data: ['small', 'large'].map((id) => ({ id, object: 'model', created: 1, owned_by: 'system' })),
  },
  opening: chunk({ role: 'assistant', content: '' }),
  ping: ': keep-alive\n\n',
  delta: (content) => chunk({ content }),
  closing: (cutShort) => `${chunk({}, cutShort ? 'length' : 'stop')}data: [DONE]\n\n`,
  error(status, message, code = null) {
    const type = status >= 500 ? 'server_error' : status === 429 ? 'requests' : 'invalid_request_error';
    return { error: { message, type, param: null, code } };
  },
  errorEvent: () => data(completions.error(500, 'The server had an error while processing your request.')),
  tooLong: (tokens, limit) =>
    completions.error(
      400,
      `This model's maximum context length is ${limit} tokens. However, your messages resulted in ${tokens} tokens.`,
      'context_length_exceeded',
    ),
};

const [item, place] = [
  { id: 'msg_1', type: 'message', role: 'assistant', content: [] },
  { item_id: 'msg_1', output_index: 0, content_index: 0 },
];
const snapshot = (status, more = {}) => ({
  response: { id: 'resp_1', object: 'response', created_at: 1, model: 'small', status, output: [], ...more },
});
const usage = { input_tokens: 9, output_tokens: 9, total_tokens: 18 };

/** OpenAI's Responses, which some of its models speak alone. */
const responses = {
  ...completions,
  path: '/v1/responses',
  isValid: (body) => body.input.length > 0,
  opening:
    event('response.created', snapshot('in_progress')) +
    event('response.output_item.added', { output_index: 0, item }) +
    event('response.content_part.added', { ...place, part: { type: 'output_text', text: '' } }),
  delta: (delta) => event('response.output_text.delta', { ...place, delta }),
  closing: (cutShort) =>
    event('response.output_item.done', { output_index: 0, item }) +
    (cutShort
      ? event(
          'response.incomplete',
          snapshot('incomplete', { usage, incomplete_details: { reason: 'max_output_tokens' } }),
        )
      : event('response.completed', snapshot('completed', { usage }))),
  errorEvent: () =>
    event('error', {
      code: 'server_error',
      message: 'The server had an error.',
      param: null,
      sequence_number: 9,
    }),
};

const errorTypes = {
  401: 'authentication_error',
  404: 'not_found_error',
  429: 'rate_limit_error',
  500: 'api_error',
  529: 'overloaded_error',
};

/** Anthropic's Messages. */
const messages = {
  path: '/v1/messages',
  keyOf: (headers) => headers['x-api-key'],
  isValid: (body, headers) =>
    headers['anthropic-version'] === '2023-06-01' &&
    body.max_tokens > 0 &&
    body.messages.every(({ role }, index) => role === (index % 2 ? 'assistant' : 'user')),
  models: {
    data: ['small', 'large'].map((id) => ({
      type: 'model',
      id,
      display_name: id,
      created_at: '2026-01-01T00:00:00Z',
      max_input_tokens: id === 'large' ? 1_000_000 : null,
      capabilities: id === 'large' ? { image_input: { supported: true } } : null,
    })),
    has_more: false,
    first_id: 'small',
    last_id: 'large',
  },
  opening:
    event('message_start', {
      message: {
        id: 'msg_1',
        type: 'message',
        role: 'assistant',
        content: [],
        model: 'small',
        stop_reason: null,
        usage: { input_tokens: 9, output_tokens: 1 },
      },
    }) + event('content_block_start', { index: 0, content_block: { type: 'text', text: '' } }),
  ping: event('ping'),
  delta: (text) => event('content_block_delta', { index: 0, delta: { type: 'text_delta', text } }),
  closing: (cutShort) =>
    event('content_block_stop', { index: 0 }) +
    event('message_delta', {
      delta: { stop_reason: cutShort ? 'max_tokens' : 'end_turn', stop_sequence: null },
      usage: { output_tokens: 9 },
    }) +
    event('message_stop'),
  error: (status, message) => ({
    type: 'error',
    error: { type: errorTypes[status] ?? 'invalid_request_error', message },
  }),
  errorEvent: () => event('error', messages.error(529, 'Overloaded')),
  tooLong: (tokens, limit) => messages.error(400, `prompt is too long: ${tokens} tokens > ${limit} maximum`),
};

const [messageStart, textStart] = messages.opening.split(/(?=event: content_block_start)/);
/** A model whose thinking is not shown sends only pings between the two ends of that block. */
messages.thinking = {
  opening:
    messageStart +
    event('content_block_start', {
      index: 0,
      content_block: { type: 'thinking', thinking: '', signature: '' },
    }),
  closing: event('content_block_stop', { index: 0 }) + textStart,
};

/**
 * A vendor's API on loopback. Each question takes the next of `replies`: a text, or `{ status, headers, message, code }`,
 * or `{ text, after }` where the stream then does `stall`, `drop`, `end`, `error` or `length`, or waits for a promise of more text,
 * or `{ raw }`, a stream given whole, after which the connection stays open, or `{ json, status }`, a body in its place.
 * With `thinkingMs`, Anthropic's model thinks for that long first.
 */
export async function startVendor(
  vendor,
  { key = /^(openai|anthropic)$/.test(vendor) ? testKey : undefined, onlyResponses = false } = {},
) {
  const protocol = vendor === 'anthropic' ? messages : onlyResponses ? responses : completions;
  const state = { vendor, baseUrl: '', replies: [], requests: [], contextTokens: Number.POSITIVE_INFINITY };

  async function stream(response, { text = '', after, error, raw, thinkingMs }) {
    const opening = thinkingMs ? protocol.thinking.opening : protocol.opening;
    response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write(raw ?? opening);
    if (raw) return;
    for (let waited = 0; waited < thinkingMs; waited += 100) await sleep(100, response.write(protocol.ping));
    if (thinkingMs) response.write(protocol.thinking.closing);
    for (const word of text.match(/\s*\S+/g) ?? []) response.write(protocol.delta(word));
    if (after === 'stall') {
      const timer = setInterval(() => response.write(protocol.ping), 100);
      response.on('close', () => clearInterval(timer));
    } else if (after === 'drop') response.write('data: {"id', () => response.socket.end());
    else if (after === 'end') response.end();
    else if (after === 'error') response.end(error ? data({ error }) : protocol.errorEvent());
    else
      response.end(
        (after instanceof Promise ? protocol.delta(await after) : '') + protocol.closing(after === 'length'),
      );
  }

  const server = createServer(async (request, response) => {
    const { headers, method, url } = request;
    const body = method === 'POST' ? await json(request) : undefined;
    const seen = {
      url,
      headers,
      body,
      text: textOf(body),
      at: performance.now(),
      closed: once(response, 'close'),
    };
    state.requests.push(seen);
    const send = (status, value, more = {}) =>
      response.writeHead(status, { 'Content-Type': 'application/json', ...more }).end(JSON.stringify(value));
    const given = protocol.keyOf(headers);
    if (given !== key)
      return send(401, protocol.error(401, `Incorrect API key provided: ${given}`, 'invalid_api_key'));
    if (state.replies[0]?.json) return send(state.replies[0].status ?? 200, state.replies.shift().json);
    if (method === 'GET' && url.split('?')[0] === '/v1/models') return send(200, protocol.models);
    if (url !== protocol.path) return send(404, protocol.error(404, 'Not found'));
    if (!/^(small|large)$/.test(body.model))
      return send(404, protocol.error(404, `model: ${body.model}`, 'model_not_found'));
    if (!body.stream || !protocol.isValid(body, headers))
      return send(400, protocol.error(400, 'Invalid request'));
    const tokens = Math.ceil(seen.text.length / 4);
    if (tokens > state.contextTokens) return send(400, protocol.tooLong(tokens, state.contextTokens));
    const reply = state.replies.shift() ?? 'Yes.';
    if (reply.status)
      return send(
        reply.status,
        protocol.error(reply.status, reply.message ?? 'Refused', reply.code),
        reply.headers,
      );
    if (reply !== 'silence') await stream(response, typeof reply === 'string' ? { text: reply } : reply);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close().closeAllConnections());
  state.baseUrl = `http://127.0.0.1:${server.address().port}/v1`;
  return state;
}

function textOf(body) {
  const contents = [
    body?.system ?? [],
    ...(body?.messages ?? body?.input ?? []).map(({ content }) => content),
  ];
  return contents
    .flatMap((content) => (typeof content === 'string' ? content : content.map(({ text }) => text ?? '')))
    .join('\n');
}

/** The variables with which the vendors' usual ones hold the test key, whatever the developer's hold. */
export const keyEnv = { OPENAI_API_KEY: testKey, ANTHROPIC_API_KEY: testKey };

/** Starts a vendor, and makes it the instance's only profile. */
export async function addVendor(instance, vendor, fields = {}) {
  const server = await startVendor(vendor);
  writeProfiles(instance.paths, [profileOf(server, fields)]);
  return server;
}

export function profileOf({ vendor, baseUrl }, fields = {}) {
  return checkProfile({ vendor, baseUrl, model: 'small', ...fields }, 'the profile');
}
