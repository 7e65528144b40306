import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import * as assert from 'uvu/assert';
import { bin, createInstance, jsonLines } from '../../support/instance.ts';
import { defer, eventually, scopedSuite, start } from '../../support/scope.ts';

const test = scopedSuite('smrthub mcp');
const table = '<h1>Harvest</h1><table><tr><th>Fruit<th>Tonnes<tr><td>Quince<td>12</table>';

async function connect({ env, work }, options = {}) {
  const client = new Client({ name: 'test', version: '1' }, options);
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [bin, 'mcp'], env, cwd: work }),
  );
  defer(() => client.close());
  const call = (name, args) => client.callTool({ name, arguments: args });
  return { client, call, use: async (name, args) => (await call(name, args)).structuredContent };
}

test('three read-only tools, which work with or without a hub and change nothing', async () => {
  const instance = createInstance();
  const text = `Medlars ${'🍐'.repeat(30)} keep until spring`;
  const [{ id }] = await instance.json(['save', '-'], { input: text });
  const before = [await instance.json(['export']), instance.savedFiles()];
  const { client, use } = await connect(instance);
  assert.equal(
    (await client.listTools()).tools.map(({ name, annotations }) => [name, annotations.readOnlyHint]),
    ['search', 'show', 'extract'].map((name) => [name, true]),
  );
  const found = await Promise.all(['medlar', 'spring', 'absent'].map((query) => use('search', { query })));
  assert.equal(
    found.map(({ hits }) => hits[0]?.id),
    [id, id, undefined],
  );

  await instance.serve();
  let read = '';
  for (let offset = 0; offset !== undefined; ) {
    const part = await use('show', { id, offset, maxCharacters: 11 });
    assert.ok(part.text.isWellFormed() && part.text.length <= 11);
    [read, offset] = [read + part.text, part.nextOffset];
  }
  assert.is(read, text);

  const path = instance.file('harvest.html', table);
  assert.match((await use('extract', { path })).text, /^# Harvest\n[\s\S]*\| Quince \| 12 \|/);
  assert.is((await use('extract', { path, format: 'csv' })).text, 'Fruit,Tonnes\r\nQuince,12\r\n');
  writeFileSync(path, table.replace('12', '130'));
  assert.is((await use('extract', { path, format: 'csv', offset: 14 })).text, 'Quince,130\r\n');
  assert.equal([await instance.json(['export']), instance.savedFiles()], before);
});

test('a failure is told to the assistant, and the server goes on', async () => {
  const instance = createInstance();
  const { call, use } = await connect(instance, { versionNegotiation: { mode: 'auto' } });
  for (const [name, args, reason] of [
    ['show', { id: 'nothing' }, /no entry/i],
    ['extract', { path: 'missing.pdf' }, /No such file/],
    ['extract', { path: instance.file('torn.pdf', '%PDF-1.7 torn') }, /damaged/],
    ['search', { query: 'x', limit: 201 }, /limit/],
  ]) {
    const { isError, content } = await call(name, args);
    assert.ok(isError, name);
    assert.match(content[0].text, reason);
  }
  assert.equal(await use('search', { query: '' }), { hits: [] });
});

test('standard output holds only messages, and it ends with its input', async () => {
  const { env, file } = createInstance();
  const server = start(process.execPath, [bin, 'mcp'], { env, stdio: 'pipe' });
  const send = (message) => server.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  const clientInfo = { name: 'test', version: '1' };
  send({
    id: 1,
    method: 'initialize',
    params: { protocolVersion: '2024-11-05', capabilities: {}, clientInfo },
  });
  send({ method: 'notifications/initialized' });
  server.stdin.write('not JSON\n');
  send({
    id: 2,
    method: 'tools/call',
    params: { name: 'extract', arguments: { path: file('a.html', table) } },
  });
  await eventually(() => server.output.includes('Quince'));
  server.stdin.end();
  assert.equal(await once(server, 'close'), [0, null]);
  assert.equal(
    jsonLines(server.output).map(({ id }) => id),
    [1, 2],
  );
});

test.run();
