import { PassThrough } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { methods } from '#core/protocol/methods.ts';
import { routes } from '#core/protocol/routes.ts';
import { createDispatcher } from '../../extensions/hub/api/transport/dispatcher.ts';
import { openSession } from '../../extensions/hub/api/transport/session.ts';
import { onLines } from '../../extensions/hub/api/transport/socket-lines.ts';
import { createInstance } from '../support/instance.ts';
import { scoped } from '../support/scope.ts';
import { holds, textOf, unlessRefused } from './properties.ts';

const names = Object.keys(methods);
const odd = textOf(
  ['__proto__', 'constructor', 'toString', '\0', '\ud800', '..', '"', '%', ' ', '-1', 'true'],
  3,
);
const value = fc.oneof(
  odd,
  fc.jsonValue({ maxDepth: 2 }),
  fc.integer(),
  fc.constantFrom(0, 1, 2 ** 53, {}, []),
);
// Through JSON, so that `__proto__` is a key like any other.
const objectOf = (keys, values = value) =>
  fc
    .array(fc.tuple(fc.constantFrom(...keys), values), { maxLength: 4 })
    .map((entries) => JSON.parse(JSON.stringify(Object.fromEntries(entries))));
const paramsOf = (name) => objectOf([...Object.keys(methods[name].params.shape), '__proto__']);

const quiet = { debug() {}, warn() {}, error() {}, with: () => quiet };
const { dispatch, serve } = createDispatcher(quiet, () => {});
serve(Promise.resolve(Object.fromEntries(names.map((name) => [name, () => ({ fragments: [] })]))));

test('every message gets one answer under its own id, and never an internal error', () => {
  const call = fc.constantFrom(...names).chain((method) =>
    fc.record({
      v: fc.constant(1),
      type: fc.constant('call'),
      id: odd,
      method: fc.constant(method),
      params: paramsOf(method),
    }),
  );
  const bent = fc
    .tuple(call, objectOf(['v', 'type', 'id', 'method', 'params']))
    .map((parts) => Object.assign({}, ...parts));
  return holds(2000, fc.oneof(call, bent, value), async (message) => {
    const replies = [];
    openSession({ dispatch }, (reply) => replies.push(reply)).receive(message);
    await turn();
    assert.equal(
      replies.map(({ id }) => id),
      [typeof message?.id === 'string' ? message.id : ''],
    );
    const [{ type, error }] = replies;
    assert.match(error?.code ?? type, /^(?:result|bad_request|unknown_method|unsupported_version)$/);
    if (type === 'result') assert.ok(methods[message.method].params.safeParse(message.params ?? {}).success);
  });
});

test('any body on any route is taken or refused as bad', () => {
  const keys =
    'hotkey action args text content html type fragments document items requestId sourcePath'.split(' ');
  const inner = fc.oneof(value, fc.constantFrom('image', 'file', 'HOTKEY_SMRTSAVE', '/a\ud800'));
  const body = objectOf(
    keys,
    fc.oneof(inner, fc.array(fc.oneof(inner, objectOf(keys, inner)), { maxLength: 3 })),
  );
  return holds(2000, fc.constantFrom(...Object.values(routes)), body, async (route, given) => {
    const answer = await unlessRefused(() => route(dispatch, given), 'bad_request');
    assert.type(answer ?? {}, 'object');
  });
});

test('lines arrive whole however they are cut, and a long one costs only itself', () => {
  const line = fc.string({ unit: 'binary', maxLength: 12 }).map((text) => JSON.stringify(text));
  return holds(500, fc.array(line), fc.integer({ min: 1, max: 30 }), async (lines, step) => {
    const [stream, heard] = [new PassThrough(), []];
    onLines(stream, (text) => heard.push(text), { maxBytes: 20, exceeded: () => heard.push('refused') });
    const bytes = Buffer.from(lines.map((text) => `${text}\n`).join(''));
    for (let at = 0; at < bytes.length; at += step) stream.write(bytes.subarray(at, at + step));
    await turn();
    assert.equal(
      heard,
      lines.map((text) => (Buffer.byteLength(text) > 20 ? 'refused' : text)),
    );
  });
});

test('a real hub meets odd parameters with a reason, and stays whole', () =>
  scoped(async () => {
    const instance = createInstance();
    const hub = await instance.serve();
    const { id } = await hub.call('save.file', { path: instance.file('a.txt', 'kept') });
    // Those that can neither leave the instance's own folder nor reach the network.
    const contained = names.filter((name) =>
      /^(?:entry\.(?:search|show|preview|pin|save)|archive\.export|config\.get|space\.use|output\.|collection\.remove)/.test(
        name,
      ),
    );
    const call = fc
      .constantFrom(...contained)
      .chain((name) =>
        fc.tuple(
          fc.constant(name),
          fc.dictionary(
            fc.constantFrom(...Object.keys(methods[name].params.shape)),
            fc.oneof(value, fc.constant(id)),
            { minKeys: 1 },
          ),
        ),
      );
    await holds(600, call, async ([name, params]) => {
      const failure = await hub.call(name, params).then(
        () => undefined,
        (error) => error,
      );
      assert.not.match(failure?.code ?? '', /internal|disconnected/);
    });
    assert.equal((await hub.call('archive.verify', {})).differences, []);
  }));

test.run();
