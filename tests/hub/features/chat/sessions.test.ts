import { randomUUID } from 'node:crypto';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import * as assert from 'uvu/assert';
import { actionMenuItems } from '#core/actions.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { linePng } from '../../../support/documents.ts';
import { createInstance } from '../../../support/instance.ts';
import { eventually, failureOf, isAlive, scopedSuite } from '../../../support/scope.ts';
import { addVendor } from '../../../support/vendors.ts';
import { lease, pdfOf } from './support.ts';

const test = scopedSuite('chat sessions and their verbs');
const desktop = await startDesktop({ windowManager: false });

const instance = createInstance({ ...desktop.env, SMRTHUB_WINDOW_MODE: 'address' });
// A file picker that gives one file, and fails if it may give several.
const picker = `#!/bin/sh\ncase "$*" in *--multiple*) exit 2;; esac\necho "${instance.work}/cut.pdf"\n`;
chmodSync(instance.file('zenity', picker), 0o700);
instance.env.PATH = instance.work + delimiter + instance.env.PATH;
const hub = await instance.serve();
const act = async (...args) => (await instance.json(['--action', ...args]))[0];
const run = (verb, args = {}) => hub.call('action.run', { verb, args });

const pasted = async () => JSON.parse(await desktop.paste());

test('deleting and purging need a confirmation, and no menu offers them', async () => {
  const { sessionId } = await run('create-chat-session');
  for (const kind of ['general', 'document', 'document']) await run('create-chat-session', { kind });
  const kinds = async () => (await hub.call('chat.list', {})).map(({ kind }) => kind);
  const { status, stderr } = await instance.cli([
    '--action',
    'delete-chat-session',
    '--sessionId',
    sessionId,
  ]);
  assert.equal([status, stderr.includes('--confirm')], [2, true]);
  for (const args of [{ kind: 'document' }, { kind: 'document', confirm: 'false' }, { confirm: true }])
    await failureOf(run('purge-chat-sessions', args));
  assert.is(
    (await failureOf(run('delete-chat-session', { sessionId: randomUUID(), confirm: true }))).code,
    'not_found',
  );
  assert.is((await kinds()).length, 4);

  await act(`delete-chat-session?sessionId=${sessionId}&confirm=true`);
  assert.equal(await act('purge-chat-sessions', '--kind', 'document', '--confirm'), { deleted: 2 });
  assert.equal(await kinds(), ['general']);
  const offered = actionMenuItems(false).filter(({ action }) => !action.unlisted || action.trayGroup);
  assert.equal(
    offered.map(({ action }) => action.verb).filter((verb) => verb.includes('chat-session')),
    ['create-chat-session', 'list-chat-sessions'],
  );
});

test('search results go to a general chat until they are forgotten, and a transcript is saved only on request', async () => {
  const server = await addVendor(instance, 'ollama');
  const lines = ['Kettle warranty: two years', 'Kettle receipt: 31 euros'].map((text) =>
    JSON.stringify({ text }),
  );
  await hub.call('archive.import', { path: instance.file('lines.jsonl', lines.join('\n')) });
  const ids = [(await hub.search('warranty'))[0].id, (await hub.search('receipt'))[0].id];
  const { sessionId } = await hub.call('chat.create', {});
  await hub.call('chat.attach', { sessionId, ids });
  await hub.call('chat.ask', { sessionId, question: 'Still covered?' });
  assert.match(server.requests[0].text, /<result number="1".*\nKettle warranty[\s\S]*31 euros/);
  await hub.call('entry.forget', { id: ids[0], confirm: true });
  await hub.call('chat.ask', { sessionId, question: 'Price?' });
  assert.not.match(server.requests[1].text, 'warranty');
  assert.match(server.requests[1].text, '<result number="2"');

  assert.equal(instance.savedFiles(), []);
  const { id, files } = await hub.call('chat.save', { sessionId });
  assert.match(files[0], /Chats.Still covered.*\.md$/);
  assert.match(readFileSync(files[0], 'utf8'), /## You\n\nPrice\?\n\n## Ollama.*\n\nYes\.\n$/);
  assert.is((await hub.search('covered'))[0].id, id);
});

test('Send to AI reads the clipboard or a file and sends nothing; a secret or a bad file leaves no chat', async () => {
  const server = await addVendor(instance, 'ollama');
  const textOf = async ({ sessionId }, number = 1) =>
    (await hub.call('chat.source', { sessionId, number })).text;
  const extractions = () => instance.savedFiles().filter((path) => !path.includes('Chats'));
  await desktop.copy(await linePng('Parcel number seven'), 'image/png');
  assert.is(await textOf(await run('send-clipboard-structured-to-ai')), 'Parcel number seven');
  assert.equal(extractions(), []);
  instance.file('lease.pdf', pdfOf(lease));
  assert.is(await textOf(await act('send-documents-structured-to-ai', '--path', 'lease.pdf'), 3), lease[2]);
  assert.is(JSON.parse(readFileSync(extractions()[0], 'utf8')).pages.length, 3);

  await desktop.copy(`ghp_${'a1B2c3D4e5F6'.repeat(3)}`);
  assert.is((await failureOf(run('send-clipboard-structured-to-ai'))).code, 'clip_withheld');
  instance.file('cut.pdf', '%PDF-1.7\n1 0 obj');
  assert.is((await failureOf(run('send-documents-structured-to-ai'))).code, 'damaged');
  assert.equal([(await hub.call('chat.list', { kind: 'document' })).length, server.requests], [2, []]);
});

// Last, since it kills the hub.
test('the verbs work on metadata alone, which outlives the hub as no message does', async () => {
  for (const kind of ['general', 'document']) await run('purge-chat-sessions', { kind, confirm: true });
  await addVendor(instance, 'ollama');
  const { sessionId } = await run('create-chat-session');
  const second = await act('create-chat-session?kind=document');
  await hub.call('chat.ask', { sessionId, question: 'About quinces' });
  await act('set-chat-session-title', '--sessionId', sessionId.toUpperCase(), '--title', 'Jam & "more"');
  await run('export-chat-session', { sessionId });
  const { createdAt, updatedAt, ...rest } = await pasted();
  assert.equal(rest, { sessionId, kind: 'general', title: 'Jam & "more"', messageCount: 2 });
  assert.ok(createdAt < updatedAt);
  await act('list-chat-sessions', '--kind', 'document');
  assert.equal(await pasted(), [second]);

  process.kill(hub.pid, 'SIGKILL');
  await eventually(() => !isAlive(hub.pid));
  const again = await instance.connect();
  assert.equal(
    (await again.call('chat.copyList', {})).map(({ title }) => title),
    ['Jam & "more"', null],
  );
  assert.equal((await again.call('chat.show', { sessionId })).turns, []);
  assert.is((await act('set-chat-session-title', '--sessionId', sessionId, '--clear-title')).title, null);
  assert.equal([...instance.traces('quinces'), ...instance.traces('Jam &')], []);
});

test.run();
