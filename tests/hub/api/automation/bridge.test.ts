import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { basename } from 'node:path';
import sharp from 'sharp';
import * as assert from 'uvu/assert';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { defer, eventually, failureOf, scopedSuite } from '../../../support/scope.ts';
import { ask, startBridge } from './bridge.ts';

const test = scopedSuite('the HTTP bridge');
const python = 'import sys\n\ndef main():\n    for line in sys.stdin:\n        print(line.strip())\n';

test('it is off until turned on, follows its settings at once, and waits for a taken port', async () => {
  const holder = createServer().listen(0, '127.0.0.1');
  await once(holder, 'listening');
  defer(() => holder.close());
  const instance = createInstance({ SMRTHUB_BRIDGE_PORT: String(holder.address().port) });
  const hub = await instance.serve();
  assert.equal(await instance.json(['bridge', 'status']), [{ enabled: false, state: 'off' }]);

  const refused = await instance.cli(['bridge', 'on']);
  assert.equal([refused.status, /Another program has port/.test(refused.stderr)], [1, true]);
  await eventually(() => hub.state().problems.some((problem) => problem.includes('bridge.port')));
  holder.close();
  const address = await eventually(async () => (await hub.call('bridge.status', {})).address);

  const statusWith = async (token) =>
    (await ask(address, 'GET /status', { headers: { Authorization: `Bearer ${token}` } })).status;
  const [{ token }] = await instance.json(['bridge', 'token']);
  assert.is(await statusWith(token), 200);
  const [{ token: renewed }] = await instance.json(['bridge', 'token', '--renew']);
  assert.equal([await statusWith(token), await statusWith(renewed)], [401, 200]);

  process.kill(hub.pid, 'SIGKILL');
  await eventually(
    async () => (await instance.connect()).pid !== hub.pid && (await statusWith(renewed)) === 200,
  );
  await instance.json(['bridge', 'off']);
  assert.is((await failureOf(statusWith(renewed))).code, 'ECONNREFUSED');
});

test('the token is in one private file and nowhere else, even once copied', async () => {
  const { instance, token, send, hub } = await startBridge({ SMRTHUB_LOG_LEVEL: 'debug' });
  assert.is((await send('POST /clipboard', { text: token })).body.withheld.reason, 'secret');
  const file = instance.paths.config('hub', 'bridge-token');
  assert.equal(instance.traces(token), [file]);
  assert.is(statSync(file).mode & 0o777, 0o600);

  assert.is((await send('POST /trigger', { action: 'exit-smrthub' })).status, 200);
  await hub.supervisor.exited;
  writeFileSync(file, '');
  assert.match((await instance.json(['bridge', 'token']))[0].token, /^smrthub_[\w-]{43}$/);
});

test('status, a copy with its legacy keys, and the save hotkey', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const { send, hub } = await startBridge(desktop.env);
  const { body: status } = await send('GET /status');
  assert.equal([status.status, status.pid, status.components.bridge.status], ['ok', hub.pid, 'ok']);
  assert.is((await send('POST /trigger', { hotkey: 'HOTKEY_SMRTSAVE' })).body.error.code, 'clipboard_empty');

  await desktop.copy('from the desktop');
  assert.is((await send('GET /source')).body.clipboardFragments[0].content, 'from the desktop');

  const sourcePath = 'https://example.org/echo';
  await send('POST /clipboard', {
    clipboardFragments: [{ type: 'text', content: python }],
    lblSourceName: 'Echo',
    sourcePath,
    appIdentity: 'Editor',
  });
  assert.is(String(await desktop.paste()), python);
  const { body } = await send('GET /source');
  assert.equal(
    [body.lblSourceName, body.lblPath, body.sourceType, body.appIdentity, body.sourceData.path],
    ['Echo', sourcePath, 'web', 'Editor', sourcePath],
  );
  const [{ content, detection }] = body.clipboardFragments;
  assert.equal(
    [content, detection.type_id, detection.group, detection.extension],
    [python, 'code.python', 'code', '.py'],
  );
  assert.is((await hub.search('stdin'))[0].kind, 'history');

  const { body: saved } = await send('POST /trigger', { hotkey: 'HOTKEY_SMRTSAVE' });
  assert.is(readFileSync(saved.result.files[0], 'utf8'), python);
  assert.is(
    (await send('POST /trigger', { action: 'toggle-pause', args: { paused: true } })).body.result.paused,
    true,
  );
  const beside = { action: 'create-chat-session', kind: 'document', timestamp: 1 };
  assert.is((await send('POST /trigger', beside)).body.result.kind, 'document');
  const paused = await send('POST /clipboard', { text: 'unheard' });
  assert.equal([paused.status, paused.body.error.code], [409, 'clip_withheld']);
  assert.equal([await hub.search('unheard'), String(await desktop.paste())], [[], python]);
});

test('pictures, files, mixtures, other encodings and excluded apps', async () => {
  const { send, instance } = await startBridge();
  const save = async (copy) => {
    assert.is((await send('POST /clipboard', copy)).status, 200);
    const { body } = await send('POST /trigger', { action: 'save-clipboard' });
    assert.is(body.error?.message, undefined);
    return body.result.files;
  };
  const png = await sharp({ create: { width: 80, height: 60, channels: 3, background: 'teal' } })
    .png()
    .toBuffer();
  const image = { type: 'image', content: png.toString('base64') };
  assert.equal(readFileSync((await save({ fragments: [image] }))[0]), png);
  const content = instance.file('50% café #1.txt', 'a file');
  assert.is(basename((await save({ fragments: [{ type: 'file', content }] }))[0]), '50% café #1.txt');
  await save({ fragments: [{ type: 'text', content: 'Before <b>' }, image] });
  assert.is((await send('GET /source')).body.fragments[0].content, 'Before <b>\n\n[image 1 placeholder]');
  assert.is(instance.savedFiles().filter((path) => path.endsWith('.png')).length, 2);

  const json = '{"text": "Crème brûlée"}';
  for (const bytes of [`\ufeff${json}`, Buffer.from(json, 'latin1'), Buffer.from(`\ufeff${json}`, 'utf16le')])
    assert.is((await send('POST /clipboard', bytes)).body.fragments[0].content, 'Crème brûlée');
  assert.is((await send('POST /clipboard', { text: 'hunter22', appIdentity: 'KeePassXC' })).status, 409);
  assert.is(
    (await send('POST /clipboard', { text: 'hunter22', sourceData: { app: 'KeePassXC' } })).status,
    409,
  );
  assert.equal(instance.traces('hunter22'), []);
});

test('request ids that differ only by case are each saved once', async () => {
  const { send } = await startBridge();
  const outcomes = [];
  for (const requestId of ['aB', 'ab', 'ab', 'aB'])
    outcomes.push((await send('POST /structured-output', { requestId, document: { requestId } })).body);
  const [first, second, secondAgain, firstAgain] = outcomes;
  assert.equal([second.outcome, secondAgain.outcome], ['saved', 'duplicate-suppressed']);
  assert.equal([firstAgain.files, secondAgain.files], [first.files, second.files]);
});

test('structured output is saved once for each request, singly and in batches', async () => {
  const { send, hub, instance } = await startBridge();
  const item = {
    requestId: 'r-1',
    origin: 'C:\\Scans\\Invoice 7.pdf',
    document: { lines: [{ text: 'Quinces' }] },
  };
  const answers = await Promise.all([1, 2, 3].map(() => send('POST /structured-output', item)));
  assert.equal(answers.map(({ body }) => body.outcome).sort(), [
    'duplicate-suppressed',
    'duplicate-suppressed',
    'saved',
  ]);
  const [file] = answers[0].body.files;
  assert.match(file, /Structured Data Output\/\d{4}-\d\d-\d\d\/Invoice 7 r-1\.json$/);
  assert.equal(JSON.parse(readFileSync(file, 'utf8')), item.document);
  assert.equal((await hub.search('quinces'))[0].files, [file]);

  const exact = '{"serial": 12345678901234567890}';
  const items = [
    item,
    { structuredJson: exact },
    { structuredJson: exact },
    { ...item, requestId: '../x' },
    7,
  ];
  const { body } = await send('POST /structured-output/batch', { items });
  assert.equal(
    [body.status, ...body.results.map(({ outcome, error }) => outcome ?? error.code)],
    ['partial', 'duplicate-suppressed', 'saved', 'saved', 'bad_request', 'bad_request'],
  );
  assert.is(readFileSync(body.results[1].files[0], 'utf8'), `${exact}\n`);
  assert.is(instance.savedFiles().length, 3);

  const { body: inline } = await send('POST /structured-output', `{"requestId": 7, "document": ${exact}}`);
  assert.match(inline.files[0], / 7\.json$/);
  assert.is(readFileSync(inline.files[0], 'utf8'), '{"serial":12345678901234567890}\n');
});

test('a bad request gets its status and a reason, and nothing is saved', async () => {
  const { send, address, token, instance } = await startBridge({ SMRTHUB_BRIDGE_MAX_BODY_BYTES: '50000' });
  const padded = (size) => JSON.stringify({ text: 'x'.repeat(size - 11) });
  const deep = `{"document":${'{"a":'.repeat(5000)}1${'}'.repeat(5001)}`;
  for (const [status, reason, route, body, headers] of [
    [404, 'GET /status', 'GET /nothing'],
    [405, 'takes POST', 'GET /trigger'],
    [400, 'ends too soon', 'POST /trigger', '{"hotkey":'],
    [400, 'JSON object', 'POST /trigger', '[]'],
    [400, 'HOTKEY_SMRTSAVE', 'POST /trigger', { hotkey: 'constructor' }],
    [400, 'fragments', 'POST /clipboard', {}],
    [400, 'blank', 'POST /clipboard', { text: ' ' }],
    [400, 'absolute', 'POST /clipboard', { fragments: [{ type: 'file', content: 'a.txt' }] }],
    [400, 'PNG', 'POST /clipboard', { fragments: [{ type: 'image', content: 'AAAA' }] }],
    [400, 'document', 'POST /structured-output', { document: 'not JSON' }],
    [400, 'document', 'POST /structured-output/batch', { items: [{}] }],
    [413, 'nested', 'POST /structured-output', deep],
    [413, 'at most 100', 'POST /structured-output/batch', { items: Array(101).fill({ document: { a: 1 } }) }],
    [413, 'bridge.maxBodyBytes', 'POST /clipboard', padded(50_001)],
    [413, 'bridge.maxBodyBytes', 'POST /clipboard', padded(50_001), { 'Transfer-Encoding': 'chunked' }],
  ]) {
    const answer = await send(route, body, headers);
    assert.is(answer.status, status, `${route} ${reason}`);
    assert.match(answer.body.error.message, reason);
  }
  assert.equal(instance.savedFiles(), []);
  assert.is((await send('POST /clipboard', padded(50_000))).status, 200);

  // The refusal comes before any of the body.
  const headers = { Authorization: `Bearer ${token}`, 'Content-Length': 10 ** 12, Expect: '100-continue' };
  const endless = request(`${address}/clipboard`, { method: 'POST', headers }).on('error', () => {});
  assert.is((await once(endless, 'response'))[0].statusCode, 413);
  endless.destroy();
});

test.run();
