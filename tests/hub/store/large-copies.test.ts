import { randomBytes } from 'node:crypto';
import { readdirSync, statSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import * as assert from 'uvu/assert';
import { textFromHtml } from '../../../extensions/hub/features/capture/html-text.ts';
import { limitFileSize, mountVolume } from '../../../stress/volume.ts';
import { startDesktop } from '../../support/desktop.ts';
import { seedHistory } from '../../support/history.ts';
import { createInstance } from '../../support/instance.ts';
import { makePng } from '../../support/pictures.ts';
import { eventually, failureOf, filesUnder, scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('large copies and the size of history');

const filler = (length) =>
  'lorem ipsum 😀 dolor sit amet\n'
    .repeat(length / 30 + 1)
    .slice(0, length)
    .toWellFormed();
const textsOf = ({ paths }) => join(dirname(paths.archive), 'history-texts');

async function served(env) {
  const instance = createInstance(env);
  const hub = await instance.serve();
  const copy = (content, html) => hub.call('clipboard.add', { fragments: [{ type: 'text', content, html }] });
  const titles = async (query) => (await hub.search(query)).map(({ title }) => title.split(' ')[0]);
  return { instance, hub, copy, titles };
}

test('a long copy is found by any word of it, and comes back whole by every way', async () => {
  const { instance, hub, copy, titles } = await served();
  // The first word lies across two parts of the file.
  const text = `Long ${filler(131_060)} Crèmebrûlée\0 ${filler(300_000)} the last walrus`;
  await copy('Older walrus');
  await copy(text, '<p>markup</p>');
  await copy('Newer walrus');
  assert.equal(await titles('walrus'), ['Newer', 'Long', 'Older']);
  assert.equal(await titles('cremebrulee "last walrus" long type:html'), ['Long']);
  assert.equal(await titles('walrus cremebrulees'), []);
  assert.equal(await titles('cremebrulee type:picture'), []);
  const { hits, terms } = await hub.call('entry.search', { query: 'cremebrulee', sort: 'best' });
  const [{ id, snippet }] = hits;
  assert.match(snippet, 'Crèmebrûlée');
  assert.match((await hub.call('entry.preview', { id, terms })).text, 'Crèmebrûlée');
  await hub.call('entry.tag', { id, add: ['kept'] });
  assert.ok((await hub.call('entry.show', { id })).text === text);

  const [{ path }] = await instance.json(['backup']);
  const lines = (await instance.cli(['export'])).stdout;
  for (const args of [
    ['restore', path],
    ['import', instance.file('lines', lines)],
  ]) {
    const other = createInstance();
    await other.json(args);
    const [{ text: back, html }] = (await other.json(['export'])).filter((line) => line.id === id);
    assert.equal([back === text, html, readdirSync(textsOf(other)).length], [true, '<p>markup</p>', 1]);
  }

  const [file] = filesUnder(textsOf(instance));
  truncateSync(file, statSync(file).size - 9);
  assert.match((await hub.call('entry.show', { id })).text, /^Long .*The rest of this copy is lost/s);
  await copy(text);
  const saved = await hub.call('entry.save', { id });
  assert.is(statSync(saved.files[0]).size, Buffer.byteLength(text));
  assert.equal(readdirSync(textsOf(instance)), []);
  await copy(`Forgotten ${text}`);
  await hub.call('entry.forget', { id: (await hub.search('forgotten'))[0].id, confirm: true });
  assert.equal(readdirSync(textsOf(instance)), []);
});

test('small copies that follow a line of base64 are all kept, in order, and patterns reach its end', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const { hub, titles } = await served(desktop.env);
  const line = randomBytes(3_000_000).toString('base64');
  await hub.call('config.set', { key: 'privacy.excludedPatterns', value: ['falcon$'] });
  await desktop.copy(`${line} falcon`);
  assert.is((await hub.source()).withheld.reason, 'excluded-pattern');
  await desktop.copy(`base64 ${line}`);
  await eventually(() => hub.state().clip.fragments.length > 0);
  const small = [...'abcdefgh'];
  for (const text of small)
    await desktop
      .copy(text)
      .then(() => eventually(async () => (await hub.source()).fragments[0]?.content === text));
  assert.equal(await titles(''), [...small.toReversed(), 'base64']);
  assert.equal(await titles(line.slice(-30)), ['base64']);

  const { id } = await hub.call('entry.save', { id: (await hub.search('base64'))[0].id });
  assert.equal(await titles(`${line.slice(-30)} is:saved`), ['base64']);
  await hub.call('entry.forget', { id, confirm: true });
  assert.equal(await titles(line.slice(-30)), []);
});

test('the text of markup has its cells, lines and listings, whatever its depth', async () => {
  const cases = {
    '<style>p{}</style><p>a  <b>b</b>\n c &amp; d</p><p>e<br>f</p>': 'a b c & d\n\ne\nf',
    '<table>\n<tr><td></td><th> <p>x</p> </th></tr>\n<tr><td>1<td><td>3</table>after': '\tx\n1\t\t3\nafter',
    '<ul><li>one<li>two</ul><pre>  if (a &lt; b)\n    go()</pre><!-- no --><script>"<p>"</script>':
      'one\ntwo\n  if (a < b)\n    go()',
    '<head><title/></head>a<br/>b <svg><style /></svg>c': 'a\nb c',
    [`${'<div>'.repeat(200_000)}deep`]: 'deep',
  };
  for (const [html, text] of Object.entries(cases)) assert.is(await textFromHtml(html), text);
});

test('past its size, history loses its oldest entries, but none that is pinned or held', async () => {
  const { hub, copy, titles } = await served();
  await hub.call('config.set', { key: 'history.maxBytes', value: 450_000 });
  const idOf = async (word) => (await hub.search(word))[0].id;
  for (const name of ['Pinned', 'Held', 'First', 'Second']) await copy(`${name} ${'x'.repeat(100_000)}`);
  await hub.call('entry.pin', { id: await idOf('pinned'), pinned: true });
  await hub.call('retention.placeHold', { name: 'Case', entries: [await idOf('held')] });
  await copy(`Third ${'x'.repeat(100_000)}`);
  await eventually(async () => (await titles('')).join() === 'Third,Second,Held,Pinned');
  assert.is(Math.round((await hub.call('history.size', {})).bytes / 1000), 400);

  assert.match((await failureOf(copy('y'.repeat(500_000)))).message, 'Raise history.maxBytes');
  assert.equal(await hub.call('config.preview', { key: 'history.maxBytes', value: 1024 }), { erases: 1 });
  assert.is(
    (await hub.call('config.set', { key: 'history.maxBytes', value: 1024 })).waiting.inForce,
    450_000,
  );
  assert.is((await titles('')).length, 4);
});

test('history from before the limit gets a limit that it fits', async () => {
  const instance = createInstance();
  seedHistory(instance, { huge: 1, newer: 0 });
  const database = new DatabaseSync(join(instance.paths.archive, 'archive.db'));
  database.exec("UPDATE entries SET longBytes = 3 << 30 WHERE title = 'huge'");
  database.close();
  assert.is((await instance.json(['config', 'get', 'history.maxBytes']))[0].value, 4 * 2 ** 30);
  assert.is((await instance.json(['search', ''])).length, 2);
  assert.is((await createInstance().json(['config', 'get', 'history.maxBytes']))[0].value, 2 * 2 ** 30);
});

test('imported history takes its place by date', async () => {
  const instance = createInstance();
  seedHistory(instance, { week: 7, today: 0 });
  const line = (text, days) => JSON.stringify({ text, at: Date.now() - days * 86_400_000 });
  await instance.json(['import', '-'], {
    input: [line('yesterday', 1), line('year', 365), line('month', 30)].join('\n'),
  });
  const titles = async (query) => (await instance.json(['search', query])).map(({ title }) => title);
  assert.equal(await titles(''), ['today', 'yesterday', 'week', 'month', 'year']);
  assert.equal(await titles('week'), ['week']);
});

test('on a full disk, forget works and no part of a copy is left', async () => {
  // Where no disk may be mounted, a limit on the size of files stands in for the copies.
  const volume = mountVolume(32);
  const { instance, hub, copy } = await served(volume && { SMRTHUB_HOME: join(volume.path, 'home') });
  for (const text of ['first walrus', 'second narwhal']) await copy(text);
  const saved = await hub.call('save.clipboard', {});
  const [{ id }] = await hub.search('walrus');
  if (volume) volume.fill(100_000);
  else limitFileSize(hub.pid, 100_000);
  const base64 = Buffer.concat([makePng(), randomBytes(500_000)]).toString('base64');
  assert.is(
    (await failureOf(hub.call('clipboard.add', { fragments: [{ type: 'picture', base64 }] }))).code,
    'disk_full',
  );
  assert.is((await failureOf(copy(base64))).code, 'disk_full');
  assert.equal([...filesUnder(instance.paths.historyPictures), ...filesUnder(textsOf(instance))], []);
  if (volume) volume.fill(0);
  else limitFileSize(hub.pid, 'unlimited');
  await hub.call('entry.forget', { id, confirm: true });
  assert.equal(instance.traces('walrus'), []);

  hub.supervisor.kill();
  await hub.supervisor.exited;
  volume?.fill(0);
  await instance.json(['forget', saved.id, '--confirm']);
  assert.equal(instance.traces('narwhal'), []);
});

test.run();
