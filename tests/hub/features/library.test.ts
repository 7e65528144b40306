import * as assert from 'uvu/assert';
import { localDate } from '#core/text/time.ts';
import { startDesktop } from '../../support/desktop.ts';
import { createInstance } from '../../support/instance.ts';
import { scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('tags, snippets, edits and several entries');

async function setUp(texts, env) {
  const instance = createInstance(env);
  const hub = await instance.serve();
  const copy = (content) => hub.call('clipboard.add', { fragments: [{ type: 'text', content }] });
  for (const text of texts) await copy(text);
  const ids = (await hub.search()).map(({ id }) => id).reverse();
  return { instance, hub, copy, ids };
}

test('tags filter, and last through a new copy, a save, an export and a backup', async () => {
  const { instance, hub, copy, ids } = await setUp(['other', 'the lease']);
  assert.equal((await instance.json(['tag', ids[1], '#Work', 'work', 'Café terms', 'old']))[0].tags, [
    'Work',
    'Café terms',
    'old',
  ]);
  await instance.json(['untag', ids[1], 'OLD']);
  await copy('the lease');
  await hub.call('entry.save', { id: ids[1] });
  await hub.call('entry.tag', { id: ids[1], add: ['signed'] });
  await instance.json(['verify']);
  const [imported, restored] = [createInstance(), createInstance()];
  await imported.json(['import', '-'], { input: (await instance.cli(['export'])).stdout });
  await restored.json(['restore', (await hub.call('archive.backup', {})).path]);
  for (const each of [instance, imported, restored]) {
    const hits = await each.json(['search', 'tag:"cafe terms"']);
    assert.equal(
      hits.map(({ tags }) => tags),
      [['Work', 'Café terms', 'signed']],
    );
  }
  assert.equal(await hub.search('tag:wor'), []);
});

test('an import tags what is there already, and reports a snippet whose name is taken', async () => {
  const { instance, hub, ids } = await setUp(['the lease']);
  await hub.call('entry.tag', { id: ids[0], add: ['home'] });
  const lines = [
    { text: 'the lease', tags: ['signed', 'Home'] },
    { text: 'Thanks', name: 'Reply' },
    { text: 'Thanks', name: 'Reply' },
    { text: 'No, thanks', name: 'reply' },
  ];
  const path = instance.file('lines.jsonl', lines.map((line) => JSON.stringify(line)).join('\n'));
  const { imported, duplicates, errors } = await hub.call('archive.import', { path });
  assert.equal([imported, duplicates, errors.map(({ line }) => line)], [1, 2, [4]]);
  const [{ tags, pinned }] = await hub.search('lease');
  assert.equal([tags, pinned], [['home', 'signed'], true]);
});

test('the command corrects only with --sort best, and says that it did', async () => {
  const { instance } = await setUp(['Please receive this']);
  assert.equal(await instance.json(['search', 'recieve']), []);
  assert.match(
    (await instance.cli(['search', 'recieve', '--sort', 'best'])).stdout,
    '"receive" for "recieve"',
  );
  assert.is((await instance.cli(['search', 'a', '--sort', 'worst'])).status, 2);
});

test('a snippet is filled in when used, and is left alone by copies of its text', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const { instance, hub, copy } = await setUp([], desktop.env);
  // biome-ignore lint/suspicious/noTemplateCurlyInString: the snippet must leave it alone
  const [template, literal] = ['Dear {clipboard}, on {date}', ' ${date} {{date}} {other}'];
  const [{ id }] = await instance.json(['snippet', 'add', 'Réply', '-'], { input: template + literal });
  await copy(template + literal);
  await hub.call('save.clipboard', {});
  await copy('{date} $&');
  for (const _ of ['first', 'second']) {
    await instance.json(['snippet', 'copy', 'reply']);
    assert.is(String(await desktop.paste()), `Dear {date} $&, on ${localDate(Date.now())}${literal}`);
  }
  for (const args of [
    ['snippet', 'add', 'REPLY', 'x'],
    ['unpin', id],
  ])
    assert.is((await instance.cli(args)).status, 1);
  await instance.json(['snippet', 'add', 'Reply', 'Thanks', '--replace']);
  assert.equal(
    (await instance.json(['snippet', 'list'])).map((hit) => [hit.id, hit.name, hit.snippet, hit.pinned]),
    [[id, 'Reply', 'Thanks', true]],
  );
  await instance.json(['snippet', 'remove', 'reply', '--confirm']);
  assert.equal(await hub.search('type:snippet'), []);
});

test('an edit leaves the original, and obeys the privacy rules', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const { instance, hub, ids } = await setUp(['first draft'], desktop.env);
  await instance.json(['edit', ids[0], 'second draft', '--copy']);
  assert.is(String(await desktop.paste()), 'second draft');
  await hub.call('config.set', { key: 'privacy.excludedPatterns', value: ['falcon'] });
  assert.equal(await instance.json(['edit', ids[0], 'falcon draft', '--copy']), [{ entry: null }]);
  assert.is(String(await desktop.paste()), 'falcon draft');
  assert.equal(
    (await hub.search('draft')).map(({ title }) => title),
    ['second draft', 'first draft'],
  );
});

test("an edit brings neither a withheld copy nor the bridge's token into history", async () => {
  const { hub, copy, ids } = await setUp(['first draft']);
  const { id } = await hub.call('snippet.set', { name: 'Card', text: 'Pay with {clipboard}' });
  const edit = async (id, text) => (await hub.call('entry.edit', { id, text })).entry?.title;
  assert.is(await edit(id, 'Send the {clipboard}'), 'Send the first draft');
  await copy('4111 1111 1111 1111');
  assert.is(await edit(id, 'Pay now with {clipboard}'), undefined);
  await hub.call('config.set', { key: 'privacy.keepSecretsOut', value: false });
  assert.is(await edit(ids[0], `curl -H smrthub_${'aB3'.repeat(14)}x localhost`), undefined);
  assert.equal([...(await hub.search('4111')), ...(await hub.search('curl'))], []);
});

test('several entries are joined or queued in the order given', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const { instance, hub, ids } = await setUp(['one', 'two', 'three'], desktop.env);
  await instance.json(['copy', ids[2], ids[0], '--separator', ', ']);
  assert.is(String(await desktop.paste()), 'three, one');
  await instance.json(['queue', 'set', ids[1], ids[2], ids[0]]);
  await hub.call('entry.forget', { id: ids[2], confirm: true });
  for (const text of ['two', 'one']) {
    await hub.call('queue.next', { paste: false });
    assert.is(String(await desktop.paste()), text);
  }
  assert.match((await instance.cli(['queue', 'next'])).stderr, 'Nothing is queued');
});

test.run();
