import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { isOnlyTable } from '#core/pages/prechecks.ts';
import { embedOfficePictures } from '../../../../../extensions/hub/features/capture/office-pictures.ts';
import { startDesktop } from '../../../../support/desktop.ts';
import { createInstance } from '../../../../support/instance.ts';
import { openInOffice } from '../../../../support/office.ts';
import { createOwner } from '../../../../support/owner.ts';
import { makePng } from '../../../../support/pictures.ts';
import { eventually, scopedSuite, temporaryFolder } from '../../../../support/scope.ts';
import { serve } from './support.ts';

const test = scopedSuite('copies from apps');
const desktop = await startDesktop();
const hub = await createInstance(desktop.env).serve();
const owner = await createOwner(desktop);
const fixture = (name) =>
  readFileSync(join(import.meta.dirname, '../../../../fixtures/copies', name), 'utf8');

async function offer(text, html, more = {}) {
  const before = hub.state().clip.copiedAt;
  await owner.offer({ UTF8_STRING: text, ...(html && { 'text/html': html }), ...more });
  await eventually(() => hub.state().clip.copiedAt !== before);
}

const offerFixture = (name) => offer(fixture(`${name}.txt`), fixture(`${name}.html`));

/** Saves the clip in a new space of that format. The text is without a note's front matter and title. */
async function save(format = 'text') {
  await hub.call('space.create', { name: crypto.randomUUID(), root: temporaryFolder(), use: true, format });
  const [path] = (await hub.call('save.clipboard', {})).files;
  const text = readFileSync(path, 'utf8').replace(/^---.*?\n# [^\n]*\n+/s, '');
  return { path, text, extension: /\.\w+$/.exec(path)[0] };
}

test('formulas are TeX, in a note and in a text file', async () => {
  await offerFixture('katex');
  for (const format of ['markdown', 'text'])
    assert.is((await save(format)).text.trim(), 'Speed $v=\\sqrt{gh}$ and share $\\frac{1}{2}$.');
  await offerFixture('mathjax');
  assert.is(
    (await save('markdown')).text,
    'Half is $\\frac{1}{2}$ and a thousand is $10^3$.\n\n$$\nx=\\frac{-b\\pm\\sqrt{b^2-4ac}}{2a}\n$$\n\nEnd.\n',
  );
});

test('two copies with the same plain text are not the same save', async () => {
  await offer('It is 103 m', 'It is 10<sup>3</sup> m');
  assert.is((await save()).text, 'It is 10³ m');
  assert.ok((await hub.call('save.clipboard', {})).duplicate);
  await offer('between');
  await offer('It is 103 m', 'It is 10<sub>3</sub> m');
  assert.is(readFileSync((await hub.call('save.clipboard', {})).files[0], 'utf8'), 'It is 10₃ m');
});

test('formulas that have no plain text are separate entries and saves, and survive an export', async () => {
  const formula = (...terms) =>
    `<mjx-container><mjx-math>${terms.map((code) => `<mjx-mi><mjx-c class="mjx-c${code}"></mjx-c></mjx-mi>`).join('')}</mjx-math></mjx-container>`;
  const markup = [formula('78'), formula('78', '79')];
  for (const html of markup) await offer('', html);
  const exported = (await hub.call('archive.export', {})).lines.filter(({ html }) => markup.includes(html));
  assert.equal(
    exported.map(({ title }) => title.split(' ')[0]),
    ['Clip', 'Clip'],
  );
  const input = exported.map((line) => JSON.stringify(line)).join('\n');
  assert.is((await createInstance().json(['import', '-'], { input }))[0].imported, 2);
  await hub.call('space.create', { name: 'Formulas', root: temporaryFolder(), use: true });
  const texts = [];
  for (const { id } of exported)
    texts.push(readFileSync((await hub.call('entry.save', { id })).files[0], 'utf8'));
  assert.equal(texts, ['$x$', '$xy$']);
});

test('cells are a CSV, with their line breaks and without their comments', async () => {
  await offerFixture('calc-comment');
  assert.match((await save()).text, /^Name,Score\r\nAda,12\r\n/);
  await offerFixture('calc-one-column');
  const { text, extension } = await save('markdown');
  assert.equal([extension, text], ['.csv', 'Street\r\n"1 Quay Rd\nFlat 2"\r\n"9 Mill Ln, Rear"\r\n']);
});

test('prose with a table is a page or a note', async () => {
  await offerFixture('prose-with-table');
  assert.match((await save()).text, /Prices hold.*<table>.*Book a day/s);
  assert.match((await save('markdown')).text, /Prices hold.*\| North \| 3 \|.*Book a day/s);
  const table = '<table><tr><td>a<td>b</table>';
  assert.ok(isOnlyTable('a\tb', `<title>T</title><style>td {}</style><!-- a -->${table}<br>&nbsp;`));
  for (const html of [`${table}c`, `c${table}`, table + table, table.replace('b<', '<img src=a><')])
    assert.not.ok(isOnlyTable('a\tb', html), html);
  assert.not.ok(isOnlyTable('a\nb', '<table><tr><td>a<tr><td>b</table>'));
});

test("the largest picture is found from Firefox's relative source set", async () => {
  const site = await serve({
    '/own/img/tiny.png': makePng(1),
    '/own/img/c-400.png': makePng(2),
    '/own/img/c-1600.png': makePng(3),
  });
  await offer(fixture('firefox-srcset.txt'), fixture('firefox-srcset.html').replace('ORIGIN', site.origin), {
    'text/x-moz-url-priv': Buffer.from(`${site.origin}/`, 'utf16le'),
  });
  assert.equal(readFileSync(join(dirname((await save()).path), 'image-1.png')), makePng(3));
});

test('a lone tab is kept in history', async () => {
  await offer(fixture('only-a-tab.txt'));
  const [{ id }] = await hub.search();
  assert.is((await hub.call('entry.show', { id })).text, '\t');
});

test("only a word processor's own temporary pictures are read", async () => {
  const folder = join(temporaryFolder(), 'msohtmlclip1/01');
  mkdirSync(folder, { recursive: true });
  const [own, other, linked] = ['clip_image001.png', 'private.png', 'clip_image002.png'].map((name) =>
    join(folder, name),
  );
  for (const path of [own, other]) writeFileSync(path, makePng());
  symlinkSync(other, linked);
  const html = [own, other, linked].map((path) => `<img src="${pathToFileURL(path)}">`).join('');
  assert.equal((await embedOfficePictures(html, 1e6)).match(/data:|file:/g), ['data:', 'file:', 'file:']);
  assert.is(await embedOfficePictures(html, 10), html);
});

async function copyInOffice(name, words, ...keys) {
  const office = await openInOffice(desktop, name);
  await eventually(async () => (await office.copy(hub, ...keys)).snippet.includes(words));
}

test("Writer's picture, table and footnote", async () => {
  await copyInOffice('writer.fodt', 'Harbour plan', 'ctrl+a');
  const { text, path } = await save('markdown');
  assert.match(
    text,
    /in March\.\[\^1\].*\| North \| 12 \|.*!\[\]\(image-1\.png\).*\[\^1\]: Except on Sundays\./s,
  );
  assert.is(readFileSync(join(dirname(path), 'image-1.png')).readUInt32BE(16), 240);
});

test("Writer's raised and struck text, and its list labels", async () => {
  await copyInOffice('lease.fodt', 'The tank', 'ctrl+a');
  const labels = /1\. Terms\s+(?:- )?1\.1 Rent\s+(?:- )?1\.2 Repairs\s+(?:- )?\(a\) Roof.*IV\. Plan/s;
  const note = (await save('markdown')).text;
  assert.match(note, /10<sup>3<\/sup> litres of H<sub>2<\/sub>O\.\[\^i\].*~~700~~750/s);
  assert.match(note, labels);
  const plain = readFileSync((await hub.call('save.clipboard', { format: 'text' })).files[0], 'utf8');
  assert.match(plain, /10³ litres of H₂O\.\[i\].*\[i\] When full/s);
  assert.match(plain, labels);
});

test("Calc's column, with a comment, a line break and a power", async () => {
  await copyInOffice('column.fods', 'Mill Ln', 'ctrl+Home', 'ctrl+shift+End');
  assert.is((await save()).text, '\ufeffStreet\r\nAda\r\n"1 Quay Rd\nFlat 2"\r\n"10³ Mill Ln, Rear"\r\n');
});

test.run();
