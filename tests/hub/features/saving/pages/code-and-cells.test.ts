import * as assert from 'uvu/assert';
import { cellsFromText } from '#core/pages/cells.ts';
import { mayBeCodeListing, mayHavePictures } from '#core/pages/prechecks.ts';
import { exactCode, tableAsCsv } from '../../../../../extensions/hub/features/saving/pages/composer.ts';
import { onlyCode, tableCsv } from '../../../../../extensions/hub/features/saving/pages/worker/markup.ts';
import { scopedSuite } from '../../../../support/scope.ts';
import { code, listings } from './listings.ts';
import { never } from './support.ts';

const test = scopedSuite('code listings and spreadsheet cells');

for (const [name, html] of Object.entries(listings)) {
  test(`code as ${name}`, () => {
    assert.ok(mayBeCodeListing(html));
    assert.is(onlyCode(html), code);
  });
}

test('numbers that are data stay', () => {
  assert.is(onlyCode('<pre><div>1</div><div>2</div><div>done</div></pre>'), '1\n2\ndone');
  assert.is(onlyCode('<table><tr><td>1<td>Apple<tr><td>2<td>Pear</table>'), undefined);
  assert.is(
    onlyCode('<table><tr><th>Exit<th>Name<tr><td>1<td><code>a</code><tr><td>2<td><code>b</code></table>'),
    undefined,
  );
  assert.is(
    onlyCode('<pre><span class="hljs-number">1</span>,a\n<span class="hljs-number">2</span>,b</pre>'),
    '1,a\n2,b',
  );
  assert.is(onlyCode('<pre><span>1</span> a\n<span>5</span> b</pre>'), '1 a\n5 b');
  assert.is(
    onlyCode('<div><div class="line">Break, break,</div><div class="line">O Sea!</div></div>'),
    undefined,
  );
});

test('a listing among prose is not the whole copy', async () => {
  assert.is(await exactCode(listings['two cells'], never), code);
  assert.is(await exactCode(`<p>Try this:</p>${listings['two cells']}`, never), undefined);
});

test('ordinary copies show no signs', () => {
  for (const html of [
    '<p class="headline">Tides</p>',
    '<pre>a\nb</pre>',
    '<div style="font-family: monospace; white-space: pre"><div><span>1</span></div></div>',
  ])
    assert.not.ok(mayBeCodeListing(html), html);
  for (const html of [
    '<img class="emoji" src="a">',
    '<img alt="🌊" src="a">',
    '<IMG WIDTH=1 HEIGHT=1 src=a>',
    '<img src="a" style="max-width: 900px; width: 16px; height: 1em">',
    '<svg width="24" height="24">',
  ])
    assert.not.ok(mayHavePictures(html), html);
  for (const html of [
    '<img src="a">',
    '<img width=1 height=1 data-src="a">',
    '<img width="100%" src="a">',
    '<svg width="400" height="300">',
  ])
    assert.ok(mayHavePictures(html), html);
});

const tables = {
  'LibreOffice, with a break and an empty cell': [
    'a b\t\n=1+1\t-2\n',
    '<table><colgroup span="2"></colgroup><tr><td>a<br>b</td><td><br></td></tr><tr><td>=1+1</td><td sdval="-2">-2</td></tr></table>',
    `"a\nb",\r\n'=1+1,-2`,
  ],
  'Excel, with quoted lines': [
    '"say ""hi""\nnow"\t@x\r\n',
    '<table><tr><td>say &quot;hi&quot;<br />\n    now</td><td>@x</td></tr></table>',
    `"say ""hi""\nnow",'@x`,
  ],
  'Google Sheets, with spans': [
    'Top\t\tC\n\t\tF',
    '<google-sheets-html-origin><style>td {}</style><table><tbody><tr><td rowspan="2" colspan="2"><div>Top</div></td><td>C</td></tr><tr><td>F</td></tr></tbody></table>',
    'Top,,C\r\n,,F',
  ],
  'rows without their table': ['a\tb\nc', '<tr><td>a<td>b<tr><td colspan=2>c', 'a,b\r\nc,'],
  'a web table under a line of text': [
    'Ports\nA\t1,5',
    '<h2>Ports</h2><table><tr><th>A<td>1,5</table>',
    'Ports\r\nA,"1,5"',
  ],
  'text alone': ['"a\nb"\t"c"\n5"\t\n', undefined, '"a\nb","""c"""\r\n"5""",'],
};
for (const [name, [text, html, csv]] of Object.entries(tables))
  test(`cells from ${name}`, () => assert.is(tableCsv({ type: 'table', text, html }), csv));

test('plain cells need no parser, and others get one', async () => {
  const plain = {
    type: 'table',
    text: 'a\t\n1\t2\n',
    html: '<table><tr><td>a</td><td><br></td></tr><tr><td>1</td><td>2</td></tr></table>',
  };
  assert.is(cellsFromText(plain).length, 4);
  assert.is(await tableAsCsv(plain, AbortSignal.abort()), 'a,\r\n1,2\r\n');
  const [text, html, csv] = tables['Google Sheets, with spans'];
  assert.is(await tableAsCsv({ type: 'table', text, html }, never), `${csv}\r\n`);
});

test.run();
