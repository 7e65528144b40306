import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import * as assert from 'uvu/assert';
import { makeDocx } from '../../../support/documents.ts';
import { createInstance, jsonLines } from '../../../support/instance.ts';
import { scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('HTML and DOCX');
const outline = ({ pages: [{ blocks }] }) => blocks.map(({ type, text }) => [type, text]);
const places = ({ pages: [{ blocks }] }) =>
  blocks.find(({ cells }) => cells).cells.map((cell) => Object.values(cell));

test('HTML gives its headings, lists, code and tables, and nothing hidden', async () => {
  const instance = createInstance();
  const html = `<title>No</title><script>no()</script><h2>Tide  <i>tables</i></h2><p hidden>No</p>
    <table role="presentation"><tr><td>High\n water<td><ol start="3"><li>Spring<ul><li>Full moon</ul><li>Neap</ol></table>
    <pre>if high:\n    sail()</pre>
    <table><tr><th rowspan="0">Port<th colspan="2">Height<tr><td>-1.5<td>=2</table>`;
  const [document] = await instance.json(['extract', instance.file('page.dat', html)]);
  assert.equal(outline(document), [
    ['heading', 'Tide tables'],
    ['paragraph', 'High water'],
    ['list', '3. Spring\n  - Full moon\n4. Neap'],
    ['code', 'if high:\n    sail()'],
    ['table', 'Port\tHeight\t\n\t-1.5\t=2'],
  ]);
  assert.equal(places(document), [
    [0, 0, 2, 1, 'Port'],
    [0, 1, 1, 2, 'Height'],
    [1, 1, 1, 1, '-1.5'],
    [1, 2, 1, 1, '=2'],
  ]);
  assert.equal([document.schemaVersion, document.pages[0].method], [1, 'markup']);
  assert.is(
    (await instance.cli(['extract', '--format', 'csv', 'page.dat'])).stdout,
    "Port,Height,\r\n,-1.5,'=2\r\n",
  );
});

test('HTML is read in any encoding', async () => {
  const instance = createInstance();
  const files = [
    Buffer.from('\ufeff<p>café</p>', 'utf16le'),
    Buffer.from('<meta charset="windows-1252"><p>café</p>'),
    Buffer.from('<p>The café by the pier\x92s end</p>', 'latin1'),
    Buffer.from('<meta charset="koi8-r"><p>\xcd\xc9\xd2</p>', 'latin1'),
    Buffer.from('<meta charset="shift_jis"><p>\x93\xfa\n<b>\x96\x7b</b></p>', 'latin1'),
  ].map((bytes, index) => instance.file(`${index}.html`, bytes));
  assert.equal(
    (await instance.json(['ocr', ...files])).map(({ text }) => text),
    ['café', 'café', 'The café by the pier’s end', 'мир', '日本'],
  );
});

test('DOCX gives its structure, with tracked changes accepted', async () => {
  const run = (text) => `<w:r><w:t>${text}</w:t></w:r>`;
  const paragraph = (text, properties = '') => `<w:p><w:pPr>${properties}</w:pPr>${run(text)}</w:p>`;
  const item = (text, depth) =>
    paragraph(text, `<w:numPr><w:ilvl w:val="${depth}"/><w:numId w:val="7"/></w:numPr>`);
  const cell = (text, properties = '') => `<w:tc><w:tcPr>${properties}</w:tcPr>${paragraph(text)}</w:tc>`;
  const docx = makeDocx({
    styles:
      '<w:style w:styleId="berschrift2"><w:name w:val="heading 2"/></w:style><w:style w:styleId="SC"><w:name w:val="Source Code"/></w:style>',
    numbering:
      '<w:abstractNum w:abstractNumId="1"><w:lvl w:ilvl="0"><w:numFmt w:val="decimal"/></w:lvl></w:abstractNum><w:num w:numId="7"><w:abstractNumId w:val="1"/></w:num>',
    document: `<w:body>${paragraph('Gezeiten', '<w:pStyle w:val="berschrift2"/>')}
      <w:p>${run('Ebb &amp; ')}<w:del>${run('old')}</w:del><w:ins>${run('flow')}</w:ins></w:p>
      ${item('One', 0)}${item('Below', 1)}${item('Two', 0)}
      ${['if high:', '    sail()'].map((line) => paragraph(line, '<w:pStyle w:val="SC"/>')).join('')}
      <w:tbl><w:tr>${cell('Port', '<w:vMerge w:val="restart"/>')}${cell('Height', '<w:gridSpan w:val="2"/>')}</w:tr>
      <w:tr>${cell('', '<w:vMerge/>')}${cell('1')}${cell('2')}</w:tr></w:tbl></w:body>`,
  });
  const instance = createInstance();
  const [document] = await instance.json(['extract', instance.file('tides.docx', docx)]);
  assert.equal(outline(document).slice(0, 4), [
    ['heading', 'Gezeiten'],
    ['paragraph', 'Ebb & flow'],
    ['list', '1. One\n  - Below\n2. Two'],
    ['code', 'if high:\n    sail()'],
  ]);
  assert.is(document.pages[0].blocks[0].level, 2);
  assert.equal(places(document), [
    [0, 0, 2, 1, 'Port'],
    [0, 1, 1, 2, 'Height'],
    [1, 1, 1, 1, '1'],
    [1, 2, 1, 1, '2'],
  ]);
});

test('a DOCX keeps what its styles, numbers, fields and equations mean', async () => {
  const instance = createInstance();
  const names = [
    'clause-numbers',
    'docx-form-fields',
    'docx-struck',
    'docx-superscript',
    'docx-symbol',
    'fraction',
  ];
  const fixture = (name) => join(import.meta.dirname, '../../../fixtures/documents', name);
  const words = (text) => text.trim().split(/\s+/).join(' ');
  const results = await instance.json(['ocr', ...names.map((name) => fixture(`${name}.docx`))]);
  results[2].text = (await instance.cli(['extract', fixture('docx-struck.docx'), '--format', 'md'])).stdout;
  const headers = { fraction: '[page header] Case number 77-B' };
  for (const [index, name] of names.entries())
    assert.is(
      words(results[index].text),
      words(readFileSync(fixture(`${name}.txt`), 'utf8') + (headers[name] ?? '')),
      name,
    );

  const note = (kind, text, more = '') =>
    `<w:${kind} w:id="7" ${more}><w:p><w:r><w:t>${text}</w:t></w:r></w:p></w:${kind}>`;
  const noted = makeDocx({
    document:
      '<w:p><w:r><w:t>12</w:t></w:r><w:r><w:footnoteReference w:id="7"/><w:commentReference w:id="7"/></w:r></w:p>',
    footnotes: note('footnote', 'Net of tax.'),
    comments: note('comment', 'Check this.', 'w:author="Editor"'),
  });
  const html =
    '<p>10<sup>3</sup> m of H<sub>2</sub>O, e<sup>2x</sup>, 1<sup>st</sup>, <math><mn>2</mn><mfrac><mn>1</mn><mi>n</mi></mfrac></math><ol type=i start=4><li>x</ol>';
  const [docx, page] = await instance.json([
    'ocr',
    instance.file('noted.docx', noted),
    instance.file('page.html', html),
  ]);
  assert.is(words(docx.text), '12[1][comment 1] [1] Net of tax. [comment 1] Editor: Check this.');
  assert.is(words(page.text), '10³ m of H₂O, e^(2x), 1st, 2 1/n iv. x');
});

test('bombs and broken packages are refused by cause', async () => {
  const instance = createInstance();
  const good = makeDocx({ document: '<w:p><w:r><w:t>Fine</w:t></w:r></w:p>' });
  const files = Object.entries({
    'bomb.docx': makeDocx({ document: ' '.repeat(33 * 1024 * 1024) }),
    'spans.html': `<table><tr>${'<td colspan=1000>'.repeat(100)}${'<tr><td>'.repeat(100)}</table>`,
    'cut.docx': good.subarray(0, -30),
    'sheet.docx': zipSync({ 'xl/workbook.xml': strToU8('<a/>') }),
    'locked.docx': Buffer.concat([
      Buffer.from('d0cf11e0a1b11ae1', 'hex'),
      Buffer.from('EncryptedPackage', 'utf16le'),
    ]),
    'good.docx': good,
  }).map(([name, content]) => instance.file(name, content));
  const { stdout } = await instance.cli(['ocr', '--json', ...files]);
  assert.equal(
    jsonLines(stdout).map(({ error, text }) => error?.code ?? text),
    ['too_large', 'too_large', 'damaged', 'unsupported', 'encrypted', 'Fine'],
  );
});

test('a document too long to hold comes out whole, and leaves nothing behind', async () => {
  const instance = createInstance();
  const line = 'é😀"\\ '.repeat(100_000).trim();
  const [document] = await instance.json(['extract', instance.file('long.html', `<p>${line}</p>`)]);
  assert.ok(document.text === line && document.pages[0].blocks[0].text === line);
  assert.equal(instance.traces('é😀'), []);
});

test.run();
